import type { Description, Shape } from './description.js';
import { childrenOf, fieldsWithin, holdsOthers } from './walk.js';

/**
 * How much structure a field's values have. OpenAPI's styles can spell a `list` of single values and
 * a `flat` object of them; what is `nested` needs JSON, or brackets of the sender's own making.
 */
export type Nesting = 'single' | 'list' | 'flat' | 'nested';

export function nestingOf(field: Description): Nesting {
  const found = new Set(containersAmong(field).map(nestingOfContainer));
  const [only = 'single', other] = found;
  return other === undefined ? only : 'nested';
}

function nestingOfContainer(shape: Shape): Nesting {
  if (childrenOf(shape).some((child) => containersAmong(child).length > 0)) return 'nested';
  return shape.kind === 'list' ? 'list' : 'flat';
}

/** The shapes that a value of the field may itself have, behind its unions and `lazy()`. */
export function alternativesOf(field: Description): Shape[] {
  const passesOn = ({ shape }: Description): boolean =>
    ['lazy', 'anyOf', 'variant'].includes(shape.kind);
  return fieldsWithin([field], passesOn)
    .filter((inner) => !passesOn(inner))
    .map(({ shape }) => shape);
}

function containersAmong(field: Description): Shape[] {
  return alternativesOf(field).filter(holdsOthers);
}
