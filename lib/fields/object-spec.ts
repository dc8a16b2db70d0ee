import type { Description, Member, ObjectShape, UnknownKeys } from '../description/description.js';
import { isLazy } from '../description/lazy.js';
import { objectShape } from '../description/object-shape.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { isRegExp } from '../support/built-ins.js';
import { isList, isPlainObject } from '../support/plain.js';
import { stateless } from './bounds.js';
import { describe } from './describe.js';
import { ruleFrom } from './rules.js';
import type { AnyRule, Fields, Loose } from './types.js';

export interface UnknownByPlace<Choice = UnknownKeys> {
  readonly body?: Choice;
  readonly query?: Choice;
}

/** The keys that a spec and `object()` have in common. */
export interface ObjectSpecKeys {
  /** The fields that must be sent, by name. */
  readonly required?: Fields;
  /** The fields that are null, or their default, when absent. */
  readonly optional?: Fields;
  /**
   * What to do with undeclared keys, in all places or in each. Default `'reject'`, or what the
   * enclosing object says.
   */
  readonly unknown?: Loose<UnknownKeys> | UnknownByPlace<Loose<UnknownKeys>>;
  /** Names that may be sent, and are left out: `['_csrf', /^utm_/]`. */
  readonly ignore?: readonly (string | RegExp)[];
  /** Tests across fields. */
  readonly rules?: readonly AnyRule<never, string>[];
}

export function objectShapeFrom(
  spec: Omit<ObjectSpecKeys, 'required' | 'optional'> & { required?: unknown; optional?: unknown },
  rest?: Description,
): ObjectShape {
  assertNoGetters(spec);
  const { required = {}, optional = {}, unknown, ignore = [], rules = [] } = spec;
  const members = [...membersFrom(required, true), ...membersFrom(optional, false)];
  const names = members.map((member) => member.name);
  const twice = names.find((name, index) => names.lastIndexOf(name) > index);
  assertOption(twice === undefined, `"${twice ?? ''}" is both required and optional`);
  assertOption(
    isList(ignore) && ignore.every((name) => typeof name === 'string' || isRegExp(name)),
    '"ignore" must be a list of names and regular expressions',
  );
  const ignored = ignore.map((name) => (typeof name === 'string' ? name : stateless(name)));
  const both = names.find((name) => ignored.includes(name));
  assertOption(both === undefined, `"${both ?? ''}" is both declared and ignored`);
  assertOption(isList(rules), '"rules" must be a list');
  const checkedRules = rules.map((rule) => ruleFrom(rule, members));
  return objectShape(members, {
    ignored,
    unknown: unknownKeysIn('body', unknown),
    rules: checkedRules,
    rest,
  });
}

/** Other front controllers ask an endpoint for its inputs through these methods. We never do. */
function assertNoGetters(spec: object): void {
  const getters = { required: 'getRequiredInputs', optional: 'getOptionalInputs' };
  for (const [key, getter] of Object.entries(getters)) {
    assertOption(
      Reflect.get(spec, key) !== undefined || typeof Reflect.get(spec, getter) !== 'function',
      `${getter}() is never called. Declare the fields as a property: ${key} = { ... }`,
    );
  }
}

export function unknownKeysIn(
  place: keyof UnknownByPlace,
  option: ObjectSpecKeys['unknown'],
): UnknownKeys | undefined {
  if (typeof option === 'object') assertKnownOptions('"unknown"', option, ['body', 'query']);
  const given = typeof option === 'object' ? option[place] : option;
  assertOption(isUnknownKeys(given), `"unknown" must be 'reject', 'ignore' or { body, query }`);
  return given;
}

function isUnknownKeys(given: unknown): given is UnknownKeys | undefined {
  return given === undefined || given === 'reject' || given === 'ignore';
}

function membersFrom(fields: unknown, required: boolean): Member[] {
  const key = required ? 'required' : 'optional';
  assertOption(isPlainObject(fields), `"${key}" must be a map of names to fields`);
  return Object.entries(fields).map(([name, given]) => {
    assertOption(name !== '__proto__', 'No field can be named "__proto__"');
    const field = describe(given, `"${name}"`);
    assertOption(
      !required || isLazy(field) || field.defaultValue === undefined,
      `"${name}" is required, so its default would never be used; move it to "optional", where partial() belongs too`,
    );
    return { name, field, required };
  });
}
