import { assertFunction, assertKnownOptions, assertOption } from '../../errors/options.js';
import { GUARD } from '../../http/published.js';
import type { Advice, Call, SecurityScheme } from '../../pipeline/contracts.js';
import { isThenable } from '../../support/awaitable.js';
import { AccessError } from '../request/errors.js';

export interface AuthorizeOptions {
  /** How callers sign in, for OpenAPI and the challenge of a 401. Default: a bearer token. */
  readonly scheme?: SecurityScheme;
  /** The `WWW-Authenticate` of a 401, where the scheme's own is not right. */
  readonly challenge?: string;
}

export type SignInCheck = (user: unknown) => AccessError | undefined;

/**
 * Of the advices that do nothing else. An operation that starts with one needs no promise for it.
 * It is not a part of GUARD, which is copied to an advice that wraps one.
 */
export const signInChecks = /* @__PURE__ */ new WeakMap<object, SignInCheck>();

/**
 * Gives 401 without a user, and 403 unless the test returns true. No lookup runs before it.
 *
 * @example
 * advices: [authorize((user: User) => user.isAdmin)]
 */
export function authorize<User = unknown, Services = unknown>(
  allows?: (user: User, call: Call<Services, User>) => boolean | Promise<boolean>,
  options: AuthorizeOptions = {},
): Advice<Services, User> {
  if (allows !== undefined) assertFunction(allows, 'What authorize() is given');
  assertKnownOptions('authorize()', options, ['scheme', 'challenge']);
  const { scheme, challenge = scheme && challengeFor(scheme) } = options;
  assertOption(/^[ -~]*$/.test(challenge ?? ''), 'authorize(): a challenge is printable ASCII');
  const check: SignInCheck = (user) =>
    isSignedIn(user) ? undefined : new AccessError(401, challenge);
  const advice: Advice<Services, User> = (call, next) => {
    const refusal = check(call.user);
    if (refusal) return Promise.reject(refusal);
    // Sound: that user is signed in.
    return allows ? ifAllowed(() => allows(call.user as User, call), next) : next();
  };
  if (allows === undefined) signInChecks.set(advice, check);
  return Object.assign(advice, { [GUARD]: { scheme, hasTest: allows !== undefined } });
}

async function ifAllowed(allows: () => unknown, next: () => Promise<unknown>): Promise<unknown> {
  if ((await allows()) !== true) throw new AccessError(403);
  return await next();
}

/** `false` and '' are what a careless hook gives for "nobody". 0 can be an id. */
export function isSignedIn<User>(user: User | undefined): user is User {
  // A promise is somebody, even if it comes to nobody.
  assertOption(!isThenable(user), 'The user is a promise; await it before you give it');
  return user !== undefined && user !== null && user !== false && user !== '';
}

function challengeFor(scheme: SecurityScheme): string {
  if (scheme.type === 'apiKey') return 'ApiKey';
  const name = scheme.type === 'http' ? scheme.scheme.toLowerCase() : 'bearer';
  return name === 'basic'
    ? 'Basic realm="api", charset="UTF-8"'
    : name.replace(/^./, (first) => first.toUpperCase());
}
