import { InputError } from '../errors/input-error.js';
import { assertOption } from '../errors/options.js';
import type { Reply } from '../pipeline/contracts.js';
import { isBytes, isError } from '../support/built-ins.js';

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const HEADER_VALUE = /^[\t -~\u0080-\u00ff]*$/;

/**
 * A reply that every server can send, with no header that could start another, and with those that
 * HTTP asks of its status. `cause` is the exception that it answers, if any.
 */
export function checked(reply: Reply, cause?: unknown): Reply {
  const { status, headers, body } = reply;
  assertOption(
    Number.isInteger(status) && status >= 200 && status <= 599,
    'A reply needs a status from 200 to 599',
  );
  assertOption(
    typeof body === 'string' || isBytes(body),
    'A reply needs text or bytes as its body',
  );
  for (const name in headers) {
    const value = headers[name];
    const sound = HEADER_NAME.test(name) && value !== undefined && HEADER_VALUE.test(String(value));
    assertOption(sound, 'A header of the reply holds a character that HTTP does not allow');
  }
  const owed = headerOwed(status, cause);
  if (owed === undefined) return reply;
  const [name, value] = owed;
  const isSet = Object.keys(headers).some((given) => given.toLowerCase() === name);
  return isSet ? reply : { status, headers: { ...headers, [name]: value }, body };
}

function headerOwed(status: number, cause: unknown): [string, string] | undefined {
  if (status !== 401 && status !== 415) return undefined;
  const issue = cause instanceof InputError ? cause.issues[0] : undefined;
  // Unlike Basic, neither scheme makes a browser ask for a password.
  if (status === 401) {
    const own = isError(cause) && 'challenge' in cause ? cause.challenge : undefined;
    if (typeof own === 'string') return ['www-authenticate', own];
    return ['www-authenticate', issue?.code === 'unverified' ? 'Signature' : 'Bearer'];
  }
  if (issue?.params.header !== 'Content-Encoding') return undefined;
  return ['accept-encoding', [issue.params.accepted].flat().join(', ')];
}

export function isAdditive(name: string): boolean {
  return name === 'set-cookie' || name === 'vary' || name === 'www-authenticate';
}

/** Our value for a header, after the one that middleware has set if both must stand. */
export function besideEarlier(
  name: string,
  value: string | readonly string[],
  earlier: unknown,
): string | string[] {
  if (earlier === undefined || !isAdditive(name)) {
    return typeof value === 'string' ? value : [...value];
  }
  return [earlier, value].flat().map(String);
}

export function hasBody({ status }: Reply): boolean {
  return status !== 204 && status !== 205 && status !== 304;
}
