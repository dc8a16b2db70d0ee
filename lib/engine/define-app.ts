import { assertKnownOptions } from '../errors/options.js';
import type { Declared, FieldLike, Flat, NoFields } from '../fields/types.js';
import type { Advice, Call, FullContext } from '../pipeline/contracts.js';
import {
  endpoint,
  type Defined,
  type Definition,
  type DefinitionKey,
} from '../pipeline/endpoint.js';
import { authorize, type AuthorizeOptions } from './authorize.js';
import { Engine } from './engine.js';
import type { EngineOptions, Executable } from './setup.js';

/** An advice from an app's own `authorize`. The mark exists for the type checker only. */
export type SignedIn<Services, User> = Advice<Services, User> & { readonly '~signedIn': true };

type ContextIf<IsSignedIn, Services, User> = [IsSignedIn] extends [true]
  ? Flat<Omit<FullContext<Services, User>, 'user'> & { readonly user: User }>
  : FullContext<Services, User>;

type WithServices<Services> = undefined extends Services
  ? { readonly services?: Services }
  : { readonly services: Services };

/** `endpoint`, `authorize` and `new Engine`, for one app's services and user. */
export interface App<Services, User> {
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
      ContextIf<NoInfer<IsSignedIn>, Services, User>,
      Returns,
      Key
    > & {
      readonly advices?: readonly (Advice<Services, User> & {
        readonly '~signedIn'?: IsSignedIn;
      })[];
    },
  ) => Defined<Required, Optional, Result, Services, User, Key>;

  /** As `authorize()`. */
  readonly authorize: (
    allows?: (user: User, call: Call<Services, User>) => boolean | Promise<boolean>,
    options?: AuthorizeOptions,
  ) => SignedIn<Services, User>;

  /** As `new Engine()`. The services are checked here, and the user in each `caller` hook. */
  readonly engine: <Endpoints extends Readonly<Record<keyof Endpoints, Executable>>>(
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
  type Own = App<Services, User>;
  return {
    // Sound: these two differ from the plain ones only in their types.
    endpoint: endpoint as Own['endpoint'],
    authorize: (allows, options = signIn) => authorize(allows, options) as SignedIn<Services, User>,
    engine: (options) => new Engine(options),
  };
}
