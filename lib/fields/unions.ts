import { describing, textShape, type Description } from '../description/description.js';
import { derive, isLazy, lazily } from '../description/lazy.js';
import { objectShape } from '../description/object-shape.js';
import { transforms } from '../description/walk.js';
import type { Literal } from '../errors/issue.js';
import { synchronous } from '../errors/callbacks.js';
import { assertFunction, assertKnownOptions, assertOption } from '../errors/options.js';
import { isList, isPlainObject } from '../support/plain.js';
import { validateAlone } from '../validation/standalone.js';
import { describe } from './describe.js';
import { Field, descriptionOf } from './field.js';
import type { FieldLike, Fields, Flat, InputOf, TraitsOf, ValueOf } from './types.js';

/** The tag that a branch's name stands for, where tags are of the given type. */
type TagOf<Name, Type> = [Type] extends [string]
  ? `${Name & (string | number)}`
  : `${Name & (string | number)}` extends `${infer Parsed extends number | boolean}`
    ? Parsed
    : never;

type Tagged<Tag extends string, Name, Type, Rest> = Flat<
  Readonly<Record<Tag, TagOf<Name, Type>>> & Rest
>;

/** Makes an editor show the members of the union, not its name. */
type Members<Union> = [Union] extends [unknown] ? Union : never;

type VariantValue<Tag extends string, Branches, Type> = Members<
  {
    [Name in keyof Branches]: TraitsOf<Branches[Name]> extends { mapped: true }
      ? ValueOf<Branches[Name]>
      : Tagged<Tag, Name, Type, ValueOf<Branches[Name]>>;
  }[keyof Branches]
>;

type VariantInput<Tag extends string, Branches, Type> = Members<
  {
    [Name in keyof Branches]: Tagged<Tag, Name, Type, InputOf<Branches[Name]>>;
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
  Type extends string | number | boolean = string,
>(
  tag: Tag,
  branches: Branches,
  options: {
    readonly otherwise?: Other;
    /** `boolean()` or `integer()`, for a tag that is not text. */
    readonly tag?: FieldLike & { readonly _A: Type };
  } = {},
): Field<
  | VariantValue<Tag, Branches, NoInfer<Type>>
  | (TraitsOf<Other> extends { mapped: true }
      ? ValueOf<Other>
      : Otherwise<Tag, [Type] extends [string] ? UnknownTag : NoInfer<Type>, ValueOf<Other>>),
  VariantInput<Tag, Branches, NoInfer<Type>> | Otherwise<Tag, NoInfer<Type>, InputOf<Other>>
> {
  assertOption(
    typeof tag === 'string' && tag !== '__proto__',
    'variant() needs the name of its tag',
  );
  assertKnownOptions('variant()', options, ['otherwise', 'tag']);
  const entries = isPlainObject(branches) ? Object.entries(branches) : [];
  assertOption(entries.length > 0, 'variant() needs a map of tag values to objects');
  const typed = options.tag && describe(options.tag, 'variant(): tag');
  // The tag is read before its branch is known, so what one branch says of it holds for all.
  const declared = declaredTags(tag, [...Object.values(branches), options.otherwise]);
  const xml = typed?.xml ?? declared.find((field) => field.xml)?.xml;
  const label = typed?.label ?? declared.find((field) => field.label)?.label;
  const labels = new Map(
    declared.flatMap(({ shape }) => (shape.kind === 'oneOf' ? [...(shape.labels ?? [])] : [])),
  );
  const among = (values: readonly Literal[]): Description =>
    describing({ kind: 'oneOf', options: Object.freeze(values), labels });
  const tagged = (name: string, branch: unknown, field?: Description): Description =>
    derive(describe(branch, `The variant "${name}"`), (own) => withTag(own, name, tag, xml, field));
  const byTag = new Map(
    entries.map(([name, branch]) => {
      const value = typed ? tagNamed(name, typed) : name;
      const field = { ...among([value]), label, coerce: typed?.coerce ?? false };
      return [value, tagged(name, branch, field)] as const;
    }),
  );
  const otherwise = options.otherwise && tagged('otherwise', options.otherwise, typed);
  const field = typed ?? (otherwise ? ANY_TAG : among([...byTag.keys()]));
  const member = { name: tag, field: { ...field, xml, label }, required: true };
  return new Field(
    describing({ kind: 'variant', tag: member, branches: byTag, otherwise, labels }),
  );
}

const ANY_TAG = /* @__PURE__ */ describing(/* @__PURE__ */ textShape(1));

/** The fields of the branches that declare their tag themselves. */
function declaredTags(tag: string, branches: readonly unknown[]): Description[] {
  return branches.map(descriptionOf).flatMap((branch) => {
    if (!branch || isLazy(branch) || branch.shape.kind !== 'object') return [];
    const field = branch.shape.members.find(({ name }) => name === tag)?.field;
    return field && !isLazy(field) ? field : [];
  });
}

/** The tag that a branch's name spells. */
function tagNamed(name: string, field: Description): number | boolean {
  const { kind } = field.shape;
  assertOption(
    (kind === 'boolean' || kind === 'integer') &&
      !transforms(field) &&
      !field.nullable &&
      !field.defaultValue,
    'variant(): tag must be boolean() or integer(), and not mapped, nullable or with a default',
  );
  const tag = kind === 'boolean' ? name === 'true' : Number(name);
  assertOption(
    String(tag) === name && 'value' in validateAlone(field, tag),
    `The variant "${name}" is not named as a value of its tag`,
  );
  return tag;
}

/** Adds the tag to a branch's members. Without a field for it, the branch may declare its own. */
function withTag(
  branch: Description,
  label: string,
  name: string,
  xml: Description['xml'],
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
    return { ...own, defaultValue: undefined, xml };
  });
  const others = shape.members.filter((member) => member.name !== name);
  // Last when mapped, so that .into(Class, 'arguments') gets its arguments as they were declared.
  const position = declaredAt >= 0 ? declaredAt : transforms(branch) ? others.length : 0;
  const members = others.toSpliced(position, 0, { name, field, required: true });
  return { ...branch, shape: objectShape(members, shape) };
}

/** The first alternative that takes the value. Its objects are frozen, and not sealed. */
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
  const description =
    resolved.get(get) ??
    lazily(() => describe(synchronous(get(), 'The function of lazy()'), 'What lazy() returns'));
  resolved.set(get, description);
  return new Field(description);
}
