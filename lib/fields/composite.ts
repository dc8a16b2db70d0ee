import type { StandardSchemaV1 } from '@standard-schema/spec';
import { ANY_KEY, describing, type Description } from '../description/description.js';
import { traitsOf } from '../description/kinds.js';
import { derive } from '../description/lazy.js';
import { alternativesOf, hasLazyAlternative, localeOf, transforms } from '../description/walk.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { parseJson } from '../parsers/json/parse.js';
import { isPlainObject, mapValues, type Json } from '../support/plain.js';
import { countRange, type Range } from './bounds.js';
import { describe } from './describe.js';
import { Field, descriptionOf } from './field.js';
import { objectShapeFrom, type ObjectSpecKeys } from './object-spec.js';
import type {
  AnyRule,
  Declared,
  FieldLike,
  InputOf,
  Inputs,
  NoFields,
  TraitsOf,
  ValueOf,
  Values,
} from './types.js';

export interface ListOptions extends Range {
  /** Splits textual values: `','` reads `1,2,3`. */
  readonly separator?: string;
  /** In XML, the list is a wrapper around elements of this name. Other formats ignore it. */
  readonly element?: string;
  /** Refuses an item that equals an earlier one. */
  readonly unique?: boolean;
}

/**
 * A frozen array.
 *
 * @example
 * list(line(), { max: 10, unique: true })
 */
export function list<Item extends FieldLike>(
  item: Item,
  options: ListOptions = {},
): Field<readonly ValueOf<Item>[], readonly InputOf<Item>[]> {
  assertKnownOptions('list()', options, ['min', 'max', 'separator', 'element', 'unique']);
  const { separator, element, unique = false } = options;
  assertOption(typeof unique === 'boolean', 'list(): unique must be true or false');
  for (const option of [separator, element]) {
    const sound = option === undefined || (typeof option === 'string' && option !== '');
    assertOption(sound, 'list(): separator and element must be text that is not empty');
  }
  const range = countRange('list()', options);
  const given = describe(item, "A list's item");
  const inner = separator === undefined ? given : separableBy(separator, given);
  return new Field(describing({ kind: 'list', item: inner, ...range, separator, element, unique }));
}

function separableBy(separator: string, item: Description): Description {
  const check = (own: Description): Description => {
    assertOption(
      !alternativesOf(own).some((shape) => localeOf(shape)?.example.includes(separator)),
      `list(): the separator is also part of a number in that locale; use another, such as ";"`,
    );
    return own;
  };
  return derive(item, check, hasLazyAlternative(item));
}

/** Its name is for the compiler to print, when a field is given in place of these keys. */
export interface FieldsUnderRequiredOrOptional<Required, Optional, Rest = never> extends Pick<
  ObjectSpecKeys,
  'unknown' | 'ignore'
> {
  readonly required?: Required;
  readonly optional?: Optional;
  readonly rules?: readonly AnyRule<NoInfer<Values<Required, Optional>>, string>[];
  /** The field of any further members. With it, the value is frozen and not sealed, as a record's is. */
  readonly rest?: Rest;
}

/** Named, since a declaration file that spells it out does not compile. */
export type AnyMemberOf<Declared> = Declared[keyof Declared];

type WithRest<Declared, Rest> = [Rest] extends [never]
  ? Declared
  : Declared & Readonly<Record<string, Rest | AnyMemberOf<Declared>>>;

/** A class may have a member of its own under that name. */
type FieldIn<Rest> = Extract<Rest, FieldLike>;

/**
 * A nested object, sealed as the SafeInput is. Given a whole spec, it takes only the fields, `rules`,
 * `unknown` and `ignore`, and no field may have `.from()`.
 *
 * @example
 * object({ required: { city: line() }, optional: { street: line() } })
 */
export function object<
  Required extends Declared = NoFields,
  Optional extends Declared = NoFields,
  Rest = never,
>(
  spec: FieldsUnderRequiredOrOptional<Required, Optional, Rest>,
): Field<
  WithRest<Values<NoInfer<Required>, NoInfer<Optional>>, ValueOf<FieldIn<NoInfer<Rest>>>>,
  WithRest<Inputs<NoInfer<Required>, NoInfer<Optional>>, InputOf<FieldIn<NoInfer<Rest>>>>
