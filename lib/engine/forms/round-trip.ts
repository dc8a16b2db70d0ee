import type { Member } from '../../description/description.js';
import { holdsKind } from '../../description/walk.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { inputName } from '../../errors/names.js';
import { formTree } from '../../parsers/form/from-memory.js';
import { PLAIN_FORM } from '../../parsers/form/syntax.js';
import { DEFAULT_LIMITS } from '../../parsers/limits.js';
import { sameData } from '../../seal/members.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { FAILED, ValidationContext, isFailed } from '../../validation/context.js';
import { memberValidator } from '../../validation/member.js';
import { TYPED, inDialect, modeWith, type Mode } from '../../validation/mode.js';
import { prepare } from '../../validation/prepare.js';
import { render } from '../../validation/snapshot.js';
import type { Leaf } from './spelling.js';

// What the validators make of a value, asked ahead of the request that would send it.

const AS_DATA = modeWith(TYPED, { records: true, timeless: true });
const AS_FORM = inDialect(AS_DATA, 'text');

/** The value from before any `map` or `lookup`, or FAILED. */
function read(member: Member, sent: unknown, mode: Mode): unknown {
  const context = new ValidationContext(DEFAULT_LIMITS);
  // The user's own code runs only where it may decide between alternatives. Elsewhere each check
  // passes, and each map gives a value of its own, which no `unique` list refuses.
  let calls = 0;
  if (!holdsKind(member.field, 'anyOf')) context.intercept = () => ++calls;
  const value = orInputError(() => memberValidator(member, mode, prepare)(sent, context));
  if (isFailed(value) || value instanceof InputError) return FAILED;
  return render(context.recorder.last, { as: 'compared' });
}

export function readAsData(member: Member, data: unknown): unknown {
  return read(member, data, AS_DATA);
}

export function readAsForm(member: Member, sent: unknown): unknown {
  return read(member, sent, AS_FORM);
}

/**
 * Whether sending the inputs gives other data. If they are refused, nothing changes unseen, and the
 * form can be mended. Their paths start at the member's value.
 */
export function comesBackChanged(member: Member, data: unknown, inputs: readonly Leaf[]): boolean {
  const pairs = inputs.map(([path, text]): [string, string] => [inputName(['v', ...path]), text]);
  const form = orInputError(() => formTree(new URLSearchParams(pairs), PLAIN_FORM, DEFAULT_LIMITS));
  if (form instanceof InputError) return false;
  const before = readAsData(member, data);
  const after = readAsForm(member, isPlainObject(form.data) ? form.data.v : undefined);
  if (isFailed(before) || isFailed(after)) return false;
  return !sameData(withoutBlanks(before), withoutBlanks(after));
}

/** A form has one way to say null, nothing, and an empty text, list or map. */
function withoutBlanks(data: unknown): unknown {
  if (isList(data)) return data.length === 0 ? undefined : data.map(withoutBlanks);
  if (!isPlainObject(data)) return data === null || data === '' ? undefined : data;
  const entries = Object.entries(data)
    .map(([key, value]) => [key, withoutBlanks(value)] as const)
    .filter(([, value]) => value !== undefined);
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}
