import fc, { type Arbitrary } from 'fast-check';
import {
  ANY_KEY,
  acceptsNull,
  type Description,
  type Member,
  type ObjectShape,
  type ShapeOf,
} from '../../description/description.js';
import { restOf } from '../../description/object-shape.js';
import { isAboutElement, placeOf } from '../../description/xml.js';
import { membersOf } from '../../seal/members.js';
import {
  filterKeys,
  isList,
  isPlainObject,
  mapValues,
  valuesIn,
  type PlainObject,
} from '../../support/plain.js';
import { blankTest } from '../../validation/blank.js';
import { TYPED, inDialect, modeWith } from '../../validation/mode.js';
import { prepare } from '../../validation/prepare.js';
import {
  Impossible,
  anyOneOf,
  hasForms,
  isPossible,
  isTextual,
  narrowed,
  integerNearBounds,
  type Generate,
  type Generated,
  type Scope,
} from './scope.js';
import { spellsName, type Format } from '../encode/spelling.js';
import { edgyLists, edgyMembers } from './edges.js';
import { anyKey } from './strings.js';

const FEW = 4;
const LONGEST_LIST = 1000;

/** Whether a form would send nothing at all for it. */
export function isEmptyInForm(value: unknown): boolean {
  return (isList(value) || isPlainObject(value)) && valuesIn(value).every(isEmptyInForm);
}

/** In a form, blank inputs stand for a group or row that was left out, or for a cleared value. */
function filledIn(field: Description, values: Generated, scope: Scope): Generated {
  const { unknown, formBlanks } = scope;
  const inForm =
    hasForms(scope) && blankTest(field, modeWith(inDialect(TYPED, 'text'), { unknown }), prepare);
  const inMemory = blankTest(
    field,
    modeWith(TYPED, { unknown, formBlanks, converts: formBlanks }),
    prepare,
  );
  if (!isPossible(values) || !(inForm || inMemory)) return values;
  const isFilled = (value: unknown): boolean =>
    !(inForm && inForm(asSent(value))) && !inMemory?.(value);
  return narrowed(values, isFilled, scope.key, 'a form takes it for one that was left blank');
}

function asSent(value: unknown): unknown {
  if (isList(value)) return value.filter((item) => !isEmptyInForm(item)).map(asSent);
  if (!isPlainObject(value)) return value;
  return mapValues(
    filterKeys(value, (key) => !isEmptyInForm(value[key])),
    asSent,
  );
}

function anyEntry(field: Description, outer: Scope, build: Generate): Generated {
  const scope = { ...outer, key: `${outer.key}[]`, mayVanish: false, inList: true };
  return filledIn(field, build(field, scope), scope);
}

/** A form has no null. In XML, a list of one nil element is a nil list. */
export function carriesNull(scope: Scope, isItem: boolean): boolean {
  return !scope.plain && !hasForms(scope) && !(isItem && isTextual(scope));
}

export function orNull(generated: Generated): Arbitrary<unknown> {
  return isPossible(generated) ? fc.option(generated, { freq: 6 }) : fc.constant(null);
}

export function anyList(shape: ShapeOf<'list'>, scope: Scope, build: Generate): Generated {
  const { max, element } = shape;
  const spellsEmpty =
    !isTextual(scope) || scope.mayVanish || (!hasForms(scope) && element !== undefined);
  const min = Math.max(shape.min, spellsEmpty ? 0 : 1);
  if (min > max) return new Impossible(scope.key, 'these formats cannot spell an empty list here');
  if (scope.formats.includes('xml') && element !== undefined && !spellsName('xml', element)) {
    return new Impossible(scope.key, 'its "element" is not an XML name');
  }
  const item = anyItem(shape, scope, build);
  if (!isPossible(item)) return min === 0 ? fc.constant([]) : item;
  const least = scope.plain ? Math.min(Math.max(min, 1), max) : min;
  const lengths = { minLength: least, maxLength: Math.min(max, least + FEW) };
  if (shape.unique) {
    return fc
      .array(item, { minLength: least * 3, maxLength: lengths.maxLength * 3 })
      .map((items) => distinct(items).slice(0, lengths.maxLength));
  }
  const usual = fc.array(item, lengths);
  const few = scope.edgy ? edgyLists(usual, item, min, max) : usual;
  if (scope.plain || scope.inList || max > LONGEST_LIST || max <= least + FEW) return few;
  const many = fc
    .tuple(item, integerNearBounds(min, max))
    .map(([one, length]) => Array.from({ length }, () => one));
  return anyOneOf(few, few, many);
}

/** Items that differ here may still be read as one, and the field itself then refuses the list. */
function distinct(items: readonly unknown[]): unknown[] {
  return [...new Map(items.map((item) => [fc.stringify(item), item])).values()];
}

