import { once } from '../../support/bounded-cache.js';
import { imitatesAscii, isDomain } from './domain.js';

/** A kind of string that is checked and then kept as it was sent. */
export interface StringFormat {
  readonly name: 'email' | 'url' | 'uuid' | 'ip' | 'ipv4' | 'ipv6' | 'duration';
  /** Completes "must be ...". */
  readonly expected: string;
  readonly example?: string;
  readonly test: (text: string) => boolean;
  /** JSON Schema keywords that say the same, or as much of it as they can. */
  readonly keywords: Readonly<Record<string, unknown>>;
  readonly protocols?: readonly string[];
  /** For an e-mail address: whether it may have other letters than ASCII's. */
  readonly isInternational?: boolean;
}

export const LONGEST_EMAIL = 254;

const LONGEST_IPV6 = 45;

// Each is made on first use, so that a bundler can leave out those that are not.

export const emailFormat = /* @__PURE__ */ once((): StringFormat => {
  const atom = "[\\w!#$%&'*+/=?^`{|}~-]+";
  const label = '[A-Za-z0-9]+(?:-+[A-Za-z0-9]+)*';
  const pattern = new RegExp(`^${atom}(?:\\.${atom})*@${label}(?:\\.(?!\\d+$)${label})+$`);
  return {
    name: 'email',
    expected: 'an e-mail address, as name@domain.tld',
    test: (text) => text.length <= LONGEST_EMAIL && pattern.test(text),
    keywords: { format: 'email', maxLength: LONGEST_EMAIL },
  };
});

export const internationalEmailFormat = /* @__PURE__ */ once((): StringFormat => {
  const ascii = emailFormat();
  const letter = /(?!\p{Default_Ignorable_Code_Point})[\p{L}\p{M}\p{Nd}]/gu;
  const isInternational = (text: string): boolean => {
    const at = text.lastIndexOf('@');
    // Letters of any script may stand wherever ASCII's may.
    const asAscii = `${text.slice(0, at).replace(letter, 'a')}@a.b`;
    const isWord = at > 0 && !/^\p{M}/u.test(text) && !imitatesAscii(text);
    return isWord && ascii.test(asAscii) && isDomain(text.slice(at + 1));
  };
  return {
    ...ascii,
    test: (text) => ascii.test(text) || (text.length <= LONGEST_EMAIL && isInternational(text)),
    keywords: { ...ascii.keywords, format: 'idn-email' },
    isInternational: true,
  };
});

export const uuidFormat = /* @__PURE__ */ once((): StringFormat => {
  const pattern = /^[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}$/;
  // The same with no counted repeats, which V8 runs three times as fast.
  const unrolled = new RegExp(
    `^${[8, 4, 4, 4, 12].map((count) => '[0-9a-fA-F]'.repeat(count)).join('-')}$`,
  );
  return {
    name: 'uuid',
    expected: 'a UUID, as hexadecimal digits in groups of 8-4-4-4-12',
    test: (text) => unrolled.test(text),
    keywords: { format: 'uuid', pattern: pattern.source },
  };
});

export const durationFormat = /* @__PURE__ */ once((): StringFormat => {
  const days = String.raw`(?:\d+Y)?(?:\d+M)?(?:\d+D)?`;
  const time = String.raw`T(?=\d)(?:\d+H)?(?:\d+M)?(?:\d+(?:[.,]\d+)?S)?`;
  const pattern = new RegExp(String.raw`^P(?!$)(?:\d+W|${days}(?:${time})?)$`);
  return {
    name: 'duration',
    expected: 'an ISO 8601 duration, as PnYnMnDTnHnMnS or PnW',
    test: (text) => pattern.test(text),
    // JSON Schema's "duration" format is narrower than ISO 8601: it has no fractions of a second.
    keywords: { pattern: pattern.source },
  };
});

export const ipv4Format = /* @__PURE__ */ once((): StringFormat => {
  const octet = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
  const pattern = new RegExp(String.raw`^(?:${octet}\.){3}${octet}$`);
  return {
    name: 'ipv4',
    expected: 'an IPv4 address, as four numbers from 0 to 255 joined by dots',
    test: (text) => pattern.test(text),
    keywords: { format: 'ipv4' },
  };
});

export const ipv6Format = /* @__PURE__ */ once((): StringFormat => {
  const hextets = String.raw`(?:[\da-fA-F]{1,4}(?::[\da-fA-F]{1,4})*)?`;
  const grammar = new RegExp(`^${hextets}(?:::${hextets})?$`);
  return {
    name: 'ipv6',
    expected: 'an IPv6 address, without brackets or a zone',
    test: (text) => isIpv6(text, grammar),
    keywords: { format: 'ipv6' },
  };
});

export const ipFormat = /* @__PURE__ */ once((): StringFormat => {
  const [v4, v6] = [ipv4Format(), ipv6Format()];
  return {
    name: 'ip',
    expected: 'an IPv4 or IPv6 address',
    test: (text) => v4.test(text) || v6.test(text),
    keywords: { anyOf: [v4.keywords, v6.keywords] },
  };
});

function isIpv6(text: string, grammar: RegExp): boolean {
  if (text.length > LONGEST_IPV6) return false;
  const tailStart = text.includes('.') ? text.lastIndexOf(':') + 1 : 0;
  const hex = ipv4Format().test(text.slice(tailStart)) ? `${text.slice(0, tailStart)}0:0` : text;
  if (!grammar.test(hex)) return false;
  let groups = 0;
  for (let at = 0; at < hex.length; at++) {
    if (hex[at] !== ':' && (at === 0 || hex[at - 1] === ':')) groups++;
  }
  return hex.includes('::') ? groups < 8 : groups === 8;
}
