import { assertKnownOptions } from '../errors/options.js';
import { untyped } from '../fields/field.js';
import type { FieldLike, NoFields, Values } from '../fields/types.js';
import type { Advice, Call } from '../pipeline/contracts.js';
import {
  endpoint,
  type AsWritten,
  type Defined,
  type Definition,
  type DefinitionKey,
} from '../pipeline/endpoint.js';
import type { LookupsFit } from '../pipeline/service-types.js';
import type { Spec } from '../pipeline/spec.js';
import type { Awaitable } from '../support/awaitable.js';
import { authorize, type AuthorizeOptions } from './advices/authorize.js';
import type {
  Both,
  ContextIf,
  DeclaredFor,
  IsSignedIn,
  Joined,
  WithAdvices,
} from './group-types.js';
import { Engine } from './engine.js';
import {
  NO_ADDITIONS,
  inGroup,
  withGroup,
  type Additions,
  type GroupOptions,
} from './setup/group.js';
import type { Module, Modules } from './setup/modules.js';
import type { EngineOptions } from './setup/options.js';

/** An advice from an app's own `authorize`. The mark exists for the type checker only. */
export type SignedIn<Services, User> = Advice<Services, User> & { readonly '~signedIn': true };

/** An app with no services may still have some inside a group. */
type IfNone<Services, Then, Otherwise> = [Services] extends [undefined] ? Then : Otherwise;

type FieldsIn<Map> = Map[keyof Map];

type WithServices<Services> = undefined extends Services
  ? { readonly services?: Services }
  : { readonly services: Services };

/** Endpoints that share a prefix, advices, fields and what is provided for them. */
export interface Group<
  Services,
  User,
  IsGuarded = false,
  OuterRequired = unknown,
  OuterOptional = unknown,
  AppServices = Services,
> {
  /** As `endpoint()`. With this app's `authorize` among its advices, `user` is never undefined. */
  readonly endpoint: <
    Required extends DeclaredFor<Services, AppServices> = NoFields,
    Optional extends DeclaredFor<Services, AppServices> = NoFields,
    Result = unknown,
    Returns extends FieldLike | null | undefined = undefined,
    IsMarked = false,
    List = unknown,
    Key extends DefinitionKey = 'execute',
    Status = unknown,
  >(
    definition: Definition<
      Required,
      Optional,
      Result,
      ContextIf<IsSignedIn<IsGuarded, IsMarked, List>, Services, User>,
      Returns,
      Key,
      Status,
      AppServices,
      Values<OuterRequired & Required, OuterOptional & Optional>
    > &
      WithAdvices<Services, User, IsMarked, List>,
  ) => Defined<OuterRequired & Required, OuterOptional & Optional, Result, Services, User, Key> &
    LookupsFit<FieldsIn<OuterRequired & Required> | FieldsIn<OuterOptional & Optional>, Services>;

  /**
   * Gives an `endpoint` and a `group` that add these options to whatever they define.
   *
   * @example
   * const admin = app.group({ prefix: '/admin', advices: [app.authorize()], tags: ['Admin'] });
   */
  readonly group: <
    IsMarked = false,
    List = unknown,
    Required extends DeclaredFor<Services, AppServices> = NoFields,
    Optional extends DeclaredFor<Services, AppServices> = NoFields,
    // eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- a guard need not return
    Provided extends Awaitable<object | void> = undefined,
  >(
    options: Omit<
      GroupOptions<
        Required,
        Optional,
        NoInfer<Values<OuterRequired & Required, OuterOptional & Optional>>,
        ContextIf<IsSignedIn<IsGuarded, IsMarked, List>, Services, User>,
        Provided
      >,
      'advices'
    > &
      WithAdvices<Services, User, IsMarked, List>,
  ) => Group<
    Joined<Services, Awaited<AsWritten<Provided>>>,
    User,
    IsSignedIn<IsGuarded, IsMarked, List>,
    Both<OuterRequired, AsWritten<Required>>,
    Both<OuterOptional, AsWritten<Optional>>,
    AppServices
  >;
}

/** `endpoint`, `group`, `authorize` and `new Engine`, for one app's services and user. */
export interface App<Services, User> extends Group<Services, User> {
  /** As `authorize()`. Written inside a group, its test sees what has been provided. */
  readonly authorize: <Own extends Services | IfNone<Services, object, never> = Services>(
    allows?: (user: User, call: Call<Own, User>) => boolean | Promise<boolean>,
    options?: AuthorizeOptions,
  ) => SignedIn<IfNone<Own, unknown, Own>, User>;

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
  const app = {
    ...groupOf(NO_ADDITIONS),
    endpoint,
    authorize: (allows?: () => boolean, options = signIn) => authorize(allows, options),
    engine: (options: EngineOptions<Module>) => new Engine(options),
  };
  // Sound: these differ from the plain ones only in their types.
  return app as object as App<Services, User>;
}

function groupOf(additions: Additions): object {
  const define = untyped(endpoint, 'group()');
  return {
    endpoint: (definition: Spec) => define(inGroup(additions, definition)),
    group: (options: GroupOptions) => groupOf(withGroup(additions, options)),
  };
}
