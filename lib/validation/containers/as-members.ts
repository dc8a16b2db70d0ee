import type { Values } from '../../description/description.js';
import { Annotated } from '../../parsers/annotated.js';
import { TEXT_KEY } from '../../parsers/tree.js';
import { membersOf } from '../../seal/members.js';
import { isList, isPlainObject } from '../../support/plain.js';
import type { Mode } from '../mode.js';

/** The members of a value that stands for an object. An element with none arrives as its text. */
export function asMembers(value: unknown, mode: Mode, takesText = false): Values | undefined {
  if (mode.dialect === 'json') return isJsonObject(value) ? value : undefined;
  // Only the server's own data can hold a seal.
  if (mode.dialect !== 'typed' && isPlainObject(value)) return value;
  if (mode.dialect !== 'markup' || typeof value !== 'string') return membersOf(value);
  if (takesText && value !== '') return { [TEXT_KEY]: value };
  return value.trim() === '' ? {} : undefined;
}

/** JSON.parse makes no object of any class, so the costly look at a prototype is spared. */
export function isJsonObject(value: unknown): value is Values {
  return (
    typeof value === 'object' && value !== null && !isList(value) && !(value instanceof Annotated)
  );
}
