import { isRegExp } from '../support/kinds.js';
import type { Description, Member, Table, TableRule, UnknownKeys } from './description.js';
import { showsSecret } from './walk.js';

export function table(
  members: readonly Member[],
  ignored: Table['ignored'],
  unknown: UnknownKeys | undefined,
  rules: readonly TableRule[],
): Table {
  const names = members.map((member) => member.name);
  const dates = members.filter(({ field }) => isPlainDate(field)).map(({ name }) => name);
  const known = new Set([...names, ...ignored]);
  const patterns = ignored.filter(isRegExp);
  return {
    members,
    names,
    allows: (key) => known.has(key) || patterns.some((pattern) => pattern.test(key)),
    ignored,
    unknown,
    rules,
    sealRules: {
      isSecret: (name) =>
        members.some((member) => member.name === name && showsSecret(member.field)),
      remedy: 'To read it, add it to the "required" or "optional" of the spec.',
      dates: dates.length > 0 ? dates : undefined,
    },
  };
}

/** Whether its value is a Date that none of the user's code has seen. */
export function isPlainDate({ shape, steps }: Description): boolean {
  return shape.kind === 'dateTime' && steps.length === 0;
}

export function isIgnored({ allows, names }: Table, key: string): boolean {
  return allows(key) && !names.includes(key);
}
