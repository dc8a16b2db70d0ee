import type { Shape, ShapeOf } from '../../description/description.js';
import { parseInstant } from '../../description/formats/instant.js';
import { wasRounded, withoutExponent } from '../../parsers/json/number-literal.js';
import { isSafeInput } from '../../seal/seal.js';
import { isDate } from '../../support/built-ins.js';

// Databases' drivers give values in types of their own. These conversions lose nothing that the
// same text would keep as input.

/** The value as the field's validator takes it. One that cannot be converted is given back. */
export function fromDriver(shape: Shape, given: unknown): unknown {
  if (isDate(given)) {
    if (shape.kind === 'date') return dayAtMidnight(given) ?? given;
    if (shape.kind === 'time') return clockOnFirstDay(given) ?? given;
    if (shape.kind === 'dateTime') return given;
  }
  const value = unwrapped(given);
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
    case 'dateTime':
      return asInstant(shape, value) ?? value;
    case 'string':
      return (shape.format.name === 'duration' ? asDuration(value) : undefined) ?? value;
    default:
      return value;
  }
}

/** The single value that an instance such as a Decimal or an ObjectId stands for. */
export function unwrapped(value: unknown): unknown {
  const json = calling('toJSON', value);
  return typeof json === 'object' || json === undefined ? value : json;
}

/** Undefined unless the value has that method. */
function calling(name: 'toJSON' | 'toISOString', value: unknown): unknown {
  if (typeof value !== 'object' || value === null || isSafeInput(value)) return undefined;
  const method: unknown = Reflect.get(value, name);
  return typeof method === 'function' ? Reflect.apply(method, value, []) : undefined;
}

const LITERAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d{1,2})?$/i;

function asNumber(value: unknown): number | undefined {
  if (typeof value !== 'string' && typeof value !== 'bigint') return undefined;
  const literal = String(value);
  if (!LITERAL.test(literal)) return undefined;
  const number = Number(literal);
  // A fraction becomes the nearest double, but nothing may turn into some other whole number.
  return Math.trunc(number) === number && wasRounded(literal, number) ? undefined : number;
}

function asBoolean(value: unknown): boolean | undefined {
  const number =
    typeof value === 'bigint' || value === '0' || value === '1' ? Number(value) : value;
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

/** Prisma gives a time of day as that time on 1 January 1970, in UTC. */
function clockOnFirstDay(date: Date): string | undefined {
  const time = date.getTime();
  return time >= 0 && time < DAY ? date.toISOString().slice(11, -1) : undefined;
}

/** PostgreSQL's text for a `timestamptz`. Before standard time, an offset has seconds. */
const TIMESTAMP = /^(\d{4}-\d\d-\d\d) ([\d:.]+)([+-])(\d\d)(?::(\d\d))?(?::([0-5]\d))?$/;

function asInstant({ format }: ShapeOf<'dateTime'>, value: unknown): Date | undefined {
  if (typeof value !== 'string' && typeof value !== 'bigint') return undefined;
  const time = format?.fromNumber?.(String(value)) ?? timeOfTimestamp(String(value));
  return time === undefined ? undefined : new Date(time);
}

function timeOfTimestamp(text: string): number | undefined {
  const [, day, clock = '', sign = '', hours = '', minutes = '00', seconds = '0'] =
    TIMESTAMP.exec(text) ?? [];
  const time = day && parseInstant(`${day}T${clock}${sign}${hours}:${minutes}`, undefined);
  return typeof time === 'number' ? time - Number(sign + seconds) * 1000 : undefined;
}

/** PostgreSQL's text for an `interval` that has no negative part. */
const INTERVAL =
  /^(?=\d)(?:(\d+) years? ?)?(?:(\d+) mons? ?)?(?:(\d+) days? ?)?(?:(\d+):(\d\d):(\d\d(?:\.\d{1,6})?))?$/;

function asDuration(value: unknown): unknown {
  // pg's interval has no toJSON.
  if (typeof value !== 'string') return isDate(value) ? undefined : calling('toISOString', value);
  const match = INTERVAL.exec(value);
  if (match === null) return undefined;
  const parts = ['Y', 'M', 'D', 'H', 'M', 'S'].map((unit, index) => {
    const count = Number(match[index + 1] ?? 0);
    return count === 0 ? '' : `${count}${unit}`;
  });
  const [days, clock] = [parts.slice(0, 3).join(''), parts.slice(3).join('')];
  return days !== '' && clock === '' ? `P${days}` : `P${days}T${clock || '0S'}`;
}
