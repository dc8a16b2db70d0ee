import type { EventEmitter } from 'node:events';
import type { NodeRequest, NodeResponse } from '../incoming/node-types.js';
import type { TemporaryFile } from './temporary-file.js';

/** Each request's temporary files. */
const filesOf = new WeakMap<NodeRequest, TemporaryFile[]>();

/** What is still to be removed when a connection closes. It holds no request in memory. */
const byConnection = new WeakMap<EventEmitter, Set<TemporaryFile>>();

/** Gives the list to which a request's files are to be added. */
export function trackedFiles(message: NodeRequest): TemporaryFile[] {
  const files: TemporaryFile[] = [];
  filesOf.set(message, files);
  return files;
}

function connectionOf(message: NodeRequest): EventEmitter & { readonly destroyed: boolean } {
  return 'stream' in message ? message.stream : message.socket;
}

/** Removes the temporary files of a request that `readInput` has read. It never rejects. */
export async function discardUploads(request: NodeRequest): Promise<void> {
  const files = filesOf.get(request);
  if (files === undefined) return;
  for (const file of files) byConnection.get(connectionOf(request))?.delete(file);
  await Promise.all(files.map((file) => file.remove()));
}

/** For when our own work is done. A handler may go on using its files until it has replied. */
export function discardAfterReply(message: NodeRequest, response: NodeResponse): void {
  if (!filesOf.get(message)?.length) return;
  const discard = (): void => void discardUploads(message);
  // A reply that waits behind another hears nothing when the client leaves.
  discardWithConnection(message);
  if (response.writableFinished) discard();
  else response.once('close', discard).once('finish', discard);
}

export function discardWithConnection(message: NodeRequest): void {
  const files = filesOf.get(message);
  if (files === undefined) return;
  const connection = connectionOf(message);
  if (connection.destroyed) void discardUploads(message);
  else for (const file of files) waitingFor(connection).add(file);
}

/** One listener, however many requests a connection carries. */
function waitingFor(connection: EventEmitter): Set<TemporaryFile> {
  const known = byConnection.get(connection);
  if (known) return known;
  const waiting = new Set<TemporaryFile>();
  byConnection.set(connection, waiting);
  connection.once('close', () => {
    for (const file of waiting) file.discard();
  });
  return waiting;
}

/** For `readInput`, which has no reply to watch, unless Express has left one on the request. */
export function discardEventually(message: NodeRequest & { readonly res?: NodeResponse }): void {
  if (message.res) discardAfterReply(message, message.res);
  else discardWithConnection(message);
}
