import type { Description } from '../description/description.js';
import { isFlag } from '../description/kinds.js';
import { readersOf } from '../description/xml.js';
import { Annotated } from '../parsers/annotated.js';
import { TYPE_KEY } from '../parsers/tree.js';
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
    case 'typed':
      return readsType(field) ? note.members : value;
    // Each kind of number has its own use for the literal, and each kind of field for a node.
    case 'rounded':
    case 'node':
    case 'data':
      return sent;
  }
}

/** Whether an item may hold a comma. If none can, even an escaped comma separates items. */
function listsText({ shape }: Description): boolean {
  if (shape.kind !== 'list' || shape.separator !== undefined) return false;
  const item = shape.item.shape;
  if (item.kind === 'oneOf') return item.options.some((option) => String(option).includes(','));
  return item.kind === 'text' || (item.kind === 'string' && item.format.name === 'url');
}

function readsType(field: Description): boolean {
  return readersOf(field).some(
    (shape) => shape.kind === 'object' && shape.names.includes(TYPE_KEY),
  );
}
