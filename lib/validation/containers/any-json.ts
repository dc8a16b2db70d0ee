import type { Values } from '../../description/description.js';
import { issues } from '../../errors/field-issues.js';
import { requestErrors } from '../../errors/request-errors.js';
import { plainValue } from '../../parsers/annotated.js';
import { isList, isPlainObject, put, type PlainObject } from '../../support/plain.js';
import { keyed } from '../pending.js';
import { FAILED, isFailed, type Validator, type ValidationContext } from '../context.js';
import { faithfulNumber } from '../scalars/numbers.js';

export interface Copier {
  /** For anything that is no string, number, list or plain object. */
  leaf(value: unknown, context: ValidationContext): unknown;
  newObject(): PlainObject;
  finish(container: object): unknown;
  /** In place of the limit that holds for input. */
  assertDepth?(depth: number): void;
}

export const AS_JSON: Copier = {
  leaf: (value, context) =>
    value === null || typeof value === 'boolean'
      ? value
      : context.fail(issues.type({ name: 'json', expected: 'JSON data' })),
  newObject: () => ({}),
  finish: Object.freeze,
};

export const validateAnyJson: Validator = (value, context) => copyData(value, context, AS_JSON);

/** Copies data of an open shape, refusing the strings and numbers that no field would take. */
export function copyData(
  sent: unknown,
  context: ValidationContext,
  copier: Copier,
  depth = 1,
): unknown {
  const value = plainValue(sent);
  if (typeof value === 'string') {
    return value.isWellFormed() ? value : context.fail(issues.unicode());
  }
  if (typeof value === 'number') return faithfulNumber(sent) ?? context.fail(issues.rounded());
  if (!isList(value) && !isPlainObject(value)) return copier.leaf(value, context);
  // Values from the server have not been through a parser, and may be cyclic.
  if (copier.assertDepth) copier.assertDepth(depth);
  else if (depth > context.limits.depth * 2) {
    throw requestErrors.limit('depth', context.limits.depth);
  }
  const start = context.issues.length;
  const copy = isList(value)
    ? copyItems(value, context, copier, depth + 1)
    : copyMembers(value, context, copier, depth + 1);
  return context.issues.length > start ? FAILED : copier.finish(copy);
}

function copyItems(
  items: readonly unknown[],
  context: ValidationContext,
  copier: Copier,
  depth: number,
): object {
  const copy: unknown[] = [];
  for (let index = 0; index < items.length; index++) {
    const mark = context.issues.length;
    const item = keyed(copyData(items[index], context, copier, depth), index, mark, context);
    if (isFailed(item) && context.isFull) break;
    copy.push(item);
  }
  return copy;
}

function copyMembers(
  members: Values,
  context: ValidationContext,
  copier: Copier,
  depth: number,
): object {
  const copy = copier.newObject();
  for (const key of Object.keys(members)) {
    const mark = context.issues.length;
    const sent = key.isWellFormed() ? members[key] : key;
    const member = keyed(copyData(sent, context, copier, depth), key, mark, context);
    if (isFailed(member) && context.isFull) break;
    put(copy, key, member);
  }
  return copy;
}
