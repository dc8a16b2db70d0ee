import type { EventEmitter } from 'node:events';
import type { NodeRequest, NodeResponse } from '../incoming/node-types.js';
import type { TemporaryFile } from './temporary-file.js';

const FILES = Symbol('temporary files');

/** A request keeps its files, and a connection those that are to be removed when it closes. */
interface Holder {
  [FILES]?: Set<TemporaryFile>;
}
type Request = NodeRequest & Holder;

/** Gives the set to which a request's files are to be added. */
export function trackedFiles(request: Request): Set<TemporaryFile> {
  return (request[FILES] = new Set());
}

export function connectionOf(
  message: NodeRequest,
): EventEmitter & Holder & { readonly destroyed: boolean } {
  return 'stream' in message ? message.stream : message.socket;
}

/** Removes the temporary files of a request that `readInput` has read. It never rejects. */
export async function discardUploads(request: NodeRequest): Promise<void> {
  const { [FILES]: files = new Set<TemporaryFile>() }: Request = request;
  for (const file of files) connectionOf(request)[FILES]?.delete(file);
  await Promise.all(Array.from(files, (file) => file.remove()));
}

/** For when our own work is done. A handler may go on using its files until it has replied. */
export function discardAfterReply(message: Request, response: NodeResponse): void {
  if (!message[FILES]?.size) return;
  const discard = (): void => void discardUploads(message);
  // A reply that waits behind another hears nothing when the client leaves.
  discardWithConnection(message);
  if (response.writableFinished) discard();
  else response.once('close', discard).once('finish', discard);
}

export function discardWithConnection(message: Request): void {
  const files = message[FILES];
  if (files === undefined) return;
  const connection = connectionOf(message);
  if (connection.destroyed) return void discardUploads(message);
  const waiting = connection[FILES] ?? removedOnClose(connection);
  for (const file of files) waiting.add(file);
}

/** One listener, however many requests a connection carries. It keeps none of them in memory. */
function removedOnClose(connection: EventEmitter & Holder): Set<TemporaryFile> {
  const files = (connection[FILES] = new Set<TemporaryFile>());
  connection.once('close', () => {
    for (const file of files) file.discard();
  });
  return files;
}

/** For `readInput`, which has no reply to watch, unless Express has left one on the request. */
export function discardEventually(message: NodeRequest & { readonly res?: NodeResponse }): void {
  if (message.res) discardAfterReply(message, message.res);
  else discardWithConnection(message);
}
