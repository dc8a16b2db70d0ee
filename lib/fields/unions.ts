import { describing, textShape, type Description } from '../description/description.js';
import { derive, lazily } from '../description/lazy.js';
import { objectShape } from '../description/object-shape.js';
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
  const tagged = (name: string, branch: unknown, field?: Description): Description =>
    derive(describe(branch, `The variant "${name}"`), (own) => withTag(own, name, tag, field));
  const byTag = new Map(entries.map(([name, one]) => [name, tagged(name, one, among([name]))]));
  const otherwise = options.otherwise && tagged('otherwise', options.otherwise);
  const field = otherwise ? ANY_TAG : among([...byTag.keys()]);
  const member = { name: tag, field, required: true };
  return new Field(describing({ kind: 'variant', tag: member, branches: byTag, otherwise }));
}

const ANY_TAG = /* @__PURE__ */ describing(textShape(1));

function among(options: readonly string[]): Description {
  return describing({ kind: 'oneOf', options: Object.freeze(options) });
}

/** Adds the tag to a branch's members. Without a field for it, the branch may declare its own. */
function withTag(
  branch: Description,
  label: string,
  name: string,
  given?: Description,
): Description {
  const { shape } = branch;
  assertOption(shape.kind === 'object', `The variant "${label}" must be an object()`);
  assertOption(
    !branch.nullable,
    `The variant "${label}" cannot be nullable; make the variant() so`,
  );
  const declaredAt = shape.names.indexOf(name);
  const field = derive(given ?? shape.members[declaredAt]?.field ?? ANY_TAG, (own) => {
    assertOption(!transforms(own), 'The tag of "otherwise" cannot be mapped');
    return { ...own, defaultValue: undefined };
  });
  const others = shape.members.filter((member) => member.name !== name);
  // Last when mapped, so that .into(Class, 'arguments') gets its arguments as they were declared.
  const position = declaredAt >= 0 ? declaredAt : transforms(branch) ? others.length : 0;
  const members = others.toSpliced(position, 0, { name, field, required: true });
  return { ...branch, shape: objectShape(members, shape) };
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

/** A field that is not defined yet, for recursion. It behaves as that field does. */
export function lazy<Inner extends FieldLike>(
  get: () => Inner,
): Field<ValueOf<Inner>, InputOf<Inner>, TraitsOf<Inner>> {
  assertFunction(get, 'What lazy() is given');
  const description = resolved.get(get) ?? lazily(() => describe(get(), 'What lazy() returns'));
  resolved.set(get, description);
  return new Field(description);
}
