import { placeInForm } from '../../binding/form-inputs.js';
import { assertSpec, planOf, planWithout, type Plan } from '../../binding/plan.js';
import { assertOption } from '../../errors/options.js';
import { untyped } from '../../fields/field.js';
import { bodyConfigOf, type BodyConfig } from '../../http/incoming-body.js';
import { errorMappersOf, guardsOf, hasProvider, planOfProviders } from '../../http/published.js';
import type {
  Advice,
  Context,
  ErrorMapper,
  StreamingResponder,
  Submitted,
} from '../../pipeline/contracts.js';
import { presenterOf } from '../../pipeline/settings.js';
import type { Spec } from '../../pipeline/spec.js';
import type { Presenter } from '../../validation/results/present.js';
import { storedValues } from '../forms/stored.js';
import { json, onlyWritesJson } from '../responders/json.js';
import { problemReply } from '../responders/problem.js';
import { withDefaults } from './defaults.js';
import { functions, type Settings } from './options.js';
import { stepsFor, type Steps } from './provider.js';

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
}

/** Work that can be called: an endpoint's `execute`, or the `initial` of its form. */
export interface Operation extends Target, Steps {
  readonly advices: readonly Advice[];
  /** Whether an unauthenticated caller is sure to be refused. */
  readonly isGuarded: boolean;
  readonly execute: (input: unknown, context: Context) => unknown;
}

/** An endpoint's own operation, with the GET that shows its form if the responder has one. */
export type EndpointOperation = Operation & { readonly form: Target | undefined };

export function isOperation(target: Target): target is Operation {
  return 'execute' in target;
}

export function operationFor(name: string, given: Spec, settings: Settings): EndpointOperation {
  // Some slips, such as a misspelt key, are not in the copy that is planned below.
  assertSpec(given);
  assertOption(given.execute !== undefined, `The endpoint "${name}" has no execute()`);
  const spec = withDefaults(given, settings.defaults);
  const advices = [...settings.advices, ...functions(spec.advices, 'advices')];
  const errors = [...errorMappersOf(spec), ...settings.errors];
  const isGuarded = guardsOf(advices).length > 0;
  const shared = { name, spec, settings, errors, advices, isGuarded };
  const respond = responderOf(spec);
  return {
    ...shared,
    ...stepsFor(planOf(spec), advices),
    body: bodyConfigOf(spec),
    execute: untyped(given.execute, `"${name}" as execute`).bind(given),
    present: presenterOf(spec, { asJson: onlyWritesJson(respond), lenient: settings.isLenient }),
    respond,
    form: formFor(shared, respond),
  };
}

/** For a handler of the user's. Its result is `{ input }`, since a field may be named `then`. */
export function validationFor(name: string, spec: Spec, settings: Settings): EndpointOperation {
  assertOption(
    !spec.advices?.length,
    `An endpoint's advices run around its execute(), as do the "provide" and "errors" of its ` +
      'groups, so a handler of your own would skip them',
  );
  return {
    name,
    spec,
    settings,
    errors: [],
    advices: [],
    steps: [],
    isGuarded: false,
    plan: planOf(spec),
    body: bodyConfigOf(spec),
    execute: (input) => ({ input }),
    present: undefined,
    respond: responderOf(spec),
    form: undefined,
  };
}

function responderOf({ respond }: Spec): StreamingResponder {
  // Sound: an endpoint's responder is given that endpoint's results alone.
  return (respond ?? json()) as StreamingResponder;
}

function formFor(
  shared: Pick<Operation, 'name' | 'spec' | 'settings' | 'errors' | 'advices' | 'isGuarded'>,
  responder: StreamingResponder,
): Target | Operation | undefined {
  const show = responder.show?.bind(responder);
  if (show === undefined) return undefined;
  const plan = planOf(shared.spec);
  const page: Target = {
    ...shared,
    body: undefined,
    present: (stored) => storedValues(plan, stored),
    respond: (outcome) =>
      // Sound: the result is what `present` gave.
      outcome.ok
        ? show(outcome.result as Submitted, outcome)
        : problemReply(outcome.problem, responder.failure?.headers),
  };
  const execute = responder.initial?.bind(responder);
  const opening = withoutTypedFields(plan);
  if (execute) return { ...shared, ...page, ...stepsFor(opening, shared.advices), execute };
  if (!hasProvider(shared.spec)) return page;
  // An empty form is guarded too. It needs no fields but those that the guards are given.
  const ofGuards = planOfProviders(shared.spec, opening);
  return { ...shared, ...page, ...stepsFor(ofGuards, shared.advices), execute: () => undefined };
}

/** What is left are the fields that are not typed into the form, such as those of the path. */
function withoutTypedFields(plan: Plan): Plan {
  const typed = plan.shape.members.filter((member) => placeInForm(plan, member));
  const remedy = `"initial" is given only the fields that do not come from the body.`;
  const lenient = { ...plan, shape: { ...plan.shape, remedy }, unknownInQuery: 'ignore' } as const;
  return planWithout(lenient, (name) => typed.some((member) => member.name === name));
}
