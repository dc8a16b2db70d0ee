import type { ObjectShape, Values } from '../description/description.js';
import { issues } from '../errors/field-issues.js';
import { closestName } from '../errors/suggest.js';
import { isLayout } from './markup.js';
import type { Mode } from './mode.js';
import type { ValidationContext } from './context.js';

/** Gives whether there were any to report. */
export function reportUnknownKeys(
  { names, allows }: Pick<ObjectShape, 'names' | 'allows'>,
  data: Values,
  mode: Mode,
  context: ValidationContext,
): boolean {
  if (mode.unknown === 'ignore') return false;
  let found = false;
  for (const key of Object.keys(data)) {
    if (allows(key) || isLayout(data, key, mode.dialect)) continue;
    found = true;
    context.fail(issues.unexpected(closestName(key, names)), 'unexpected', [key]);
    if (context.isFull) break;
  }
  return found;
}
