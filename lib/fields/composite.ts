import type { StandardSchemaV1 } from '@standard-schema/spec';
import { describing } from '../description/description.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { isPlainObject, type Json } from '../support/plain.js';
import { countRange, type Range } from './bounds.js';
import { describe } from './describe.js';
import { Field } from './field.js';
import { tableFrom, type TableSpec } from './table.js';
import type {
  FieldLike,
  Fields,
  InputOf,
  Inputs,
  NoFields,
  Rule,
  ValueOf,
  Values,
} from './types.js';

export interface ListOptions extends Range {
  /** Splits textual values: `','` reads `1,2,3`. */
  readonly separator?: string;
  /** In XML, the list is a wrapper around elements of this name. Other formats pass over it. */
  readonly element?: string;
}

/** A frozen array. */
export function list<Item extends FieldLike>(
  item: Item,
  options: ListOptions = {},
): Field<readonly ValueOf<Item>[], readonly InputOf<Item>[]> {
  assertKnownOptions('list()', options, ['min', 'max', 'separator', 'element']);
  const { separator, element } = options;
  for (const option of [separator, element]) {
    const sound = option === undefined || (typeof option === 'string' && option !== '');
    assertOption(sound, 'list(): separator and element must be text that is not empty');
  }
  const range = countRange('list()', options);
  const inner = describe(item, "A list's item");
  return new Field(describing({ kind: 'list', item: inner, ...range, separator, element }));
}

export interface ObjectSpec<Required, Optional> extends Pick<TableSpec, 'unknown' | 'ignore'> {
  readonly required?: Required;
  readonly optional?: Optional;
  readonly rules?: readonly Rule<NoInfer<Values<Required, Optional>>, string>[];
}

/** A nested object, sealed as the SafeInput is. Any spec can be given. */
export function object<Required extends Fields = NoFields, Optional extends Fields = NoFields>(
  spec: ObjectSpec<Required, Optional>,
): Field<
  Values<NoInfer<Required>, NoInfer<Optional>>,
  Inputs<NoInfer<Required>, NoInfer<Optional>>
> {
  const given: unknown = spec;
  assertOption(
    typeof given === 'object' && given !== null,
    'object() needs { required, optional }',
  );
  // An endpoint has keys of its own; a bare map of fields is a slip.
  if (isPlainObject(given) && spec.required === undefined && spec.optional === undefined) {
    assertKnownOptions('object()', spec, ['required', 'optional', 'unknown', 'ignore', 'rules']);
  }
  return new Field(describing({ kind: 'object', table: tableFrom(spec) }));
}

/** A frozen map from any keys to one kind of value. */
export function record<Value extends FieldLike>(
  value: Value,
): Field<Readonly<Record<string, ValueOf<Value>>>, Readonly<Record<string, InputOf<Value>>>> {
  return new Field(describing({ kind: 'record', value: describe(value, "A record's value") }));
}

/** JSON inside a text value, or in an upload of type `application/json`. */
export function embeddedJson<Inner extends FieldLike>(inner: Inner): Field<ValueOf<Inner>, string> {
  const described = describe(inner, 'What embeddedJson() is given');
  return new Field(describing({ kind: 'embeddedJson', inner: described }));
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
