import { stringifySetCookie } from 'cookie/dist/index.js';
import { assertKnownOptions, assertOption, isStringList } from '../../errors/options.js';
import { SpecError } from '../../errors/programmer-errors.js';

/** A cookie to set. By default it is HttpOnly, SameSite=Lax and for the whole site. */
export interface Cookie {
  /** Null clears the cookie that has this `path` and `domain`. */
  readonly value: string | null;
  /** In seconds. A fraction is rounded down. */
  readonly maxAge?: number;
  readonly expires?: Date;
  readonly path?: string;
  readonly domain?: string;
  readonly httpOnly?: boolean;
  /** By default, true only where browsers ask for it: for `sameSite: 'none'`, or a name such as `__Host-id`. */
  readonly secure?: boolean;
  readonly sameSite?: 'lax' | 'strict' | 'none';
  readonly partitioned?: boolean;
}

/** By name. Null clears a cookie, and undefined leaves it as it is. */
export type Cookies = Readonly<Record<string, Cookie | null | undefined>>;

const OPTIONS = [
  'value',
  'maxAge',
  'expires',
  'path',
  'domain',
  'httpOnly',
  'secure',
  'sameSite',
  'partitioned',
];
const EXPIRED = { value: '', maxAge: 0, expires: new Date(0) };

const ASKS_FOR_SECURE = /^__(?:Host|Secure|Http)-/i;

/** Of the name and the encoded value together. */
const MOST_BYTES = 4096;

/** A cookie that browsers would drop is still set, since other clients keep it, and is reported. */
export function setCookieLines(cookies: Cookies, report: (error: unknown) => void): string[] {
  return Object.entries(cookies).flatMap(([name, given]) => {
    if (given === undefined) return [];
    const cookie = withDefaults(name, given ?? { value: null });
    const line = stringifySetCookie({ ...cookie, name });
    const reason = whyDropped(name, cookie, line);
    if (reason) report(new SpecError(`Browsers will drop the cookie "${name}", since ${reason}`));
    return line;
  });
}

function withDefaults(name: string, cookie: Cookie): Cookie & { readonly value: string } {
  assertKnownOptions(`The cookie "${name}"`, cookie, OPTIONS);
  const { value, maxAge, path = '/', httpOnly = true, sameSite = 'lax' } = cookie;
  assertOption(
    value === null || isStringList([value]),
    `The cookie "${name}" needs text as its value, or null to clear it`,
  );
  const { secure = needsSecure(name, cookie) } = cookie;
  const age = typeof maxAge === 'number' && { maxAge: Math.floor(maxAge) };
  const content = value === null ? EXPIRED : { value, ...age };
  return { ...cookie, path, httpOnly, sameSite, secure, ...content };
}

function needsSecure(name: string, { sameSite, partitioned }: Cookie): boolean {
  return sameSite === 'none' || partitioned === true || ASKS_FOR_SECURE.test(name);
}

function whyDropped(name: string, cookie: Cookie, line: string): string | undefined {
  const [pair = ''] = line.split(';', 1);
  if (pair.length - '='.length > MOST_BYTES) return `it has over ${MOST_BYTES} bytes`;
  if (!cookie.secure && needsSecure(name, cookie)) return 'it must be secure';
  if (!cookie.httpOnly && /^__(?:Host-)?Http-/i.test(name)) return 'it must be httpOnly';
  const isForHost = cookie.path === '/' && !cookie.domain;
  return /^__Host-/i.test(name) && !isForHost ? 'it may have no path or domain' : undefined;
}
