import { Socket } from 'node:net';
import type { RequestHead } from '../../pipeline/input-spec.js';
import type { NodeRequest } from './node-types.js';

/** Node keeps only the first of these lines, where a web Request joins them all. */
const KEPT_ONCE = new RegExp(
  '^(?:age|authorization|content-(?:type|language|location|md5|range|encoding)|date|dnt|etag|' +
    'expires|from|host|if-[a-z-]+|last-modified|location|max-forwards|proxy-authorization|' +
    'range|referer|retry-after|server|tk|user-agent)$',
  'i',
);

const MANY_LINES = 32;
const RAW_BYTES = /[\u0080-\u00ff]/g;

/** False for a request that a test tool or a serverless wrapper has made up. */
export function isFromNetwork(message: NodeRequest): boolean {
  return message.socket instanceof Socket;
}

/** Node gives each raw byte of a target as a character. Escaped, they decode as they were meant. */
export function escapedTarget(message: NodeRequest, url: string): string {
  // Node's parser for HTTP/1 refuses such bytes itself.
  if (message.httpVersionMajor !== 2) return url;
  return url.replace(RAW_BYTES, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** The headers as a web Request would have them. */
export function headersOf(message: NodeRequest): RequestHead['headers'] {
  const { headers } = message;
  // Sound: set-cookie is the only header that Node keeps as a list, and it is joined below.
  let flat = headers as RequestHead['headers'];
  if (headers['set-cookie']) flat = { ...flat, 'set-cookie': headers['set-cookie'].join(', ') };
  if (message.httpVersionMajor === 2) flat = { host: flat[':authority'], ...flat };
  // A made-up request may have no lines.
  const lines: { readonly rawHeaders?: readonly string[] } = message;
  const { rawHeaders = [] } = lines;
  return mayRepeatAName(rawHeaders) ? withDroppedLines(flat, rawHeaders) : flat;
}

/** Tells most requests apart from the rest by the length and the last two letters of each name. */
function mayRepeatAName(rawHeaders: readonly string[]): boolean {
  if (rawHeaders.length > 2 * MANY_LINES) return true;
  for (let index = 2; index < rawHeaders.length; index += 2) {
    const name = rawHeaders[index] ?? '';
    const last = name.length - 1;
    for (let before = 0; before < index; before += 2) {
      const other = rawHeaders[before] ?? '';
      if (other.length !== name.length) continue;
      if ((other.charCodeAt(last) | 0x20) !== (name.charCodeAt(last) | 0x20)) continue;
      // Browsers send Sec-Fetch-Site beside Sec-Fetch-Mode.
      if ((other.charCodeAt(last - 1) | 0x20) === (name.charCodeAt(last - 1) | 0x20)) return true;
    }
  }
  return false;
}

function withDroppedLines(
  headers: RequestHead['headers'],
  rawHeaders: readonly string[],
): RequestHead['headers'] {
  let restored = headers;
  const lines = new Map<string, string>();
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const spelled = rawHeaders[index] ?? '';
    if (!KEPT_ONCE.test(spelled)) continue;
    const name = spelled.toLowerCase();
    const earlier = lines.get(name);
    const value = rawHeaders[index + 1] ?? '';
    const joined = earlier === undefined ? value : `${earlier}, ${value}`;
    lines.set(name, joined);
    // What middleware has put in its place stays.
    if (earlier !== undefined && restored[name] === earlier) {
      restored = { ...restored, [name]: joined };
    }
  }
  return restored;
}
