import type { ExactBounds, ScalarShape, ShapeOf } from '../description/description.js';
import { OFFSET, TIME_OF_DAY } from '../description/formats/calendar.js';
import { DECIMAL } from '../description/formats/decimal.js';
import { LOCAL_TIME, RFC_3339 } from '../description/formats/instant.js';
import { FORBIDDEN } from '../description/formats/lines.js';
import { inLocale } from '../description/formats/number-locale.js';
import { LONGEST_EMAIL } from '../description/formats/strings.js';
import { wasRounded } from '../parsers/json/number-literal.js';
import { MOST_BIG_DIGITS } from '../validation/scalars/exact-numbers.js';

export type Schema = Record<string, unknown>;

/** The data that a field takes, or its value as JSON.stringify writes it. */
export type Side = 'input' | 'output';

const SAFE_INTEGER = { minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };

/** For documentation, which would show the least safe integer as each example. */
export const UNBOUNDED = { minimum: -Infinity, maximum: Infinity };

/** Leaves out the keywords that would say nothing. */
export function keywords(schema: Schema): Schema {
  const says = (value: unknown): boolean =>
    value !== undefined && value !== Infinity && value !== -Infinity;
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => says(value)));
}

/** `safe` bounds JSON numbers that have no bounds of their own. */
export function scalarSchema(shape: ScalarShape, side: Side, safe = SAFE_INTEGER): Schema {
  const either = (main: Schema, ...others: (Schema | false | undefined)[]): Schema =>
    side === 'input' && others.some(Boolean) ? { anyOf: [main, ...others.filter(Boolean)] } : main;
  switch (shape.kind) {
    case 'text':
      return keywords({
        type: 'string',
        minLength: shape.min > 0 ? shape.min : undefined,
        maxLength: shape.max,
        pattern: shape.pattern && portablePattern(shape.pattern),
        // As a `pattern`, it would have documentation tools make up noise for their examples.
        not: shape.lines && { pattern: `[${FORBIDDEN[shape.lines]}]` },
      });
    case 'integer':
      return { type: 'integer', ...numberBounds(shape, safe) };
    case 'number':
      return keywords({
        type: 'number',
        minimum: shape.min,
        maximum: shape.max,
        exclusiveMinimum: shape.above,
        exclusiveMaximum: shape.below,
      });
    case 'bigInteger':
      return either(
        { type: 'string', pattern: String.raw`^[+-]?\d{1,${MOST_BIG_DIGITS}}$` },
        { type: 'integer', ...numberBounds(shape, safe) },
      );
    case 'decimal':
      return either(
        { type: 'string', pattern: decimalPattern(shape.scale) },
        {
          type: shape.scale === 0 ? 'integer' : 'number',
          ...numberBounds(shape, safe),
          ...exclusiveBounds(shape),
        },
      );
    case 'boolean':
    case 'checkbox':
      return { type: 'boolean' };
    case 'oneOf': {
      const [type, other] = new Set(shape.options.map((option) => typeof option));
      const oneType = other === undefined && type !== 'object';
      return keywords({ type: oneType ? type : undefined, enum: [...shape.options] });
    }
    case 'string': {
      const pattern = shape.pattern && portablePattern(shape.pattern);
      const longest = shape.format.name === 'email' ? LONGEST_EMAIL : Infinity;
      return {
        type: 'string',
        ...structuredClone(shape.format.keywords),
        ...(shape.max < longest && { maxLength: shape.max }),
        // The format has a pattern of its own.
        ...(pattern !== undefined && { allOf: [{ pattern }] }),
      };
    }
    case 'time':
      // JSON Schema's "time" format asks for an offset.
      return either(
        { type: 'string', pattern: TIME_OF_DAY.source, examples: [shape.min] },
        shape.ignoresOffset && withOffset(TIME_OF_DAY.source),
      );
    case 'date':
      return either(
        { type: 'string', format: 'date' },
        shape.format && { type: 'string', pattern: shape.format.source },
        shape.ignoresOffset && withOffset(shape.format ? '$' : String.raw`^\d{4}-\d\d-\d\d$`),
      );
    case 'dateTime':
      return either(
        { type: 'string', format: 'date-time', pattern: RFC_3339.source },
        shape.zone && { type: 'string', pattern: LOCAL_TIME.source },
        shape.format?.text && { type: 'string', pattern: shape.format.text.pattern.source },
        shape.format?.fromNumber && {
          type: 'number',
          description: `It is ${shape.format.expected}.`,
        },
      );
    case 'file': {
      const [type = 'application/octet-stream', other] = shape.types;
      const isOneType = other === undefined && !type.includes('*');
      return keywords({
        type: 'string',
        format: 'binary',
        contentMediaType: isOneType ? type : undefined,
      });
    }
    case 'anyJson':
      return {};
  }
}

/** In a form or a parameter, where that differs. A number would be written in a way of the client's own. */
export function textSchema(shape: ScalarShape): Schema | undefined {
  if (shape.kind === 'anyJson') return { type: 'string' };
  if ('locale' in shape && shape.locale) {
    return {
      type: 'string',
      examples: [shape.kind === 'integer' ? '1' : inLocale('1.5', shape.locale)],
    };
  }
  return shape.kind === 'bigInteger' || shape.kind === 'decimal'
    ? scalarSchema(shape, 'output')
    : undefined;
}

/** No keyword can bound a number that is written as a string. */
function numberBounds(
  { min, max }: ShapeOf<'integer' | 'bigInteger' | 'decimal'>,
  safe: typeof SAFE_INTEGER,
): Schema {
  return keywords({
    minimum: Math.max(Number(min ?? -Infinity), safe.minimum),
    maximum: Math.min(Number(max ?? Infinity), safe.maximum),
  });
}

/** A bound that a double cannot hold is left out, since a number near it could round onto it. */
function exclusiveBounds({ above, below }: ExactBounds): Schema {
  const [exclusiveMinimum, exclusiveMaximum] = [above, below].map((bound) =>
    bound === undefined || wasRounded(bound, Number(bound)) ? undefined : Number(bound),
  );
  return keywords({ exclusiveMinimum, exclusiveMaximum });
}

function withOffset(pattern: string): Schema {
  return { type: 'string', pattern: pattern.slice(0, -1) + OFFSET.source };
}

function decimalPattern(scale: number | undefined): string {
  if (scale === undefined) return DECIMAL.source;
  return scale === 0 ? String.raw`^[+-]?\d+$` : String.raw`^[+-]?\d+(?:\.\d{1,${scale}})?$`;
}

/** JSON Schema's patterns have no flags, and are read as Unicode patterns. */
export function portablePattern({ source, flags }: RegExp): string | undefined {
  if (flags !== '' && flags !== 'u') return undefined;
  try {
    return new RegExp(source, 'u').source;
  } catch {
    return undefined;
  }
}
