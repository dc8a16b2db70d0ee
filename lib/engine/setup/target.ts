import type { BodyConfig } from '../../http/incoming-body.js';
import type { Advice, Context, ErrorMapper, StreamingResponder } from '../../pipeline/contracts.js';
import type { Spec } from '../../pipeline/spec.js';
import type { Presenter } from '../../validation/results/present.js';
import type { Page } from '../request/form-page.js';
import type { Settings } from './options.js';
import type { Steps } from './provider.js';

/** What answers on a route. An empty form needs no more, since nothing is called for it. */
export interface Target {
  readonly name: string;
  readonly spec: Spec;
  readonly settings: Settings;
  /** Those of its groups, and then the engine's. */
  readonly errors: readonly ErrorMapper[];
  /** Undefined for the GET that shows a form. */
  readonly body: BodyConfig | undefined;
  readonly present: Presenter | undefined;
  readonly respond: StreamingResponder;
  /** An endpoint's form, if its responder has one. */
  readonly form?: FormTarget | undefined;
}

/** Work that can be called: an endpoint's `execute`, or the `initial` and `load` of its form. */
export interface Operation extends Target, Steps {
  readonly advices: readonly Advice[];
  /** Whether an unauthenticated caller is sure to be refused. */
  readonly isGuarded: boolean;
  readonly execute: (input: unknown, context: Context) => unknown;
}

/** The GET that shows a form. */
export interface FormTarget extends Target {
  /** From the result of the call, if there is one. */
  readonly pageOf: (result: unknown) => Page;
  readonly hasInitial: boolean;
  readonly hasLoad: boolean;
}

/** V8 gives each object that a spread has made a hidden class of its own, which slows every read. */
export function uniform<Made extends Target>(target: Made): Made {
  return Object.assign({}, target);
}

export function isOperation(target: Target): target is Operation {
  return 'execute' in target;
}

export function isForm(target: Target): target is FormTarget {
  return 'pageOf' in target;
}
