import { assertKnownOptions } from '../../errors/options.js';
import { keepHandled } from '../../support/awaitable.js';

/** Who is calling, and what the server knows about the call. */
export interface Caller<User = unknown> {
  /** Null or undefined for an unauthenticated caller. */
  readonly user?: User | null | undefined;
  /** The `context` source. */
  readonly context?: object | undefined;
  /** The `ip` source. Over HTTP it replaces the peer's address. */
  readonly ip?: string | undefined;
  /** Such as `de-AT`. If it is among the app's `languages`, it wins over Accept-Language. */
  readonly language?: string | undefined;
  /** By event name: told when `execute` calls `context.notify`. */
  readonly listeners?: Readonly<Record<string, (payload: never) => unknown>> | undefined;
}

export const CALLER_KEYS = ['user', 'context', 'ip', 'language', 'listeners'];
export const NOBODY: Caller = {};

export function callerFrom(given: Caller | undefined): Caller {
  assertKnownOptions('What the caller hook returns', given ?? NOBODY, CALLER_KEYS);
  const caller = given ?? NOBODY;
  keepHandled(caller.user);
  keepHandled(caller.context);
  keepHandled(caller.language);
  return caller;
}
