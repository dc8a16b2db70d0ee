import type { Shape } from '../../description/description.js';
import { wasRounded, withoutExponent } from '../../parsers/json/number-literal.js';
import { isSafeInput } from '../../seal/seal.js';
import { isDate } from '../../support/built-ins.js';

// Databases' drivers give values in types of their own. These conversions never round.

/** The value as the field's validator takes it. One that cannot be converted is given back. */
export function fromDriver(shape: Shape, given: unknown): unknown {
  if (shape.kind === 'date' && isDate(given)) return dayAtMidnight(given) ?? given;
  const value = shape.kind === 'dateTime' && isDate(given) ? given : unwrapped(given);
  switch (shape.kind) {
    case 'integer':
    case 'number':
      return asNumber(value) ?? value;
    case 'boolean':
    case 'checkbox':
      return asBoolean(value) ?? value;
    case 'oneOf':
      return (
        [value, asNumber(value), asBoolean(value)].find((one) =>
          shape.options.some((option) => option === one),
        ) ?? value
      );
    case 'bigInteger':
    case 'decimal':
      return typeof value === 'string' || typeof value === 'bigint'
        ? plainDigits(String(value))
        : value;
    default:
      return value;
  }
}

/** The single value that an instance such as a Decimal or an ObjectId stands for. */
export function unwrapped(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || isSafeInput(value)) return value;
  const { toJSON }: { readonly toJSON?: unknown } = value;
  const json: unknown = typeof toJSON === 'function' ? Reflect.apply(toJSON, value, []) : value;
  return typeof json === 'object' || json === undefined ? value : json;
}

const LITERAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d{1,2})?$/i;

function asNumber(value: unknown): number | undefined {
  if (typeof value !== 'string' && typeof value !== 'bigint') return undefined;
  const literal = String(value);
  return LITERAL.test(literal) && !wasRounded(literal, Number(literal))
    ? Number(literal)
    : undefined;
}

function asBoolean(value: unknown): boolean | undefined {
  const number = typeof value === 'bigint' ? Number(value) : value;
  return number === 0 || number === 1 ? number === 1 : undefined;
}

/** With no exponent, and no zeros at the end of its fraction. */
function plainDigits(literal: string): string {
  return LITERAL.test(literal) ? withoutExponent(literal) : literal;
}

/** Some drivers give a day as its midnight in UTC, and some in the machine's own zone. */
function dayAtMidnight(date: Date): string | undefined {
  const time = date.getTime();
  if (time % DAY === 0) return date.toISOString().slice(0, 10);
  // Where the clocks skip midnight, this is the first instant of the day too.
  if (new Date(time).setHours(0, 0, 0, 0) !== time) return undefined;
  const day = new Date(0);
  day.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  return day.toISOString().slice(0, 10);
}

const DAY = 86_400_000;
