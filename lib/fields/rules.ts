import type { Member, ObjectRule } from '../description/description.js';
import { isGiven } from '../description/object-shape.js';
import { isByLanguage } from '../errors/by-language.js';
import { issues } from '../errors/field-issues.js';
import { ownDetail } from '../errors/issue.js';
import { assertKnownOptions, assertOption, isStringList } from '../errors/options.js';
import { sealedValues } from '../seal/seal.js';
import { isPlainObject } from '../support/plain.js';
import { untyped } from './field.js';
import type { Rule } from './types.js';

const COUNTS = ['exactlyOne', 'atLeastOne'] as const;

type Given = Partial<
  Rule<never, string> & Record<(typeof COUNTS)[number], readonly string[]> & { sent: boolean }
>;

export function ruleFrom(rule: Given, members: readonly Member[]): ObjectRule {
  const counts = isPlainObject(rule) ? COUNTS.find((key) => key in rule) : undefined;
  assertKnownOptions('A rule', rule, [
    ...(counts ? [counts] : ['fields', 'test', ...COUNTS]),
    ...(counts === 'atLeastOne' ? ['sent'] : []),
    'message',
    'code',
  ]);
  const fields = rule[counts ?? 'fields'];
  assertOption(
    isStringList(fields) && fields.length > 0,
    `A rule needs "${counts ?? 'fields'}", a list of names`,
  );
  const named = fields.map((name) => {
    const member = members.find((one) => one.name === name);
    assertOption(member !== undefined, `A rule names "${name}", which is not declared`);
    return member;
  });
  const usual = counts && issues[counts]([...fields]);
  const { message, code = usual?.code ?? 'rule', sent = false } = rule;
  assertOption(typeof sent === 'boolean', '"sent" must be true or false');
  const isWorded = message !== undefined && isByLanguage(message);
  assertOption(
    isWorded || (usual !== undefined && message === undefined),
    'A rule needs a "message"',
  );
  const test = counts ? counter(counts, named, sent) : untyped(rule.test, 'a rule as its test');
  const described = named.map(({ field }) => field);
  const detail =
    usual && !isWorded
      ? { ...usual, code, notes: { fields: described, usualCode: usual.code } }
      : ownDetail(code, message ?? '', usual?.params);
  return { fields: [...fields], test, counts, seesOnlySent: sent, detail, at: described.at(-1) };
}

function counter(
  counts: ObjectRule['counts'],
  members: readonly Member[],
  sent: boolean,
): ObjectRule['test'] {
  assertOption(new Set(members).size === members.length, 'A rule names one field twice');
  return (seen) => {
    const values = sealedValues(seen) ?? {};
    const { length } = members.filter(({ name, field }) =>
      sent ? values[name] !== undefined : isGiven(field, values[name]),
    );
    return counts === 'exactlyOne' ? length === 1 : length > 0;
  };
}
