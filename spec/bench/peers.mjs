// The same rules as workloads/specs.mjs in each library, with unknown keys refused.
// Each validator gives the value, or a list of messages.
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { type } from 'arktype';
import * as t from 'io-ts';
import { Compile } from 'typebox/compile';
import * as v from 'valibot';
import { z } from 'zod';

const PLANS = ['free', 'pro', 'team'];
const CURRENCIES = ['EUR', 'USD', 'GBP'];

/** Builds both schemas from one library's words for each rule. */
function schemasFrom({ text, integer, number, boolean, email, uuid, oneOf, object, list }) {
  const name = text(1, 100);
  const line = object({
    sku: text(1, 32),
    title: text(1, 200),
    quantity: integer(1, 999),
    price: number(0),
    gift: boolean,
  });
  return {
    signup: object({
      name,
      email,
      password: text(8, 200),
      age: integer(13, 130),
      plan: oneOf(PLANS),
      newsletter: boolean,
      bio: text(0, 1000),
    }),
    order: object({
      id: uuid,
      currency: oneOf(CURRENCIES),
      customer: object({ name, email }),
      lines: list(line),
    }),
  };
}

function validators(schemas, prepare) {
  return { signup: prepare(schemas.signup), order: prepare(schemas.order) };
}

export const jsonSchemas = schemasFrom({
  text: (minLength, maxLength) => ({ type: 'string', ...(minLength && { minLength }), maxLength }),
  integer: (minimum, maximum) => ({ type: 'integer', minimum, maximum }),
  number: (minimum) => ({ type: 'number', minimum }),
  boolean: { type: 'boolean' },
  email: { type: 'string', format: 'email' },
  uuid: { type: 'string', format: 'uuid' },
  oneOf: (options) => ({ enum: options }),
  object: (properties) => ({
    type: 'object',
    properties,
    required: Object.keys(properties),
    additionalProperties: false,
  }),
  list: (items) => ({ type: 'array', items, minItems: 1 }),
});

const ajvWith = (options) =>
  validators(jsonSchemas, (schema) => {
    const check = addFormats(new Ajv({ allErrors: true, ...options })).compile(schema);
    return (data) => (check(data) ? data : check.errors.map(({ message }) => message));
  });

export const ajv = ajvWith({});
export const coercingAjv = ajvWith({ coerceTypes: 'array' });

export const typebox = validators(jsonSchemas, (schema) => {
  const compiled = Compile(schema);
  return (data) =>
    compiled.Check(data) ? data : compiled.Errors(data).map(({ message }) => message);
});

export const arktype = validators(
  schemasFrom({
    text: (min, max) => type.string.atLeastLength(min).atMostLength(max),
    integer: (min, max) => type('number.integer').atLeast(min).atMost(max),
    number: (min) => type.number.atLeast(min),
    boolean: 'boolean',
    email: 'string.email',
    uuid: 'string.uuid',
    oneOf: (options) => type.enumerated(...options),
    object: (members) => type({ '+': 'reject', ...members }),
    list: (item) => item.array().atLeastLength(1),
  }),
  (schema) => (data) => {
    const result = schema(data);
    return result instanceof type.errors
      ? Array.from(result.issues, ({ message }) => message)
      : result;
  },
);

export const zod = validators(
  schemasFrom({
    text: (min, max) => z.string().min(min).max(max),
    integer: (min, max) => z.int().min(min).max(max),
    number: (min) => z.number().min(min),
    boolean: z.boolean(),
    email: z.email(),
    uuid: z.uuid(),
    oneOf: z.enum,
    object: z.strictObject,
    list: (item) => z.array(item).min(1),
  }),
  (schema) => (data) => {
    const result = schema.safeParse(data);
    return result.success ? result.data : result.error.issues.map(({ message }) => message);
  },
);

export const valibot = validators(
  schemasFrom({
    text: (min, max) => v.pipe(v.string(), v.minLength(min), v.maxLength(max)),
    integer: (min, max) => v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max)),
    number: (min) => v.pipe(v.number(), v.minValue(min)),
    boolean: v.boolean(),
    email: v.pipe(v.string(), v.email()),
    uuid: v.pipe(v.string(), v.uuid()),
    oneOf: v.picklist,
    object: v.strictObject,
    list: (item) => v.pipe(v.array(item), v.minLength(1)),
  }),
  (schema) => (data) => {
    const result = v.safeParse(schema, data);
    return result.success ? result.output : result.issues.map(({ message }) => message);
  },
);

const matching = (pattern) => t.refinement(t.string, (text) => pattern.test(text));

export const ioTs = validators(
  schemasFrom({
    text: (min, max) => t.refinement(t.string, ({ length }) => length >= min && length <= max),
    integer: (min, max) =>
      t.refinement(t.number, (n) => Number.isInteger(n) && n >= min && n <= max),
    number: (min) => t.refinement(t.number, (n) => n >= min),
    boolean: t.boolean,
    email: matching(v.EMAIL_REGEX),
    uuid: matching(v.UUID_REGEX),
    oneOf: (options) => t.keyof(Object.fromEntries(options.map((option) => [option, null]))),
    // io-ts has no codec that refuses unknown keys.
    object: (members) => {
      const count = Object.keys(members).length;
      const noOthers = t.refinement(t.UnknownRecord, (data) => Object.keys(data).length === count);
      return t.intersection([t.type(members), noOthers]);
    },
    list: (item) => t.refinement(t.array(item), ({ length }) => length > 0),
  }),
  (codec) => (data) => {
    const result = codec.decode(data);
    return result.right ?? result.left.map(({ context }) => context.at(-1).key);
  },
);
