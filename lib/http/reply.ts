import { assertOption } from '../errors/options.js';
import type { Reply } from '../pipeline/contracts.js';

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t -~\u0080-\u00ff]*$/;

/** A reply that every server can send, with no header that could start another. */
export function checked(reply: Reply): Reply {
  const { status, headers, body } = reply;
  assertOption(
    Number.isInteger(status) && status >= 200 && status <= 599,
    'A reply needs a status from 200 to 599',
  );
  assertOption(
    typeof body === 'string' || body instanceof Uint8Array,
    'A reply needs text or bytes as its body',
  );
  for (const name in headers) {
    const value = headers[name];
    const sound = HEADER_NAME.test(name) && value !== undefined && HEADER_VALUE.test(String(value));
    assertOption(sound, 'A header of the reply holds a character that HTTP does not allow');
  }
  return reply;
}

export function hasBody({ status }: Reply): boolean {
  return status !== 204 && status !== 205 && status !== 304;
}
