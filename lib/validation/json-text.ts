import type { Description } from '../description/description.js';
import { alternativesOf, nestingOf } from '../description/nesting.js';
import { holdsFile, isForeign } from '../description/walk.js';
import { InputError } from '../errors/input-error.js';
import { plainValue } from '../parsers/annotated.js';
import { isUnread, textOfUpload } from '../parsers/files.js';
import { parseJson } from '../parsers/json/parse.js';
import type { Limits } from '../parsers/limits.js';
import type { Tree } from '../parsers/tree.js';
import { once } from '../support/bounded-cache.js';
import { isFile } from '../support/kinds.js';
import { isFailed, type Reader } from './reading.js';

/** OpenAPI clients send JSON text for a value that they cannot spell in a parameter or a part. */
export function takesJsonText(field: Description): boolean {
  return ['flat', 'nested'].includes(nestingOf(field)) || alternativesOf(field).some(isForeign);
}

/** Reads a value as JSON, if it is that and `read` refuses it. */
export function orJsonText(field: Description, read: Reader, prepareForJson: () => Reader): Reader {
  const readJson = once(prepareForJson);
  // One text may also be a list of one list of it, so where OpenAPI asks for JSON, that comes first.
  const prefersJson = nestingOf(field) === 'nested';
  const takesFile = alternativesOf(field).some(
    (shape) =>
      ['file', 'codec', 'schema'].includes(shape.kind) ||
      (shape.kind === 'list' && holdsFile(shape.item)),
  );
  return (given, reading) => {
    const sent = takesFile ? given : (textOfPart(given, reading.limits) ?? given);
    const mark = reading.findings.length;
    const early = prefersJson ? jsonIn(plainValue(sent), reading.limits) : undefined;
    const preferred = early && reading.attempt(readJson(), early.data);
    if (early && !reading.withdraw(mark)) return preferred;
    const value = read(sent, reading);
    if (!isFailed(value)) return value;
    const parsed = prefersJson ? early : jsonIn(plainValue(sent), reading.limits);
    if (parsed === undefined) return value;
    reading.withdraw(mark);
    return readJson()(parsed.data, reading);
  };
}

/** A part can be labelled as JSON only by making it a file. */
function textOfPart(sent: unknown, limits: Limits): string | undefined {
  return isFile(sent) && !isUnread(sent) ? textOfUpload(sent, limits.bytes) : undefined;
}

function jsonIn(sent: unknown, limits: Limits): Tree | undefined {
  try {
    const text = textOfPart(sent, limits) ?? sent;
    return typeof text === 'string' && /^\s*[[{]/.test(text)
      ? parseJson(text, limits.depth)
      : undefined;
  } catch (error) {
    if (error instanceof InputError && error.code !== 'limit') return undefined;
    throw error;
  }
}
