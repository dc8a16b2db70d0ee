import type { Values } from '../../description/description.js';
import { Annotated } from '../../parsers/annotated.js';
import { membersOf } from '../../seal/members.js';
import { isList, isPlainObject } from '../../support/plain.js';
import type { Mode } from '../mode.js';

/** The members of a value that stands for an object. */
export function asMembers(value: unknown, mode: Mode): Values | undefined {
  if (mode.dialect === 'json') return isJsonObject(value) ? value : undefined;
  // Only the server's own data can hold a seal.
  return mode.dialect !== 'typed' && isPlainObject(value) ? value : membersOf(value);
}

/** JSON.parse makes no object of any class, so the costly look at a prototype is spared. */
export function isJsonObject(value: unknown): value is Values {
  return (
    typeof value === 'object' && value !== null && !isList(value) && !(value instanceof Annotated)
  );
}
