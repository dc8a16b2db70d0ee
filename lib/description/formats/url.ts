import { isDomain } from './domain.js';
import type { StringFormat } from './strings.js';

const SCHEMES_WITH_HOSTS = ['http', 'https', 'ws', 'wss', 'ftp'];

// The URL parser would strip or rewrite these, and so check another address than the one we keep.
const REWRITTEN = /[\s\\\p{Cc}\p{Cs}]/u;

// Encoding an international host name takes quadratic time.
const LONGEST_AUTHORITY = 1024;

// What most URLs look like after "://". The URL parser takes all of these, at ten times the cost.
const PLAIN_ADDRESS = /(?:[a-z\d]+[.-])*[a-z][a-z\d]*(?::\d{1,4})?(?:[/?#][!-[\]-~]*)?$/;

export function urlFormat(protocols: readonly string[]): StringFormat {
  const starts = protocols.map((protocol) => {
    const anyCase = protocol.replace(/[a-z]|[.+]/g, (sign) =>
      /[a-z]/.test(sign) ? `[${sign}${sign.toUpperCase()}]` : `\\${sign}`,
    );
    return SCHEMES_WITH_HOSTS.includes(protocol) ? `${anyCase}://[^/]` : `${anyCase}:.`;
  });
  const start = new RegExp(`^(?:${starts.join('|')})`);
  const withHosts = protocols.filter((protocol) => SCHEMES_WITH_HOSTS.includes(protocol));
  const plain = new RegExp(`^(?:${withHosts.join('|') || '(?!)'})://${PLAIN_ADDRESS.source}`);
  const tooLong = new RegExp(`^[^/]*//[^/?#]{${LONGEST_AUTHORITY}}`);
  return {
    name: 'url',
    example: `${protocols.at(-1) ?? ''}://example.com`,
    expected: `a whole URL with the protocol ${protocols.join(' or ')}`,
    test: (text) =>
      (text.length < LONGEST_AUTHORITY && plain.test(text)) ||
      (start.test(text) && !REWRITTEN.test(text) && !tooLong.test(text) && parses(text)),
    keywords: { format: 'uri', pattern: start.source },
    protocols,
  };
}

/** The same URLs, with a domain name as their host. */
export function withDomain(format: StringFormat): StringFormat {
  const hostOf = (url: string): string =>
    (/^[^:]*:\/\/([^/?#]*)/.exec(url)?.[1] ?? '').replace(/^.*@/, '').replace(/:\d+$/, '');
  return {
    ...format,
    expected: `${format.expected} and a domain name, such as example.com`,
    test: (text) => format.test(text) && isDomain(hostOf(text)),
  };
}

/** Not URL.canParse, which in Node 20 misreads Latin-1 text once it has been optimised. */
function parses(text: string): boolean {
  try {
    return new URL(text).protocol !== '';
  } catch {
    return false;
  }
}
