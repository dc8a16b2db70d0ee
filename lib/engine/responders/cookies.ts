import { stringifySetCookie } from 'cookie/dist/index.js';
import { assertKnownOptions, assertOption, isStringList } from '../../errors/options.js';

/** A cookie to set. By default it is HttpOnly, SameSite=Lax and for the whole site. */
export interface Cookie {
  /** Null clears the cookie that has this `path` and `domain`. */
  readonly value: string | null;
  /** In seconds. */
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

export function setCookieLines(cookies: Cookies): string[] {
  return Object.entries(cookies).flatMap(([name, given]) => {
    if (given === undefined) return [];
    const cookie = given ?? { value: null };
    assertKnownOptions(`The cookie "${name}"`, cookie, OPTIONS);
    const { value, path = '/', httpOnly = true, sameSite = 'lax', partitioned } = cookie;
    assertOption(
      value === null || isStringList([value]),
      `The cookie "${name}" needs text as its value, or null to clear it`,
    );
    const {
      secure = sameSite === 'none' || partitioned === true || /^__(?:Host|Secure)-/i.test(name),
    } = cookie;
    const content = value === null ? EXPIRED : { value };
    return stringifySetCookie({ ...cookie, name, path, httpOnly, sameSite, secure, ...content });
  });
}
