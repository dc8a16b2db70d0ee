import { SpecError } from './programmer-errors.js';
import { closestName } from './suggest.js';

export function assertOption(condition: boolean, message: string): asserts condition {
  if (!condition) throw new SpecError(message);
}

export function assertFunction(value: unknown, owner: string): void {
  assertOption(typeof value === 'function', `${owner} must be a function`);
}

export function isStringList(value: unknown): value is readonly string[] {
  return Array.isArray(value) && value.every((item) => typeof item === 'string');
}

/** A misspelt option would otherwise switch a rule off without a sign. */
export function assertKnownOptions(
  owner: string,
  options: unknown,
  known: readonly string[],
): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new SpecError(`${owner} takes an object with ${known.join(', ')}`);
  }
  for (const name in options) {
    if (known.includes(name) || !Object.hasOwn(options, name)) continue;
    const near = closestName(name, known);
    const hint = near === undefined ? `it takes ${known.join(', ')}` : `did you mean "${near}"?`;
    throw new SpecError(`${owner} has no option "${name}"; ${hint}`);
  }
}
