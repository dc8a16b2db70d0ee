import type { SealRules } from '../seal/seal.js';
import type { SecretTest } from '../seal/secrets.js';
import { isRegExp } from '../support/built-ins.js';
import { isList } from '../support/plain.js';
import { fieldUnder } from './descent.js';
import {
  ANY_KEY,
  type Description,
  type Member,
  type ObjectShape,
  type ShapeOf,
} from './description.js';
import { childrenOf } from './kinds.js';
import { showsSecret } from './walk.js';

const REMEDY = 'To read it, add it to the "required" or "optional" of the spec.';

type Options = Partial<Pick<ObjectShape, 'ignored' | 'unknown' | 'rules' | 'rest' | 'remedy'>>;

/** Another shape can be given as the options, to make a copy of it with other members. */
export function objectShape(members: readonly Member[], options: Options = {}): ObjectShape {
  const { ignored = [], unknown, rules = [], rest, remedy = REMEDY } = options;
  const names = members.map((member) => member.name);
  const known = new Set([...names, ...ignored]);
  const patterns = ignored.filter(isRegExp);
  const allows = (key: string): boolean =>
    known.has(key) || patterns.some((pattern) => pattern.test(key));
  return { kind: 'object', members, names, allows, ignored, unknown, rules, rest, remedy };
}

/** An object's further members, as a record of their own. */
export function restOf({ rest = ANY_KEY }: ObjectShape): ShapeOf<'record'> {
  return { kind: 'record', key: ANY_KEY, value: rest, min: 0, max: Infinity };
}

/** Whether a member's value counts for `exactlyOne` and `atLeastOne`. */
export function isGiven({ shape }: Description, value: unknown): boolean {
  if (value === false) return shape.kind !== 'checkbox';
  return isList(value) ? value.length > 0 : value !== undefined && value !== null && value !== '';
}

/** Tells the keys of a container whose values show a secret. Undefined if there are none. */
export function secretTestOf(shape: ShapeOf<'object' | 'list' | 'record'>): SecretTest | undefined {
  if (!childrenOf(shape).some(showsSecret)) return undefined;
  return (key) => {
    const field = fieldUnder(shape, key);
    return field !== undefined && showsSecret(field);
  };
}

export function sealRulesOf({ members, remedy }: ObjectShape): SealRules {
  const dates = members.filter(({ field }) => isPlainDate(field)).map(({ name }) => name);
  return {
    isSecret: (name) => members.some((member) => member.name === name && showsSecret(member.field)),
    remedy,
    dates: dates.length > 0 ? dates : undefined,
  };
}

/** Whether its value is a Date that none of the user's code has seen. */
export function isPlainDate({ shape, steps }: Description): boolean {
  return shape.kind === 'dateTime' && steps.length === 0;
}

export function isIgnored({ allows, names }: ObjectShape, key: string): boolean {
  return allows(key) && !names.includes(key);
}
