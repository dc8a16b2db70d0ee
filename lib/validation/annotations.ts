import type { Description, Shape } from '../description/description.js';
import { childrenOf, solidShape } from '../description/walk.js';
import { Annotated } from '../parsers/annotated.js';
import { TYPE_KEY } from '../parsers/tree.js';
import { isFlag } from './blank.js';
import type { Mode } from './mode.js';

/** What an annotated value in textual data means to a field. Anything else is given back. */
export function meaningOf(sent: unknown, field: Description, mode: Mode): unknown {
  if (!(sent instanceof Annotated)) return sent;
  const { note, value } = sent;
  switch (note.kind) {
    case 'bare':
      return isFlag(field) ? 'true' : value;
    case 'segment':
      return mode.commas === 'path' && listsText(field) ? note.items : value;
    case 'layout':
      return value;
    case 'typed':
      return readsType(field) ? note.members : value;
    case 'rounded':
      // Each reader of numbers has its own use for the literal.
      return sent;
  }
}

/** Some clients escape the commas between items too, which is plain where no item can hold one. */
function listsText(field: Description): boolean {
  const shape = solidShape(field);
  if (shape.kind !== 'list' || shape.separator !== undefined) return false;
  const item = solidShape(shape.item);
  if (item.kind === 'oneOf') return item.options.some((option) => String(option).includes(','));
  return item.kind === 'text' || (item.kind === 'string' && item.format.name === 'url');
}

function readsType(field: Description, seen: readonly Shape[] = []): boolean {
  const shape = solidShape(field);
  if (shape.kind === 'object') return shape.table.names.includes(TYPE_KEY);
  // In a list with no wrapper, the element is an item.
  const passesOn =
    shape.kind === 'list'
      ? shape.element === undefined
      : shape.kind === 'variant' || shape.kind === 'anyOf';
  return (
    passesOn &&
    !seen.includes(shape) &&
    childrenOf(shape).some((inner) => readsType(inner, [...seen, shape]))
  );
}
