import { requestErrors } from '../errors/request-errors.js';
import { boundedCache, interned } from '../support/bounded-cache.js';

export interface ContentType {
  /** In lower case and without parameters. Empty if there was none; else perhaps NOT_A_MEDIA_TYPE. */
  readonly mediaType: string;
  /** By lower-case name. */
  readonly parameters: ReadonlyMap<string, string>;
  /** A parameter was unreadable, or given two values. */
  readonly malformed: boolean;
}

/** No parser or range matches it. */
export const NOT_A_MEDIA_TYPE = 'not a media type';

const TOKEN = "[\\w!#$%&'*+.^`|~-]+";
const MEDIA_TYPE = new RegExp(`^${TOKEN}/${TOKEN}$`);
const QUOTED_OR_NEXT_TYPE = new RegExp(String.raw`"(?:[^"\\]|\\.?)*"?|,(?=[ \t]*${TOKEN}/)`, 'g');
const PARAMETER = /;[ \t]*([^\s;="]+)[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"[ \t]*|([^;"]*))/y;
// The MIME Sniffing Standard skips a parameter that has no "=".
const NO_PARAMETER = /;[^;=]*(?=;|$)/y;

/** Repeated headers are joined with commas. Undefined if they differ. */
function soleType(header: string): string | undefined {
  if (!header.includes(',')) return header;
  const types = new Set<string>();
  let start = 0;
  for (const { 0: found, index } of header.matchAll(QUOTED_OR_NEXT_TYPE)) {
    if (found !== ',') continue;
    types.add(header.slice(start, index).trim());
    start = index + 1;
  }
  const [type, other] = types.add(header.slice(start).trim());
  return other === undefined ? type : undefined;
}

const cached = boundedCache(200, (given): ContentType => {
  const header = soleType(given) ?? NOT_A_MEDIA_TYPE;
  const semicolon = header.indexOf(';');
  let at = semicolon === -1 ? header.length : semicolon;
  const named = header.slice(0, at).trim().toLowerCase();
  const mediaType = named === '' || MEDIA_TYPE.test(named) ? interned(named) : NOT_A_MEDIA_TYPE;
  const parameters = new Map<string, string>();
  let malformed = false;
  for (;;) {
    for (NO_PARAMETER.lastIndex = at; NO_PARAMETER.test(header);) at = NO_PARAMETER.lastIndex;
    PARAMETER.lastIndex = at;
    const [whole, name = '', inQuotes, bare = ''] = PARAMETER.exec(header) ?? [];
    if (whole === undefined) break;
    at += whole.length;
    const value = inQuotes?.replace(/\\(.)/g, '$1') ?? bare.trim();
    const earlier = parameters.get(name.toLowerCase());
    if (earlier === undefined) parameters.set(name.toLowerCase(), value);
    else malformed ||= earlier.toLowerCase() !== value.toLowerCase();
  }
  malformed ||= header.slice(at).trim() !== '';
  return { mediaType, parameters, malformed };
});

const NONE = cached('');
let lastHeader = '';
let last = NONE;

/** Most requests have the type of the one before, which is quicker to compare than to hash. */
export function parseContentType(header: string): ContentType {
  if (header === '') return NONE;
  if (header !== lastHeader) [last, lastHeader] = [cached(header), header];
  return last;
}

/** A charset or boundary is never guessed from a header that could be read in two ways. */
export function parameterOf(type: ContentType, name: string): string | undefined {
  if (type.malformed) {
    throw requestErrors.syntax('Content-Type', 'a parameter is unreadable or has two values');
  }
  return type.parameters.size === 0 ? undefined : type.parameters.get(name);
}
