import { assertSpec } from '../binding/plan.js';
import type { UnknownKeys } from '../description/description.js';
import type { NamedSource } from '../description/places.js';
import { assertFunction, assertOption } from '../errors/options.js';
import { untyped } from '../fields/field.js';
import type { UnknownByPlace } from '../fields/object-spec.js';
import type { AnyRule, Declared, FieldLike, NoFields, Values } from '../fields/types.js';
import { isPlainObject } from '../support/plain.js';
import type { Advice, AnyBody, Context, FullContext, Responder } from './contracts.js';
import type { EmptyFor, Fitting, Initial, Shown } from './result-types.js';
import { uploadsOf } from './settings.js';
import type { Spec, Verifying } from './spec.js';

export interface Settings extends Omit<
  Spec,
  'required' | 'optional' | 'execute' | 'rules' | 'respond' | 'returns' | 'advices'
> {
  readonly unknown?: UnknownKeys | UnknownByPlace;
  readonly sources?: readonly NamedSource[];
}

export type Definition<
  Required,
  Optional,
  Result,
  Given,
  Returns,
  Key extends DefinitionKey,
  Status,
  Services = unknown,
  Input = Values<Required, Optional>,
> = Omit<Settings, 'verify'> &
  Verifying<Services> & {
    /** The fields that must be sent, by name. */
    readonly required?: Required;
    /** The fields that are null, or their default, when absent. */
    readonly optional?: Optional;
    /** Tests across fields. */
    readonly rules?: readonly AnyRule<NoInfer<Input>>[];
    /** The result's shape. Over HTTP, nothing else is written. `null` is no content. */
    readonly returns?: Returns;
    /** Turns the result into an HTTP reply. Default: JSON. */
    readonly respond?: Responder<
      NoInfer<Shown<Returns, Result>>,
      NoInfer<Input>,
      NoInfer<Given>,
      AnyBody,
      NoInfer<Awaited<Result>>,
      NoInfer<Initial<Optional>>,
      Status
    >;
    /** The work. It is only ever given valid input. */
    readonly execute?: (
      input: NoInfer<Input>,
      context: Given,
    ) => Result & Fitting<Returns, NoInfer<Result>, EmptyFor<NoInfer<Status>, NoInfer<Key>>>;
  } & Partial<Record<Key, unknown>>;

/** As NoInfer, so that an endpoint takes no fields from where it stands, but this leaves no wrapper. */
export type AsWritten<Map> = [Map][Map extends unknown ? 0 : never];

/** Without `execute`, it is a spec and no more. */
export type Defined<Required, Optional, Result, Services, User, Key> = 'execute' extends Key
  ? Endpoint<AsWritten<Required>, AsWritten<Optional>, Result, Services, User>
  : Omit<Endpoint<AsWritten<Required>, AsWritten<Optional>, never, unknown, unknown>, 'execute'>;

export type DefinitionKey = keyof Spec;

/** A spec with the work that it guards. */
export interface Endpoint<Required, Optional, Result, Services, User> extends Settings {
  /** The fields that must be sent. */
  readonly required: Required;
  /** The fields that are null, or their default, when absent. */
  readonly optional: Optional;
  /** Tests across fields. */
  readonly rules?: readonly AnyRule<Values<Required, Optional>>[];
  /** The shape of the result. */
  readonly returns?: FieldLike | null;
  /** Middleware that runs inside the engine's own. */
  readonly advices?: readonly Advice[];
  /** Turns the result into an HTTP reply. */
  readonly respond?: Responder;
  /** Called directly, it needs a context only if it has said which services it uses. */
  readonly execute: (
    input: Values<Required, Optional>,
    ...context: unknown extends Services
      ? [context?: Context<Services, User>]
      : [context: Context<Services, User>]
  ) => Result;
}

/** For a call that no client can leave. A context may also be one that a test has made. */
export function fullContext(given?: Context): FullContext {
  const { services, user, notify = () => undefined } = given ?? {};
  return { ...given, services, user, notify, signal: new AbortController().signal };
}

function hasSignal(context: Context | undefined): context is FullContext {
  return context !== undefined && 'signal' in context;
}

/**
 * Defines an endpoint, so that `execute` and the rules are typed by its fields.
 *
 * @example
 * const greet = endpoint({
 *   route: 'GET /hello/:name',
 *   required: { name: line() },
 *   execute: ({ name }) => `Hello, ${name}`,
 * });
 */
// One signature, since overloads would bury the compiler's message about a mistake.
export function endpoint<
  Required extends Declared = NoFields,
  Optional extends Declared = NoFields,
  Result = unknown,
  Services = unknown,
  User = unknown,
  Returns extends FieldLike | null | undefined = undefined,
  Key extends DefinitionKey = 'execute',
  Status = unknown,
>(
  definition: Definition<
    Required,
    Optional,
    Result,
    FullContext<Services, User>,
    Returns,
    Key,
    Status
  > & {
    readonly advices?: readonly Advice[];
  },
): Defined<Required, Optional, Result, Services, User, Key>;
export function endpoint(given: unknown): unknown {
  assertOption(
    isPlainObject(given),
    'endpoint() takes a plain object; an instance is a spec as it is',
  );
  const definition: Spec = given;
  assertSpec(definition);

  uploadsOf(definition);
  for (const key of ['execute', 'verify', 'respond'] as const) {
    const callback: unknown = Reflect.get(definition, key);
    if (callback !== undefined) assertFunction(callback, `"${key}"`);
  }
  const { required = {}, optional = {} } = definition;
  const execute = definition.execute && untyped(definition.execute, 'endpoint()').bind(definition);
  const work = execute && {
    execute: (input: unknown, context?: Context) =>
      execute(input, hasSignal(context) ? context : fullContext(context)),
  };
  return Object.freeze({ ...definition, required, optional, ...work });
}
