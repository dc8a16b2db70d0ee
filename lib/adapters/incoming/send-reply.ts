import { Buffer } from 'node:buffer';
import type { OutgoingHttpHeaders } from 'node:http';
import { besideEarlier, hasBody, isAdditive } from '../../http/reply.js';
import type { Reply } from '../../pipeline/contracts.js';
import type { NodeResponse } from './node-types.js';

/** Does nothing if something else, such as a timeout, has answered in the meantime. */
export function sendReply(response: NodeResponse, reply: Reply): void {
  if (response.headersSent) return;
  const body = hasBody(reply) ? reply.body : '';
  const headers: OutgoingHttpHeaders = {};
  for (const given in reply.headers) {
    const name = given.toLowerCase();
    const earlier = isAdditive(name) ? (headers[name] ?? response.getHeader(name)) : undefined;
    headers[name] = besideEarlier(name, reply.headers[given] ?? '', earlier);
  }
  // Set by hand, since Node leaves it out of a reply to HEAD.
  if (hasBody(reply)) headers['content-length'] = String(Buffer.byteLength(body));
  try {
    response.writeHead(reply.status, headers);
    response.end(body);
  } catch (error) {
    makeWayForAnother(response, Object.keys(headers));
    throw error;
  }
}

function makeWayForAnother(response: NodeResponse, names: readonly string[]): void {
  if (response.headersSent) response.destroy();
  else for (const name of names) response.removeHeader(name);
}
