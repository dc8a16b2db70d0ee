import type { Shape, ShapeOf } from '../description/description.js';
import { LOCAL_TIME, RFC_3339 } from '../description/formats/instant.js';
import { DECIMAL, MOST_BIG_DIGITS } from '../validation/scalars/exact-numbers.js';

export type Schema = Record<string, unknown>;

/** The data that a field takes, or its value as JSON.stringify writes it. */
export type Side = 'input' | 'output';

export type ScalarShape = Exclude<
  Shape,
  ShapeOf<
    | 'list'
    | 'object'
    | 'record'
    | 'variant'
    | 'anyOf'
    | 'lazy'
    | 'embeddedJson'
    | 'codec'
    | 'schema'
  >
>;

const SAFE_INTEGER = { minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER };

/** Leaves out the keywords that would say nothing. */
export function keywords(schema: Schema): Schema {
  const says = (value: unknown): boolean =>
    value !== undefined && value !== Infinity && value !== -Infinity;
  return Object.fromEntries(Object.entries(schema).filter(([, value]) => says(value)));
}

export function scalarSchema(shape: ScalarShape, side: Side): Schema {
  const either = (main: Schema, other: Schema | undefined): Schema =>
    other && side === 'input' ? { anyOf: [main, other] } : main;
  switch (shape.kind) {
    case 'text':
      return keywords({
        type: 'string',
        minLength: shape.min > 0 ? shape.min : undefined,
        maxLength: shape.max,
        pattern: shape.pattern && portablePattern(shape.pattern),
      });
    case 'integer':
      return {
        type: 'integer',
        minimum: Math.max(shape.min, SAFE_INTEGER.minimum),
        maximum: Math.min(shape.max, SAFE_INTEGER.maximum),
      };
    case 'number':
      return keywords({ type: 'number', minimum: shape.min, maximum: shape.max });
    case 'bigInteger':
      return either(
        { type: 'string', pattern: String.raw`^[+-]?\d{1,${MOST_BIG_DIGITS}}$` },
        { type: 'integer', ...SAFE_INTEGER },
      );
    case 'decimal':
      return either(
        { type: 'string', pattern: decimalPattern(shape.scale) },
        { type: shape.scale === 0 ? 'integer' : 'number', ...SAFE_INTEGER },
      );
    case 'boolean':
    case 'checkbox':
      return { type: 'boolean' };
    case 'oneOf': {
      const [type, other] = new Set(shape.options.map((option) => typeof option));
      const oneType = other === undefined && type !== 'object';
      return keywords({ type: oneType ? type : undefined, enum: [...shape.options] });
    }
    case 'string':
      return { type: 'string', ...structuredClone(shape.format.keywords) };
    case 'date':
      return either(
        { type: 'string', format: 'date' },
        shape.format && { type: 'string', pattern: shape.format.source },
      );
    case 'dateTime':
      return either(
        { type: 'string', format: 'date-time', pattern: RFC_3339.source },
        shape.zone && { type: 'string', pattern: LOCAL_TIME.source },
      );
    case 'file': {
      const [type = 'application/octet-stream', other] = shape.types;
      const contentMediaType = other === undefined ? type : 'application/octet-stream';
      return { type: 'string', format: 'binary', contentMediaType };
    }
    case 'anyJson':
      return {};
  }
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
