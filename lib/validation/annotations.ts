import type { Description } from '../description/description.js';
import { solidShape } from '../description/walk.js';
import { Annotated } from '../parsers/annotated.js';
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