function anyItem({ item, separator }: ShapeOf<'list'>, scope: Scope, build: Generate): Generated {
  const key = `${scope.key}[]`;
  const items = anyEntry(item, scope, build);
  if (!isPossible(items) || !isTextual(scope)) return items;
  const { shape } = item;
  const nestsInXml = shape.kind === 'list' && shape.element !== undefined;
  const staysOneItem = (value: unknown): boolean => {
    if (value === null || (isList(value) && scope.formats.includes('xml') && !nestsInXml)) {
      return false;
    }
    if (separator === undefined) return true;
    const scalar =
      typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';
    return scalar ? value !== '' && !String(value).includes(separator) : !isEmptyInForm(value);
  };
  return narrowed(
    items,
    staysOneItem,
    key,
    'these formats cannot spell it as an item of this list',
  );
}

export function anyRecord(shape: ShapeOf<'record'>, scope: Scope, build: Generate): Generated {
  const { key, value, min, max } = shape;
  const values = anyEntry(value, scope, build);
  const ofKeys = { ...scope, key: `${scope.key}{}`, converts: true };
  const given = key === ANY_KEY ? anyKey(scope) : build(key, ofKeys);
  const isName = (name: string): boolean =>
    name !== '__proto__' && scope.formats.every((format) => spellsName(format, name));
  const keys = isPossible(given)
    ? narrowed(given.map(String), isName, scope.key, 'these formats cannot spell its keys')
    : given;
  if (values instanceof Impossible) return min === 0 ? fc.constant({}) : values;
  if (keys instanceof Impossible) return min === 0 ? fc.constant({}) : keys;
  const most = Math.min(max, min + FEW);
  // More than are needed, since some will share a key.
  const entries = fc.array(fc.tuple(keys, values), {
    minLength: min * 3,
    maxLength: min * 3 + most,
  });
  return entries.map((all) => Object.fromEntries([...new Map(all)].slice(0, most)));
}

export function anyObject(shape: ObjectShape, scope: Scope, build: Generate): Generated {
  const declared = anyMembers(shape, () => scope, build);
  if (!shape.rest || scope.plain || declared instanceof Impossible) return declared;
  const rest = anyRecord(restOf(shape), scope, build);
  if (!isPossible(rest)) return declared;
  return fc.tuple(declared, rest).map(([members, others]) => ({
    ...members,
    ...filterKeys(membersOf(others) ?? {}, (key) => !shape.allows(key)),
  }));
}

export function anyMembers(
  { members, rules }: Pick<ObjectShape, 'members' | 'rules'>,
  scopeOf: (member: Member) => Scope,
  build: Generate,
): Arbitrary<PlainObject> | Impossible {
  const entries: Arbitrary<[string, unknown]>[] = [];
  for (const member of members) {
    const scope = scopeOf(member);
    if (!member.required && scope.plain) continue;
    const values = anyMember(member, scope, build);
    if (!isPossible(values) && member.required) return values;
    if (!isPossible(values)) continue;
    const given = member.required ? values : fc.option(values, { nil: undefined, freq: 3 });
    entries.push(given.map((value) => [member.name, value]));
  }
  // By chance alone, one of many fields would seldom be the only one given.
  const choices = rules.flatMap(({ counts, fields }) => {
    const named = counts ? members.filter(({ name }) => fields.includes(name)) : [];
    const cleared = named.filter(({ required }) => counts === 'exactlyOne' && !required);
    const choice = named.flatMap((member) => {
      const values = anyMember(member, scopeOf(member), build);
      const others = cleared.map(({ name }) => [name, undefined] as const);
      return isPossible(values)
        ? values.map((value) => [...others, [member.name, value] as const])
        : [];
    });
    return named.length === fields.length && choice.length > 0 ? anyOneOf(...choice) : [];
  });
  const isEdgy = members.some((member) => scopeOf(member).edgy);
  const sent = isEdgy ? edgyMembers(fc.tuple(...entries), members) : fc.tuple(...entries);
  return fc.tuple(sent, ...choices).map((all) => {
    const data = Object.fromEntries<unknown>(all.flat());
    return filterKeys(data, (name) => data[name] !== undefined);
  });
}

function anyMember(member: Member, outer: Scope, build: Generate): Generated {
  const { name, field, required } = member;
  const key = outer.key === '' ? name : `${outer.key}.${name}`;
  const inXml = placeOf(member);
  const isSpelled = (format: Format): boolean =>
    format === 'xml'
      ? isAboutElement(inXml.name) || spellsName(format, inXml.name)
      : spellsName(format, name, outer.key === '');
  if (!outer.formats.every(isSpelled)) {
    return new Impossible(key, 'these formats cannot spell its name');
  }
  const scope = { ...outer, key, mayVanish: required };
  const built = build(field, scope);
  const values = required ? built : filledIn(field, built, scope);
  if (outer.formats.includes('xml') && (inXml.attribute || isAboutElement(inXml.name))) {
    // Only an element can be nil.
    const isThere = (value: unknown): boolean => value !== null;
    return isPossible(values) ? narrowed(values, isThere, key, 'XML has no null here') : values;
  }
  const addsNull = acceptsNull(member) && !field.nullable && carriesNull(scope, false);
  return addsNull && isPossible(values) ? orNull(values) : values;
}
