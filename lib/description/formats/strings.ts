/** A kind of string that is checked and then kept as it was sent. */
export interface StringFormat {
  readonly name: 'email' | 'url' | 'uuid' | 'ip' | 'ipv4' | 'ipv6' | 'duration';
  /** Completes "must be ...". */
  readonly expected: string;
  readonly test: (text: string) => boolean;
  /** JSON Schema keywords that say the same, or as much of it as they can. */
  readonly keywords: Readonly<Record<string, unknown>>;
  readonly protocols?: readonly string[];
}

const ATOM = "[\\w!#$%&'*+/=?^`{|}~-]+";
const LABEL = '[A-Za-z0-9]+(?:-+[A-Za-z0-9]+)*';
const EMAIL_PATTERN = new RegExp(`^${ATOM}(?:\\.${ATOM})*@${LABEL}(?:\\.(?!\\d+$)${LABEL})+$`);
export const LONGEST_EMAIL = 254;

const UUID_PATTERN = /^[\da-fA-F]{8}(?:-[\da-fA-F]{4}){3}-[\da-fA-F]{12}$/;
// The same with no counted repeats, which V8 runs three times as fast.
const UUID_UNROLLED = new RegExp(
  `^${[8, 4, 4, 4, 12].map((count) => '[0-9a-fA-F]'.repeat(count)).join('-')}$`,
);

const DAYS = String.raw`(?:\d+Y)?(?:\d+M)?(?:\d+D)?`;
const TIME = String.raw`T(?=\d)(?:\d+H)?(?:\d+M)?(?:\d+(?:[.,]\d+)?S)?`;
const DURATION_PATTERN = new RegExp(String.raw`^P(?!$)(?:\d+W|${DAYS}(?:${TIME})?)$`);

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`;
const IPV4_PATTERN = new RegExp(String.raw`^(?:${OCTET}\.){3}${OCTET}$`);
const HEXTETS = String.raw`(?:[\da-fA-F]{1,4}(?::[\da-fA-F]{1,4})*)?`;
const IPV6_GROUPS = new RegExp(`^${HEXTETS}(?:::${HEXTETS})?$`);
const LONGEST_IPV6 = 45;

export const EMAIL: StringFormat = {
  name: 'email',
  expected: 'an e-mail address, as name@domain.tld',
  test: (text) => text.length <= LONGEST_EMAIL && EMAIL_PATTERN.test(text),
  keywords: { format: 'email', maxLength: LONGEST_EMAIL },
};

export const UUID: StringFormat = {
  name: 'uuid',
  expected: 'a UUID, as hexadecimal digits in groups of 8-4-4-4-12',
  test: (text) => UUID_UNROLLED.test(text),
  keywords: { format: 'uuid', pattern: UUID_PATTERN.source },
};

export const DURATION: StringFormat = {
  name: 'duration',
  expected: 'an ISO 8601 duration, as PnYnMnDTnHnMnS or PnW',
  test: (text) => DURATION_PATTERN.test(text),
  // JSON Schema's "duration" format is narrower than ISO 8601: it has no fractions of a second.
  keywords: { pattern: DURATION_PATTERN.source },
};

export const IPV4: StringFormat = {
  name: 'ipv4',
  expected: 'an IPv4 address, as four numbers from 0 to 255 joined by dots',
  test: (text) => IPV4_PATTERN.test(text),
  keywords: { format: 'ipv4' },
};

export const IPV6: StringFormat = {
  name: 'ipv6',
  expected: 'an IPv6 address, without brackets or a zone',
  test: isIpv6,
  keywords: { format: 'ipv6' },
};

export const ANY_IP: StringFormat = {
  name: 'ip',
  expected: 'an IPv4 or IPv6 address',
  test: (text) => IPV4.test(text) || isIpv6(text),
  keywords: { anyOf: [IPV4.keywords, IPV6.keywords] },
};

function isIpv6(text: string): boolean {
  if (text.length > LONGEST_IPV6) return false;
  const tailStart = text.includes('.') ? text.lastIndexOf(':') + 1 : 0;
  const hex = IPV4.test(text.slice(tailStart)) ? `${text.slice(0, tailStart)}0:0` : text;
  if (!IPV6_GROUPS.test(hex)) return false;
  let groups = 0;
  for (let at = 0; at < hex.length; at++) {
    if (hex[at] !== ':' && (at === 0 || hex[at - 1] === ':')) groups++;
  }
  return hex.includes('::') ? groups < 8 : groups === 8;
}
