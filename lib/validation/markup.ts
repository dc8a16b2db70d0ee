import type { Values } from '../description/description.js';
import { Annotated, plainValue } from '../parsers/annotated.js';
import { TEXT_KEY, type Dialect } from '../parsers/tree.js';
import { isPlainObject } from '../support/plain.js';
import type { Mode } from './mode.js';

/** Space inside an element that has only attributes is layout, unless a field asks for it. */
export function isLayout(data: Values, key: string, dialect: Dialect): boolean {
  if (dialect !== 'markup') return false;
  const value = data[key];
  if (value instanceof Annotated) return value.note.kind === 'layout';
  return key === TEXT_KEY && typeof value === 'string' && /^[ \t\r\n]*$/.test(value);
}

/** For a single value: the text of an element whose attributes the spec ignores, if any. */
export function textOfElement(sent: unknown, mode: Mode): unknown {
  const value = plainValue(sent);
  if (!isPlainObject(value)) return value;
  const hasText = Object.hasOwn(value, TEXT_KEY);
  const keys = Object.keys(value);
  const isBare = keys.every((key) => key === TEXT_KEY || isLayout(value, key, 'markup'));
  if (hasText) return isBare || mode.unknown === 'ignore' ? value[TEXT_KEY] : value;
  return isBare && keys.length > 0 ? '' : value;
}
