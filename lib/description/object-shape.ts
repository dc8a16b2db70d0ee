import type { SealRules } from '../seal/seal.js';
import { isRegExp } from '../support/built-ins.js';
import type { Description, Member, ObjectShape } from './description.js';
import { showsSecret } from './walk.js';

const REMEDY = 'To read it, add it to the "required" or "optional" of the spec.';

type Options = Partial<Pick<ObjectShape, 'ignored' | 'unknown' | 'rules' | 'remedy'>>;

/** Another shape can be given as the options, to make a copy of it with other members. */
export function objectShape(members: readonly Member[], options: Options = {}): ObjectShape {
  const { ignored = [], unknown, rules = [], remedy = REMEDY } = options;
  const names = members.map((member) => member.name);
  const known = new Set([...names, ...ignored]);
  const patterns = ignored.filter(isRegExp);
  const allows = (key: string): boolean =>
    known.has(key) || patterns.some((pattern) => pattern.test(key));
  return { kind: 'object', members, names, allows, ignored, unknown, rules, remedy };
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
