import type { Member, Table, TableRule, UnknownKeys } from './description.js';
import { showsSecret } from './walk.js';

export function table(
  members: readonly Member[],
  ignored: Iterable<string>,
  unknown: UnknownKeys | undefined,
  rules: readonly TableRule[],
): Table {
  const names = members.map((member) => member.name);
  return {
    members,
    names,
    allowed: new Set([...names, ...ignored]),
    unknown,
    rules,
    sealRules: {
      isSecret: (name) =>
        members.some((member) => member.name === name && showsSecret(member.field)),
      remedy: 'To read it, add it to the "required" or "optional" of the spec.',
    },
    compiled: { uses: 0, typed: undefined, textual: undefined },
  };
}
