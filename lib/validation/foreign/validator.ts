import { issues } from '../../errors/field-issues.js';
import { printable, shorten } from '../../errors/names.js';
import { withoutAnnotations } from '../../parsers/annotated.js';
import { frozenCopy } from '../../seal/copies.js';
import { isList, isPlainObject, own, valuesIn } from '../../support/plain.js';
import { copyData, type Copier } from '../containers/any-json.js';
import { FAILED, isFailed, type ValidationContext, type Validator } from '../context.js';
import type { Mode } from '../mode.js';
import { failOnInvalidValue } from '../steps.js';
import { bareObject, type Foreign, type ForeignIssue } from './contract.js';
import { droppedKeys } from './dropped-keys.js';

export function foreignValidator(validate: Foreign, { unknown }: Mode): Validator {
  return (annotated, context) => {
    const input = copyData(annotated, context, FOR_LIBRARIES);
    if (isFailed(input)) return FAILED;
    let result: ReturnType<Foreign>;
    try {
      result = validate(input);
    } catch (error) {
      return failOnInvalidValue(error, context);
    }
    if ('issues' in result) {
      return report(result.issues, withoutAnnotations(annotated), context);
    }
    const dropped = unknown === 'reject' ? droppedKeys(validate, annotated, result.value) : [];
    for (const path of dropped) {
      context.fail(issues.unexpected(), 'unexpected', [...path]);
      if (context.isFull) break;
    }
    return dropped.length > 0 ? FAILED : frozenCopy(result.value);
  };
}

/** A copy that a library may change, with no NaN to accept and no inherited property to read. */
const FOR_LIBRARIES: Copier = {
  leaf: (leaf) => leaf,
  newObject: bareObject,
  finish: (copy) => copy,
};

function report(found: Iterable<ForeignIssue>, sent: unknown, context: ValidationContext): unknown {
  const seen = new Set<string>();
  for (const { path, message } of found) {
    const place = JSON.stringify(path);
    if (seen.has(place)) continue;
    seen.add(place);
    const value = path.reduce(childAt, sent);
    if (value === undefined) context.fail(issues.required(), 'missing', [...path]);
    else context.fail(issues.foreign(withoutValue(message, value)), 'invalid', [...path]);
    if (context.isFull) break;
  }
  return seen.size > 0 ? FAILED : context.fail(issues.foreign());
}

function childAt(parent: unknown, key: string | number): unknown {
  if (isList(parent)) return parent[Number(key)];
  return isPlainObject(parent) ? own(parent, String(key)) : undefined;
}

/** Valibot and ArkType quote the value in their messages, and ours never do. */
function withoutValue(message: string, value: unknown): string {
  const [head = ''] = message.split(/ \(was | but received |: Received |\) must be\.\.\./, 1);
  return repeats(head, value) ? 'is not valid' : printable(shorten(head, 200));
}

const SHORTEST_TELLING_VALUE = 4;

function repeats(message: string, value: unknown): boolean {
  if (typeof value === 'string' || typeof value === 'number') {
    const text = String(value).slice(0, 32);
    const spellings = [text, JSON.stringify(text).slice(1, -1)];
    return text.length >= SHORTEST_TELLING_VALUE && spellings.some((one) => message.includes(one));
  }
  return valuesIn(value).some((child) => repeats(message, child));
}