> {
  const given: unknown = spec;
  assertOption(
    typeof given === 'object' && given !== null,
    'object() needs { required, optional }',
  );
  // An endpoint has keys of its own; a bare map of fields is a slip.
  if (isPlainObject(given) && spec.required === undefined && spec.optional === undefined) {
    assertKnownOptions('object()', spec, [
      'required',
      'optional',
      'unknown',
      'ignore',
      'rules',
      'rest',
    ]);
  }
  const hasRest = spec.rest !== undefined && (isPlainObject(given) || descriptionOf(spec.rest));
  const rest = hasRest ? describe(spec.rest, 'object(): rest') : undefined;
  return new Field(describing(objectShapeFrom(spec, rest)));
}

export interface RecordOptions<Key> extends Range {
  /** What each key must be, such as `text({ max: 40 })` or `oneOf(['en', 'de'])`. */
  readonly key?: Key;
}

/** With listed keys, any of them may be lacking. A branded string is no list of keys. */
type MapOf<Key, Value> = string extends Key
  ? Readonly<Record<string, Value>>
  : [Key] extends [string]
    ? NoFields extends Record<Key, unknown>
      ? Readonly<Record<Key, Value>>
      : Readonly<Partial<Record<Key, Value>>>
    : Readonly<Record<string, Value>>;

function asKey(key: Description): Description {
  assertOption(
    traitsOf(key.shape).isKey && !transforms(key) && !key.nullable && !key.secret,
    'record(): key must be a field of text or whole numbers, and not mapped, nullable or secret',
  );
  return key;
}

/** A frozen map from keys that the sender chooses to one kind of value. `min` and `max` count them. */
export function record<Value extends FieldLike, Key extends FieldLike = Field<string>>(
  value: Value,
  options: RecordOptions<Key> = {},
): Field<
  MapOf<ValueOf<NoInfer<Key>>, ValueOf<Value>>,
  MapOf<ValueOf<NoInfer<Key>>, InputOf<Value>>
> {
  assertKnownOptions('record()', options, ['key', 'min', 'max']);
  const key =
    options.key === undefined ? ANY_KEY : derive(describe(options.key, "A record's key"), asKey);
  const range = countRange('record()', options);
  return new Field(
    describing({ kind: 'record', key, value: describe(value, "A record's value"), ...range }),
  );
}

/**
 * The same fields for a PATCH, to go under `optional`. An absent one is `undefined`, whatever its
 * default, and `null` needs `.nullable()`.
 *
 * @example
 * const patch = { optional: partial({ name: line(), bio: multiline().nullable() }) };
 */
export function partial<Map extends Declared>(fields: Map): PartialFields<Map> {
  assertOption(isPlainObject(fields), 'partial() takes a map of names to fields');
  const defaultValue = { value: undefined, firstStep: 0 };
  const changed = mapValues(
    fields,
    (given, name) =>
      new Field(derive(describe(given, `"${name}"`), (own) => ({ ...own, defaultValue }))),
  );
  // Sound: each is the same field, with undefined as its default.
  return changed as PartialFields<Map>;
}

type PartialFields<Map> = {
  [Name in keyof Map]: Field<
    ValueOf<Map[Name]>,
    InputOf<Map[Name]>,
    Omit<TraitsOf<Map[Name]>, 'absent'> & { absent: [undefined] }
  >;
} & {};

/** JSON inside a text value, or in an upload of type `application/json`. */
export function embeddedJson<Inner extends FieldLike>(inner: Inner): Field<ValueOf<Inner>, string> {
  const described = describe(inner, 'What embeddedJson() is given');
  return new Field(describing({ kind: 'embeddedJson', inner: described, parse: parseJson }));
}

/** Any JSON value, frozen. From a textual format it is the text and nesting that were sent. */
export function anyJson(): Field<Json, Json> {
  return new Field(describing({ kind: 'anyJson' }));
}

/** Gives an io-ts codec or a Standard Schema (Zod, Valibot, ArkType) the modifiers of a field. */
export function field<Schema extends StandardSchemaV1>(
  schema: Schema,
): Field<StandardSchemaV1.InferOutput<Schema>, InputOf<Schema>>;
export function field<Codec extends FieldLike>(codec: Codec): Field<ValueOf<Codec>, InputOf<Codec>>;
export function field(validator: unknown): unknown {
  return new Field(describe(validator, 'What field() is given'));
}
