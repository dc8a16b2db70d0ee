import type { Reply } from '../pipeline/contracts.js';
import { byteString } from '../support/bytes.js';
import { codingsIn, decompressedIfNeeded } from './decompress.js';
import { hasBody } from './reply.js';

/** These describe the connection that a response came over, and not the one that it leaves on. */
const HOP_BY_HOP = [
  'connection',
  'content-length',
  'keep-alive',
  'proxy-authenticate',
  'proxy-connection',
  'te',
  'trailer',
  'transfer-encoding',
  'upgrade',
];

const ABOUT_ENCODED_BYTES = ['content-encoding', 'content-digest', 'repr-digest', 'content-md5'];
const ZSTD_SIGNATURE = '\u0028\u00b5\u002f\u00fd';

export async function replyFromResponse(response: Response): Promise<Reply> {
  const body = new Uint8Array(await response.arrayBuffer());
  const named = response.headers.get('connection')?.toLowerCase().split(',') ?? [];
  const stale = [
    ...HOP_BY_HOP,
    ...named.map((name) => name.trim()),
    ...((await wasDecoded(response, body)) ? ABOUT_ENCODED_BYTES : []),
  ];
  const kept = [...response.headers].filter(([name]) => !stale.includes(name));
  const headers = { ...Object.fromEntries(kept), 'set-cookie': response.headers.getSetCookie() };
  return { status: response.status, headers, body };
}

/** fetch() decompresses and leaves the header, which a copy of its Response then has too. */
async function wasDecoded({ headers, url }: Response, body: Uint8Array): Promise<boolean> {
  const codings = codingsIn(headers.get('content-encoding') ?? '');
  const outermost = codings.at(-1);
  if (outermost === undefined) return false;
  if (outermost === 'zstd') return byteString(body.subarray(0, 4)) !== ZSTD_SIGNATURE;
  if (!codings.every((coding) => ['gzip', 'deflate', 'br'].includes(coding))) return false;
  if (url !== '') return true;
  const length = headers.get('content-length');
  const tried = decompressedIfNeeded(body, outermost, length, body.length);
  return (await tried.catch(() => undefined)) === body;
}

export function responseFromReply(reply: Reply, method: string): Response {
  const { status, body } = reply;
  const headers = new Headers();
  for (const [name, values] of Object.entries(reply.headers)) {
    for (const value of [values].flat()) headers.append(name, value);
  }
  if (!hasBody(reply)) return new Response(null, { status, headers });
  const bytes = typeof body === 'string' ? new TextEncoder().encode(body) : body;
  headers.set('content-length', String(bytes.length));
  return new Response(method === 'HEAD' ? null : bytes, { status, headers });
}
