// Rows of our field, Zod's equivalent, and a value that both take.
import * as t from 'io-ts';
import * as s from 'safe-input';
import { z } from 'zod';

class Box {
  constructor(value) {
    this.value = value;
  }

  open() {
    return this.value;
  }
}

const point = s.object({ required: { x: s.integer(), y: s.integer() } });
const zPoint = z.strictObject({ x: z.int(), y: z.int() });
const POINT = { x: 1, y: 2 };
const isOrdered = ({ x, y }) => x < y;
const isOdd = (n) => n % 2 === 1;
const double = (n) => n * 2;
const fromJson = z.string().transform((text) => JSON.parse(text));

export const TYPES = {
  text: [s.text({ min: 1, max: 100 }), z.string().min(1).max(100), 'Ada Example'],
  'text, pattern': [s.text({ pattern: /^\w+$/ }), z.string().regex(/^\w+$/), 'ada_1'],
  line: [
    s.line({ max: 100 }),
    z
      .string()
      .trim()
      .max(100)
      .regex(/^\P{Cc}*$/u),
    ' Ada Example',
  ],
  multiline: [
    s.multiline(),
    z
      .string()
      .overwrite((text) => text.replace(/\r\n?/g, '\n'))
      .regex(/^[\P{Cc}\n\t]*$/u),
    'Ada\r\nExample',
  ],
  integer: [s.integer({ min: 1 }), z.int().min(1), 42],
  number: [s.number({ min: 0 }), z.number().min(0), 4.25],
  bigInteger: [s.bigInteger(), z.coerce.bigint(), '820000000000000123'],
  decimal: [s.decimal({ scale: 2 }), z.string().regex(/^-?\d+(\.\d{1,2})?$/), '12.50'],
  'decimal, bounds': [
    s.decimal({ min: 1 }),
    z
      .string()
      .regex(/^-?\d+(\.\d+)?$/)
      .refine((text) => text >= 1),
    '12.50',
  ],
  'number, locale': [
    s.number({ locale: 'de' }).coerce(),
    z
      .string()
      .regex(/^-?(\d+|\d{1,3}(\.\d{3})+)(,\d+)?$/)
      .transform((text) => Number(text.replaceAll('.', '').replace(',', '.'))),
    '1.234,5',
  ],
  boolean: [s.boolean(), z.boolean(), true],
  checkbox: [s.checkbox(), z.boolean().default(false), true],
  oneOf: [s.oneOf(['free', 'pro', 'team']), z.enum(['free', 'pro', 'team']), 'pro'],
  email: [s.email(), z.email(), 'ada@example.com'],
  url: [s.url(), z.url(), 'https://example.com/a?b=c'],
  uuid: [s.uuid(), z.uuid(), '3f2b8c1e-9d4a-4c6b-8e7f-0a1b2c3d4e5f'],
  'ip, version 4': [s.ip({ version: 4 }), z.ipv4(), '192.0.2.1'],
  'ip, version 6': [s.ip({ version: 6 }), z.ipv6(), '2001:db8::1'],
  duration: [s.duration(), z.iso.duration(), 'PT1H30M'],
  date: [s.date(), z.iso.date(), '2027-01-05'],
  dateTime: [
    s.dateTime(),
    z.iso.datetime().transform((text) => new Date(text)),
    '2027-01-05T10:00:00Z',
  ],
  'dateTime, unix': [
    s.dateTime({ format: 'unix' }),
    z.number().transform((time) => new Date(time * 1000)),
    1.8e9,
  ],
  'list of dateTime': [
    s.list(s.dateTime()),
    z.array(z.iso.datetime().transform((text) => new Date(text))),
    ['2027-01-05T10:00:00Z'],
  ],
  list: [s.list(s.integer()), z.array(z.int()), [1, 2, 3]],
  'list, unique': [
    s.list(s.integer(), { unique: true }),
    z.array(z.int()).refine((items) => new Set(items).size === items.length),
    [1, 2, 3],
  ],
  object: [point, zPoint, POINT],
  'object, rules': [
    s.object({
      required: { x: s.integer(), y: s.integer() },
      rules: [{ fields: ['x', 'y'], test: isOrdered, message: 'is low' }],
    }),
    zPoint.refine(isOrdered),
    POINT,
  ],
  record: [s.record(s.integer()), z.record(z.string(), z.int()), POINT],
  'record, key': [
    s.record(s.integer(), { key: s.text({ max: 9 }) }),
    z.record(z.string().max(9), z.int()),
    POINT,
  ],
  variant: [
    s.variant('is', { dot: point, none: s.object({}) }),
    z.discriminatedUnion('is', [
      zPoint.extend({ is: z.literal('dot') }),
      z.strictObject({ is: z.literal('none') }),
    ]),
    { is: 'dot', ...POINT },
  ],
  anyOf: [s.anyOf([s.integer(), s.text()]), z.union([z.int(), z.string()]), 'the second'],
  lazy: [s.lazy(() => point), z.lazy(() => zPoint), POINT],
  embeddedJson: [s.embeddedJson(point), fromJson.pipe(zPoint), JSON.stringify(POINT)],
  anyJson: [s.anyJson(), z.json(), { a: [1, 'b'] }],
  'field(Zod schema)': [s.field(zPoint), zPoint, POINT],
  'field(io-ts codec)': [s.field(t.strict({ x: t.Int, y: t.Int })), zPoint, POINT],
};

export const MODIFIERS = {
  'absent and optional': [s.text(), z.string().optional(), undefined],
  '.default()': [s.integer().default(20), z.int().default(20), undefined],
  '.nullable()': [s.text().nullable(), z.string().nullable(), null],
  '.nullify()': [s.text().nullify(), z.string().transform((text) => text || null), ''],
  '.trim()': [s.text().trim(), z.string().trim(), ' Ada '],
  '.coerce()': [s.integer().coerce(), z.coerce.number().int(), '42'],
  '.check()': [s.integer().check(isOdd, 'is even'), z.int().refine(isOdd), 7],
  '.map()': [s.integer().map(double), z.int().transform(double), 7],
  '.into()': [s.integer().into(Box), z.int().transform((n) => new Box(n)), 7],
  '.messages()': [s.integer().messages({ type: 'is odd' }), z.int('is odd'), 7],
  '.secret(), .describe()': [
    s.text().secret().describe('A key.'),
    z.string().describe('A key.'),
    'hunter2',
  ],
};
