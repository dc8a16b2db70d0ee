import {
  describing,
  textShape,
  type Description,
  type Member,
  type ShapeOf,
} from '../description/description.js';
import { table } from '../description/table.js';
import { transforms } from '../description/walk.js';
import { assertFunction, assertKnownOptions, assertOption } from '../errors/options.js';
import { isList, isPlainObject } from '../support/plain.js';
import { describe } from './describe.js';
import { Field } from './field.js';
import type { FieldLike, Fields, Flat, InputOf, TraitsOf, ValueOf } from './types.js';

type Tagged<Tag extends string, Name, Rest> = Flat<
  Readonly<Record<Tag, `${Name & (string | number)}`>> & Rest
>;

/** Makes an editor show the members of the union, not its name. */
type Members<Union> = [Union] extends [unknown] ? Union : never;

type VariantValue<Tag extends string, Branches> = Members<
  {
    [Name in keyof Branches]: TraitsOf<Branches[Name]> extends { mapped: true }
      ? ValueOf<Branches[Name]>
      : Tagged<Tag, Name, ValueOf<Branches[Name]>>;
  }[keyof Branches]
>;

type VariantInput<Tag extends string, Branches> = Members<
  {
    [Name in keyof Branches]: Tagged<Tag, Name, InputOf<Branches[Name]>>;
  }[keyof Branches]
>;

/**
 * The type of a tag that reached `otherwise`. It is a string at run time, and an enum here so that
 * a test for a known tag rules it out.
 */
export declare enum UnknownTag {
  other = 'an unknown tag',
}

type Otherwise<Tag extends string, Name, Rest> = [Rest] extends [never]
  ? never
  : Flat<Readonly<Record<Tag, Name>> & Omit<Rest, Tag>>;

/**
 * One of several objects, picked by the value of a tag. The tag is part of the result. `otherwise`
 * reads an object whose tag is none of these.
 *
 * @example
 * variant('by', { card: object({ required: { token: text() } }), cash: object({}) })
 */
export function variant<
  Tag extends string,
  Branches extends Fields,
  Other extends FieldLike = never,
>(
  tag: Tag,
  branches: Branches,
  options: { readonly otherwise?: Other } = {},
): Field<
  | VariantValue<Tag, Branches>
  | (TraitsOf<Other> extends { mapped: true }
      ? ValueOf<Other>
      : Otherwise<Tag, UnknownTag, ValueOf<Other>>),
  VariantInput<Tag, Branches> | Otherwise<Tag, string, InputOf<Other>>
> {
  assertOption(
    typeof tag === 'string' && tag !== '__proto__',
    'variant() needs the name of its tag',
  );
  assertKnownOptions('variant()', options, ['otherwise']);
  const entries = isPlainObject(branches) ? Object.entries(branches) : [];
  assertOption(entries.length > 0, 'variant() needs a map of tag values to objects');
  const member = (field: Description): Member => ({ name: tag, field, required: true });
  const tagged = new Map(
    entries.map(([name, branch]) => [
      name,
      withTag(objectFor(branch, name), member(among([name]))),
    ]),
  );
  const other =
    options.otherwise === undefined ? undefined : objectFor(options.otherwise, 'otherwise');
  const declared = other?.shape.table.members.find(({ name }) => name === tag)?.field;
  assertOption(!declared || !transforms(declared), 'The tag of "otherwise" cannot be mapped');
  const anyTag = describing(textShape(1));
  return new Field(
    describing({
      kind: 'variant',
      tag: member(other ? anyTag : among([...tagged.keys()])),
      branches: tagged,
      otherwise: other && withTag(other, member({ ...(declared ?? anyTag), fallback: undefined })),
    }),
  );
}

type ObjectField = Description & { readonly shape: ShapeOf<'object'> };

function among(options: readonly string[]): Description {
  return describing({ kind: 'oneOf', options: Object.freeze(options) });
}

function objectFor(given: unknown, name: string): ObjectField {
  const branch = describe(given, `The variant "${name}"`);
  const { shape } = branch;
  assertOption(shape.kind === 'object', `The variant "${name}" must be an object()`);
  assertOption(!branch.nullable, `The variant "${name}" cannot be nullable; make the variant() so`);
  return { ...branch, shape };
}

function withTag(branch: ObjectField, tag: Member): Description {
  const { members, ignored, unknown, rules } = branch.shape.table;
  const others = members.filter(({ name }) => name !== tag.name);
  // Last when mapped, so that .into(Class, 'arguments') gets its arguments as they were declared.
  const declaredAt = members.findIndex(({ name }) => name === tag.name);
  const position = declaredAt >= 0 ? declaredAt : transforms(branch) ? others.length : 0;
  const tagged = table(others.toSpliced(position, 0, tag), ignored, unknown, rules);
  return { ...branch, shape: { kind: 'object', table: tagged } };
}

/** The first alternative that takes the value. Its objects are frozen, and may be probed. */
export function anyOf<const Branches extends readonly FieldLike[]>(
  branches: Branches,
): Field<ValueOf<Branches[number]>, InputOf<Branches[number]>> {
  assertOption(isList(branches) && branches.length > 0, 'anyOf() needs a list of fields');
  const described = branches.map((branch) => describe(branch, 'Each alternative of anyOf()'));
  return new Field(describing({ kind: 'anyOf', branches: described }));
}

/** Keyed by function, so that `lazy(tree)` inside `tree()` leads back to one field. */
const resolved = new WeakMap<object, Description>();

/** A field that is not defined yet, for recursion. */
export function lazy<Inner extends FieldLike>(
  get: () => Inner,
): Field<ValueOf<Inner>, InputOf<Inner>> {
  assertFunction(get, 'What lazy() is given');
  const resolve = (): Description => {
    const description = resolved.get(get) ?? describe(get(), 'What lazy() returns');
    resolved.set(get, description);
    return description;
  };
  let known: Description | undefined;
  return new Field(describing({ kind: 'lazy', resolve: () => (known ??= resolve()) }));
}
