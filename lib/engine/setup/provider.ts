import { left } from 'fp-ts/lib/Either.js';
import { planFrom, type Plan } from '../../binding/plan.js';
import type { Submission } from '../../binding/sources.js';
import { runLookups, validateNow, type Validated } from '../../binding/validate.js';
import { objectShape } from '../../description/object-shape.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { assertOption } from '../../errors/options.js';
import { roleOf, type Provide } from '../../http/published.js';
import type { Advice, FullContext } from '../../pipeline/contracts.js';
import { orThrow } from '../../pipeline/parsed-input.js';
import { isPlainObject } from '../../support/plain.js';
import type { SharedValues } from '../../validation/shared-values.js';
import { signInChecks, type SignInCheck } from '../advices/authorize.js';
import { joinedServices } from '../request/services.js';
import { NO_BODY, Unreadable, type CallInput } from '../request/call-input.js';

/** What runs around an operation's validation, outermost first, and the plan for that validation. */
export interface Steps {
  /** In place of a first advice that only asks for a user. */
  readonly signInCheck: SignInCheck | undefined;
  readonly steps: readonly (Advice | Provider)[];
  readonly plan: Plan;
}

/** Puts a Provider in the place of each advice that stands for a group's `provide`. */
export function stepsFor(whole: Plan, advices: readonly Advice[] = []): Steps {
  let shared: readonly string[] = [];
  const signInCheck = advices[0] && signInChecks.get(advices[0]);
  const steps = advices.slice(signInCheck ? 1 : 0).flatMap((advice): Steps['steps'] => {
    const role = roleOf(advice);
    if (role === undefined) return [advice];
    if (role.provide === undefined) return [];
    shared = [...new Set([...shared, ...role.names])];
    return [new Provider(role.provide, planFor(whole, shared))];
  });
  return { signInCheck, steps, plan: shared.length === 0 ? whole : planFrom({ ...whole, shared }) };
}

const REMEDY = '"provide" is given only the fields of its own group and the outer ones.';
const ANY_NAME = /^/;

/** Other names are ignored one by one, since `unknown: 'ignore'` would reach into the fields too. */
function planFor(whole: Plan, shared: readonly string[]): Plan {
  const lacking = shared.find((name) => !whole.shape.names.includes(name));
  assertOption(
    lacking === undefined,
    `The endpoint lacks "${lacking ?? ''}", a field of its group`,
  );
  const members = whole.shape.members.filter(({ name }) => shared.includes(name));
  const options = {
    unknown: whole.shape.unknown,
    ignored: [...whole.shape.ignored, ANY_NAME],
    remedy: REMEDY,
  };
  return planFrom({ ...whole, shape: objectShape(members, options), shared });
}

/** A group's `provide`, prepared for one endpoint. */
export class Provider {
  constructor(
    private readonly provide: Provide,
    /** Of the fields of its group and the outer ones. */
    readonly plan: Plan,
  ) {}

  /** Gives the services for what is inside the group, or rejects with the refusal. */
  async admit(
    input: CallInput,
    shared: SharedValues | undefined,
    context: FullContext,
  ): Promise<unknown> {
    const { provide } = this;
    const { services } = context;
    const looked = await runLookups(this.validate(input, shared), this.plan.limits, services);
    const provided = await provide(orThrow(looked), context);
    if (provided === undefined) return services;
    // A guard that answers false or null, as a test would, must not let the caller in.
    assertOption(
      isPlainObject(provided),
      '"provide" must give a plain object of services, or nothing. To refuse a caller, throw',
    );
    assertOption(
      services === undefined || typeof services === 'object',
      'What "provide" gives joins the services, so those must be an object',
    );
    return joinedServices(services, provided);
  }

  private validate(input: CallInput, shared: SharedValues | undefined): Validated {
    const { plan } = this;
    const validate = (part: Submission): Validated =>
      validateNow(plan, withFieldsOnly(part), plan.limits, undefined, shared);
    if (!(input instanceof Unreadable)) return validate(input);
    const part = orInputError(() => input.readPart(plan));
    if (part instanceof InputError) return left(input.error);
    const validated = validate(part);
    // The group's fields may have been in what could not be read, so that is the fault to report.
    return validated._tag === 'Right' ? validated : left(input.error);
  }
}

/** Leaves the body out, unless it is the data of a call by name, which has all the fields. */
function withFieldsOnly(submission: Submission): Submission {
  const hasFields = submission.byName && isPlainObject(submission.body.data);
  return hasFields ? submission : { ...submission, body: NO_BODY };
}
