import { issues } from '../../errors/field-issues.js';
import { requestErrors } from '../../errors/request-errors.js';
import { plainValue } from '../../parsers/annotated.js';
import { isList, isPlainObject, put, type PlainObject } from '../../support/plain.js';
import { FAILED, isFailed, type ValidationContext, type Validator } from '../context.js';
import { keyed } from '../pending.js';
import { faithfulNumber } from '../scalars/numbers.js';

export interface Copier {
  /** For anything that is no string, number, list or plain object. */
  leaf(value: unknown, context: ValidationContext): unknown;
  newObject(): PlainObject;
  finish(container: object): unknown;
}

const AS_JSON: Copier = {
  leaf: (value, context) =>
    value === null || typeof value === 'boolean' ? value : context.fail(issues.type('JSON data')),
  newObject: () => ({}),
  finish: Object.freeze,
};

export const validateAnyJson: Validator = (value, context) => copyData(value, context, AS_JSON);

/** Copies data of an open shape, refusing the strings and numbers that no field would take. */
export function copyData(sent: unknown, context: ValidationContext, copier: Copier): unknown {
  const copy = (given: unknown, depth: number): unknown => {
    const value = plainValue(given);
    if (typeof value === 'string')
      return value.isWellFormed() ? value : context.fail(issues.unicode());
    if (typeof value === 'number') return faithfulNumber(given) ?? context.fail(issues.rounded());
    if (!isList(value) && !isPlainObject(value)) return copier.leaf(value, context);
    // Values from the server have not been through a parser, and may be cyclic.
    if (depth > context.limits.depth * 2) throw requestErrors.limit('depth', context.limits.depth);
    const start = context.issues.length;
    const container: unknown[] | PlainObject = isList(value) ? [] : copier.newObject();
    for (const key of isList(value) ? value.keys() : Object.keys(value)) {
      const mark = context.issues.length;
      const isBadKey = typeof key === 'string' && !key.isWellFormed();
      const child = keyed(
        copy(isBadKey ? key : Reflect.get(value, key), depth + 1),
        key,
        mark,
        context,
      );
      if (isFailed(child) && context.isFull) break;
      if (Array.isArray(container)) container.push(child);
      else put(container, String(key), child);
    }
    return context.issues.length > start ? FAILED : copier.finish(container);
  };
  return typeof sent === 'string' && sent.isWellFormed() ? sent : copy(sent, 1);
}
