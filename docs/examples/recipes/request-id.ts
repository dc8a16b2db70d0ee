import { AsyncLocalStorage } from 'node:async_hooks';
import { randomUUID } from 'node:crypto';
import type { Advice } from 'safe-input/engine';

/** Whatever runs inside the advice can read the id from here, as a logger would. */
export const requestIds = new AsyncLocalStorage<string>();

/** Puts an id on every reply. A proxy's own is kept, if it looks like one. */
export const requestId: Advice = (call, next) => {
  const given = call.http?.headers['x-request-id'] ?? '';
  const id = /^[\w-]{1,64}$/.test(given) ? given : randomUUID();
  call.http?.setHeader('x-request-id', id);
  return requestIds.run(id, next);
};
