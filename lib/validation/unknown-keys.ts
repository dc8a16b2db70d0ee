import type { ObjectShape, Values } from '../description/description.js';
import { issues } from '../errors/field-issues.js';
import { closestName } from '../errors/suggest.js';
import type { ValidationContext } from './context.js';

export function reportUnknownKeys(
  { names, allows }: ObjectShape,
  data: Values,
  context: ValidationContext,
): void {
  for (const key of Object.keys(data)) {
    if (allows(key)) continue;
    context.fail(issues.unexpected(closestName(key, names)), 'unexpected', [key]);
    if (context.isFull) break;
  }
}
