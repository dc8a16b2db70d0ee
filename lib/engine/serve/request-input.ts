import { namesSoughtIn } from '../../binding/placement.js';
import { planOf, type Plan } from '../../binding/plan.js';
import { NO_SOURCES, type Submission } from '../../binding/sources.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { sourcesOf, type HttpRequest } from '../../http/request.js';
import type { Tree } from '../../parsers/tree.js';
import { readSources, type Sources } from '../../pipeline/sources.js';
import { isPlainObject } from '../../support/plain.js';
import { markedBody } from '../forms/marked-body.js';
import { submittedValues } from '../forms/submitted.js';
import { NO_BODY, Unreadable, type CallInput } from '../request/call-input.js';
import type { Caller } from '../request/caller.js';
import { takeMarkers, type Page } from '../request/form-page.js';
import type { Markers } from '../request/markers.js';
import type { Target } from '../setup/target.js';

/** Decodes the route's parameters: all, or those that are wanted. It may throw an InputError. */
export type ReadPath = (wanted?: readonly string[]) => Sources['path'];

/** Makes the input of a call from one request, and keeps what a form needs to be shown again. */
export class RequestInput {
  /** Whether all of the body has come in, and has passed `verify` if there is one. */
  isReceived = false;
  /** As it was typed, without its markers. Undefined unless it could be parsed. */
  private body: Tree | undefined = undefined;
  private markers: Markers | undefined = undefined;
  private sources = NO_SOURCES;

  constructor(
    private readonly target: Target,
    private readonly request: HttpRequest,
    readonly path: ReadPath,
  ) {}

  get hasInputs(): boolean {
    return isPlainObject(this.body?.data);
  }

  /** `verify` is a guard too, so no lookup runs for a request that has not passed it. */
  get isVerified(): boolean {
    return this.isReceived || !this.target.spec.verify;
  }

  /** It may throw an InputError. */
  whole(plan: Plan, sent: Tree, caller: Caller): Submission {
    const { respond, settings } = this.target;
    const form = respond.show && takeMarkers(sent, plan);
    this.body = form?.body ?? sent;
    this.markers = form?.markers;
    this.sources = readSources(sourcesOf(this.request, caller, this.path(), settings.env), plan);
    return { body: form ? markedBody(plan, form.body, form.markers) : sent, sources: this.sources };
  }

  unreadable(error: InputError, caller: Caller): Unreadable {
    return new Unreadable(error, (plan) => {
      if (!this.isVerified) throw error;
      return this.readPart(plan, caller);
    });
  }

  /** For a plan that has no field in the body. */
  part(plan: Plan, caller: Caller): CallInput {
    const part = orInputError(() => this.readPart(plan, caller));
    return part instanceof InputError ? this.unreadable(part, caller) : part;
  }

  /** What was typed into the form. */
  page(): Page {
    const { body = NO_BODY, sources, markers } = this;
    return { values: submittedValues(planOf(this.target.spec), { body, sources }), markers };
  }

  private readPart(plan: Plan, caller: Caller): Submission {
    const path = this.path(namesSoughtIn(plan, 'path'));
    const { query, ...others } = sourcesOf(this.request, caller, path, this.target.settings.env);
    const sources = namesSoughtIn(plan, 'query').length > 0 ? { ...others, query } : others;
    return { body: NO_BODY, sources: readSources(sources, plan) };
  }
}
