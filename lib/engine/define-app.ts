import { assertKnownOptions } from '../errors/options.js';
import { untyped } from '../fields/field.js';
import type { Declared, FieldLike, Flat, NoFields } from '../fields/types.js';
import type { Advice, Call, FullContext } from '../pipeline/contracts.js';
import {
  endpoint,
  type Defined,
  type Definition,
  type DefinitionKey,
} from '../pipeline/endpoint.js';
import type { LookupsFit } from '../pipeline/service-types.js';
import type { Spec } from '../pipeline/spec.js';
import { authorize, type AuthorizeOptions } from './advices/authorize.js';
import { Engine } from './engine.js';
import { assertGroup, inGroup, type Advices, type GroupOptions } from './setup/group.js';
import type { Modules } from './setup/modules.js';
import type { EngineOptions } from './setup/options.js';

/** An advice from an app's own `authorize`. The mark exists for the type checker only. */
export type SignedIn<Services, User> = Advice<Services, User> & { readonly '~signedIn': true };

/** True if the advices of the groups around, or those given here, are sure to ask for a user. */
type Either<Outer, Own> = [Outer] extends [true] ? true : Own;

type Marked<Services, User, IsSignedIn> = Advice<Services, User> & {
  readonly '~signedIn'?: IsSignedIn;
};

type ContextIf<IsSignedIn, Services, User> = [IsSignedIn] extends [true]
  ? Flat<Omit<FullContext<Services, User>, 'user'> & { readonly user: User }>
  : FullContext<Services, User>;

type WithServices<Services> = undefined extends Services
  ? { readonly services?: Services }
  : { readonly services: Services };

/** Endpoints that share a prefix, advices and tags. */
export interface Group<Services, User, IsGuarded = false> {
  /** As `endpoint()`. With this app's `authorize` among its advices, `user` is never undefined. */
  readonly endpoint: <
    Required extends Declared = NoFields,
    Optional extends Declared = NoFields,
    Result = unknown,
    Returns extends FieldLike | null | undefined = undefined,
    IsSignedIn = false,
    Key extends DefinitionKey = 'execute',
  >(
    definition: Definition<
      Required,
      Optional,
      Result,
      ContextIf<Either<IsGuarded, NoInfer<IsSignedIn>>, Services, User>,
      Returns,
      Key,
      Services
    > & {
      readonly advices?: Advices<Marked<Services, User, IsSignedIn>>;
    },
  ) => Defined<Required, Optional, Result, Services, User, Key> &
    LookupsFit<Required[keyof Required] | Optional[keyof Optional], Services>;

  /**
   * Gives an `endpoint` and a `group` that add these options to whatever they define.
   *
   * @example
   * const admin = app.group({ prefix: '/admin', advices: [app.authorize()], tags: ['Admin'] });
   */
  readonly group: <IsSignedIn = false>(
    options: GroupOptions<Marked<Services, User, IsSignedIn>>,
  ) => Group<Services, User, Either<IsGuarded, IsSignedIn>>;
}

/** `endpoint`, `group`, `authorize` and `new Engine`, for one app's services and user. */
export interface App<Services, User> extends Group<Services, User> {
  /** As `authorize()`. */
  readonly authorize: (
    allows?: (user: User, call: Call<Services, User>) => boolean | Promise<boolean>,
    options?: AuthorizeOptions,
  ) => SignedIn<Services, User>;

  /** As `new Engine()`. The services are checked here, and the user in each `caller` hook. */
  readonly engine: <Endpoints extends Modules<Endpoints>>(
    options: Omit<EngineOptions<Endpoints>, 'services' | 'advices'> &
      WithServices<Services> & { readonly advices?: readonly Advice<Services, User>[] },
  ) => Engine<Endpoints, User>;
}

/**
 * States the types of an app's services and user once, so that no endpoint needs an annotation.
 * The options are the defaults of its `authorize`.
 *
 * @example
 * const app = defineApp<{ db: Database }, User>();
 * const me = app.endpoint({ advices: [app.authorize()], execute: (_, { user }) => user.name });
 * const engine = app.engine({ endpoints: { me }, services: { db } });
 */
export function defineApp<Services = undefined, User = unknown>(
  signIn: AuthorizeOptions = {},
): App<Services, User> {
  assertKnownOptions('defineApp()', signIn, ['scheme', 'challenge']);
  return {
    // Sound: these differ from the plain ones only in their types.
    ...(groupOf(endpoint) as Group<Services, User>),
    authorize: (allows, options = signIn) => authorize(allows, options) as SignedIn<Services, User>,
    engine: (options) => new Engine(options),
  };
}

function groupOf(define: (definition: never) => unknown): object {
  const group = (options: GroupOptions): object => {
    assertGroup(options);
    const outer = untyped(define, 'group()');
    return groupOf((definition: Spec) => outer(inGroup(options, definition)));
  };
  return { endpoint: define, group };
}
