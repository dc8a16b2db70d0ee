import type { Description } from '../description/description.js';
import { isForeign, traitsOf } from '../description/kinds.js';
import { alternativesOf, holdsFile, nestingOf } from '../description/walk.js';
import { InputError } from '../errors/input-error.js';
import { isMarkedData, plainValue } from '../parsers/annotated.js';
import { isUnread, textOfUpload } from '../parsers/files.js';
import { parseJson } from '../parsers/json/parse.js';
import type { Limits } from '../parsers/limits.js';
import type { Tree } from '../parsers/tree.js';
import { once } from '../support/bounded-cache.js';
import { isFile } from '../support/built-ins.js';
import { isFailed, type Validator } from './context.js';

/** OpenAPI clients send JSON text for a value that they cannot spell in a parameter or a part. */
export function takesJsonText(field: Description): boolean {
  return ['flat', 'nested'].includes(nestingOf(field)) || alternativesOf(field).some(isForeign);
}

/** Reads a value as JSON, if it is that and `read` refuses it. */
export function orJsonText(
  field: Description,
  validate: Validator,
  prepareForJson: () => Validator,
): Validator {
  const validateJson = once(prepareForJson);
  // Any text is a valid list of one, so a field that OpenAPI publishes as JSON tries JSON first.
  const prefersJson = nestingOf(field) === 'nested';
  const takesFile = alternativesOf(field).some(
    (shape) => traitsOf(shape).takesFile || (shape.kind === 'list' && holdsFile(shape.item)),
  );
  return (given, context) => {
    if (isMarkedData(given)) return validate(given, context);
    const sent = takesFile ? given : (textOfPart(given, context.limits) ?? given);
    const mark = context.issues.length;
    const early = prefersJson ? jsonIn(plainValue(sent), context.limits) : undefined;
    const preferred = early && context.attempt(validateJson(), early.data);
    if (early && !context.rollBackIssues(mark)) return preferred;
    const value = validate(sent, context);
    if (!isFailed(value)) return value;
    const parsed = prefersJson ? early : jsonIn(plainValue(sent), context.limits);
    if (parsed === undefined) return value;
    context.rollBackIssues(mark);
    return validateJson()(parsed.data, context);
  };
}

/** A browser can send a JSON part only as a file. */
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
