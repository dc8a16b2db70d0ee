const UNUSUAL = /[^\w/!$&'()*+,;=:@~.-]|\/\./;
const ESCAPE_OR_UNPRINTABLE = /%([\da-f]{2})?|[^!-~]+|["<>^`{}]/gi;
// Some URL parsers escape "|" and some do not.
const UNRESERVED = /[\w.~|-]/;
const DOT_SEGMENT = /[/\\](?:\.|%2e){1,2}(?:[/\\]|$)/i;

/** The path of a request's target, as it was sent. */
export function pathOf(url: string): string {
  const path = before('?', before('#', url));
  // A proxy may send the whole URL.
  return path.startsWith('/') ? path : `/${path.replace(/^[^/]*\/\/[^/]*\/?/, '')}`;
}

function before(sign: string, text: string): string {
  const end = text.indexOf(sign);
  return end === -1 ? text : text.slice(0, end);
}

export function queryOf(url: string): string | undefined {
  const start = url.indexOf('?');
  if (start === -1) return undefined;
  const fragment = url.indexOf('#');
  return fragment === -1 ? url.slice(start) : url.slice(start, fragment);
}

export function hasDotSegments(path: string): boolean {
  return DOT_SEGMENT.test(path);
}

/**
 * One spelling for all that RFC 3986 calls the same path. A web Request has been through the URL
 * parser already, which also reads a backslash as a slash, so every other adapter does too.
 */
export function normalizedPath(path: string): string {
  if (!UNUSUAL.test(path)) return path;
  const spelled = path.replaceAll('\\', '/').replace(ESCAPE_OR_UNPRINTABLE, canonical);
  return hasDotSegments(spelled) ? withoutDotSegments(spelled) : spelled;
}

/** The same for the literal text of a route's pattern. Constraints are left as they are. */
export function normalizedPattern(pattern: string): string {
  const constraintOrEscape = /\\[^%]|\((?:[^()]|\([^()]*\))*\)|%([\da-f]{2})?/gi;
  return pattern.replace(constraintOrEscape, (found, hex?: string) => {
    if (!found.startsWith('%')) return found;
    // With a backslash, so that it cannot lengthen the name of a parameter.
    return canonical(found, hex).replace(/^\w$/, '\\$&');
  });
}

/** The normalized path below a prefix; undefined if dot segments lead out of it. */
export function pathUnder(prefix: string, rest: string): string | undefined {
  if (prefix === '' || !UNUSUAL.test(prefix + rest)) return normalizedPath(rest);
  const [base, whole] = [normalizedPath(prefix), normalizedPath(prefix + rest)];
  const isInside = !hasDotSegments(prefix) && whole.startsWith(`${base}/`);
  return isInside ? whole.slice(base.length) : undefined;
}

function canonical(found: string, hex: string | undefined): string {
  if (hex === undefined) return encodeURIComponent(found.toWellFormed());
  const character = String.fromCharCode(parseInt(hex, 16));
  return UNRESERVED.test(character) ? character : found.toUpperCase();
}

function withoutDotSegments(path: string): string {
  const segments = path.split('/').slice(1);
  const kept: string[] = [];
  for (const [index, segment] of segments.entries()) {
    if (segment === '..') kept.pop();
    if (segment !== '.' && segment !== '..') kept.push(segment);
    else if (index === segments.length - 1) kept.push('');
  }
  return `/${kept.join('/')}`;
}
