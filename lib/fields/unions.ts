import { describing, type Description, type Member } from '../description/description.js';
import { table } from '../description/table.js';
import { transforms } from '../description/walk.js';
import { assertFunction, assertOption } from '../errors/options.js';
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

/** One of several objects, picked by the value of a tag. The tag is part of the result. */
export function variant<Tag extends string, Branches extends Fields>(
  tag: Tag,
  branches: Branches,
): Field<VariantValue<Tag, Branches>, VariantInput<Tag, Branches>> {
  assertOption(
    typeof tag === 'string' && tag !== '__proto__',
    'variant() needs the name of its tag',
  );
  const entries = isPlainObject(branches) ? Object.entries(branches) : [];
  assertOption(entries.length > 0, 'variant() needs a map of tag values to objects');
  const tagged = new Map(entries.map(([name, branch]) => [name, withTag(branch, tag, name)]));
  const member = tagMember(tag, [...tagged.keys()]);
  return new Field(describing({ kind: 'variant', tag: member, branches: tagged }));
}

function tagMember(name: string, options: readonly string[]): Member {
  const field = describing({ kind: 'oneOf', options: Object.freeze(options) });
  return { name, field, required: true };
}

function withTag(given: unknown, tag: string, name: string): Description {
  const branch = describe(given, `The variant "${name}"`);
  assertOption(branch.shape.kind === 'object', `The variant "${name}" must be an object()`);
  assertOption(!branch.nullable, `The variant "${name}" cannot be nullable; make the variant() so`);
  const { members, ignored, unknown, rules } = branch.shape.table;
  const others = members.filter((member) => member.name !== tag);
  const own = tagMember(tag, [name]);
  // Last when mapped, so that .into(Class, 'arguments') gets its arguments as they were declared.
  const declaredAt = members.findIndex((member) => member.name === tag);
  const position = declaredAt >= 0 ? declaredAt : transforms(branch) ? others.length : 0;
  const tagged = table(others.toSpliced(position, 0, own), ignored, unknown, rules);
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
