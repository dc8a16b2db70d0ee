import { assertOption } from '../errors/options.js';
import type { Place } from './description.js';

export const NAMED_SOURCES = [
  'body',
  'query',
  'path',
  'header',
  'cookie',
  'env',
  'context',
] as const;
const WHOLE_SOURCES = ['ip', 'user', 'document'] as const;

export type NamedSource = (typeof NAMED_SOURCES)[number];

/** A source, and for most of them optionally the name to look for: `'header:x-api-key'`. */
export type From = NamedSource | `${NamedSource}:${string}` | (typeof WHOLE_SOURCES)[number];

/** The sources that no client can write to. */
export type ServerFrom = 'ip' | 'user' | 'env' | 'context' | `${'env' | 'context'}:${string}`;

export function isServerSource(source: string): source is 'ip' | 'user' | 'env' | 'context' {
  return source === 'ip' || source === 'user' || source === 'env' || source === 'context';
}

export function isBodySource(source: string): boolean {
  return source === 'body' || source === 'document';
}

export function parsePlace(from: unknown): Place {
  const [prefix, ...rest] = String(from).split(':');
  const name = rest.length > 0 ? rest.join(':') : undefined;
  const candidates = name === undefined ? [...NAMED_SOURCES, ...WHOLE_SOURCES] : NAMED_SOURCES;
  const source = candidates.find((candidate) => candidate === prefix);
  assertOption(
    source !== undefined && name !== '' && name !== '__proto__',
    `"${String(from)}" is not a source. Use ${NAMED_SOURCES.join(', ')} ` +
      `(each with an optional ":name"), or ${WHOLE_SOURCES.join(', ')}`,
  );
  return { source, name };
}
