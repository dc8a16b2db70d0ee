import type { Http } from '../pipeline/contracts.js';
import type { Sources } from '../pipeline/sources.js';
import type { Awaitable } from '../support/awaitable.js';
import { queryOf } from './paths.js';

/** A request from any server. */
export interface HttpRequest extends Pick<Http, 'method' | 'url'> {
  /** As the server has them. Listing a Headers can cost as much as the rest of a request. */
  readonly headers: Http['headers'] | Headers;
  /** By its lower-case name. */
  header(name: string): string | undefined;
  /** False only if there surely is none. */
  readonly mayHaveBody: boolean;
  readonly ip: string | undefined;
  /** Whether something else read the body first, and so may have decompressed it. */
  alreadyRead(): boolean;
  /** Present if the bytes are gone, and the app has said where to find what was made of them. */
  parsedBody(): (() => unknown) | undefined;
  /** Only where there is a disk, and only for a body that is still to come. */
  spool?(directory: string): Spool | undefined;
  /** Gives the bytes, or undefined as soon as there are more than `limit` of them. */
  readBody(limit: number): Awaitable<Uint8Array | undefined>;
}

export function headerMapOf({ headers }: HttpRequest): Http['headers'] {
  return Symbol.iterator in headers ? Object.fromEntries(headers) : headers;
}

/** What an adapter knows beside the request itself. */
type Known = Pick<Sources, 'user' | 'context' | 'ip'>;

/** All that a request offers besides its body. */
export function sourcesOf(
  request: HttpRequest,
  { user, context, ip = request.ip }: Known,
  path: Sources['path'],
  env: Sources['env'],
): Sources {
  const { method, url, headers: header } = request;
  return { method, query: queryOf(url), path, header, ip, user, context, env };
}

/** One request's body as a stream, and somewhere to put its files. */
export interface Spool {
  /** Gives each chunk to `take`, no faster than the disk keeps up. False if there are over `limit` bytes. */
  pump(limit: number, take: (chunk: Uint8Array) => void): Promise<boolean>;
  create(): SpooledFile;
  /** Waits until every file that has ended is on the disk. */
  flush(): Promise<void>;
  /** Removes all the files at once. */
  discard(): Promise<void>;
}

export interface SpooledFile {
  write(bytes: Uint8Array): void;
  end(): void;
  discard(): void;
  /** After a flush: the content as a File. */
  toFile(name: string, type: string): File;
}
