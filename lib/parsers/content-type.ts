import { refusals } from '../errors/request-faults.js';
import { boundedCache, interned } from '../support/bounded-cache.js';

export interface ContentType {
  /** In lower case and without parameters; empty if there was none. */
  readonly mediaType: string;
  /** By lower-case name. */
  readonly parameters: ReadonlyMap<string, string>;
  /** A parameter was unreadable, or given two values. */
  readonly malformed: boolean;
}

const PARAMETER = /[ \t;]*;[ \t]*([^\s;="]+)[ \t]*=[ \t]*(?:"((?:[^"\\]|\\.)*)"|([^;"]*))/y;
const ONLY_SEPARATORS = /^[\s;]*$/;

export const parseContentType = boundedCache(200, (header): ContentType => {
  const semicolon = header.indexOf(';');
  let at = semicolon === -1 ? header.length : semicolon;
  const mediaType = interned(header.slice(0, at).trim().toLowerCase());
  const parameters = new Map<string, string>();
  let malformed = false;
  for (;;) {
    PARAMETER.lastIndex = at;
    const [whole, name = '', inQuotes, bare = ''] = PARAMETER.exec(header) ?? [];
    if (whole === undefined) break;
    at += whole.length;
    const value = inQuotes?.replace(/\\(.)/g, '$1') ?? bare.trim();
    const earlier = parameters.get(name.toLowerCase());
    if (earlier === undefined) parameters.set(name.toLowerCase(), value);
    else malformed ||= earlier.toLowerCase() !== value.toLowerCase();
  }
  malformed ||= !ONLY_SEPARATORS.test(header.slice(at));
  return { mediaType, parameters, malformed };
});

/** A charset or boundary is never guessed from a header that could be read in two ways. */
export function parameterOf(type: ContentType, name: string): string | undefined {
  if (type.malformed) {
    throw refusals.syntax('Content-Type', 'a parameter is unreadable or has two values');
  }
  return type.parameters.size === 0 ? undefined : type.parameters.get(name);
}
