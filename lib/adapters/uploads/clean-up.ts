import type { EventEmitter } from 'node:events';
import type { Spool } from '../../http/request.js';
import type { NodeRequest, NodeResponse } from '../incoming/node-types.js';

const spools = new WeakMap<NodeRequest, Spool>();

export function track(message: NodeRequest, spool: Spool): Spool {
  spools.set(message, spool);
  return spool;
}

/** Removes the temporary files of a request that `readInput` has read. It never rejects. */
export async function discardUploads(request: NodeRequest): Promise<void> {
  await spools.get(request)?.discard();
}

/** For when our own work is done. A handler may go on using its files until it has replied. */
export function discardAfterReply(message: NodeRequest, response: NodeResponse): void {
  if (!spools.has(message)) return;
  const discard = (): void => void discardUploads(message);
  const isGone = 'stream' in response ? response.stream.destroyed : response.destroyed;
  if (isGone || response.writableFinished) discard();
  else response.once('close', discard).once('finish', discard);
}

const byConnection = new WeakMap<EventEmitter, Spool[]>();

/** For `readInput`, which has no reply to watch, unless Express has left one on the request. */
export function discardEventually(message: NodeRequest & { readonly res?: NodeResponse }): void {
  const spool = spools.get(message);
  if (spool === undefined) return;
  if (message.res) {
    discardAfterReply(message, message.res);
    return;
  }
  const connection = 'stream' in message ? message.stream : message.socket;
  const waiting = byConnection.get(connection) ?? [];
  // One listener, however many requests a connection carries.
  if (waiting.push(spool) === 1) {
    byConnection.set(connection, waiting);
    const discard = (): void => {
      for (const one of waiting.splice(0)) void one.discard();
    };
    if (connection.destroyed) discard();
    else connection.once('close', discard);
  }
}
