import { assertOption } from '../errors/options.js';
import { isRegExp } from '../support/built-ins.js';

export interface Range {
  readonly min?: number;
  readonly max?: number;
}

export function assertCount(value: number | undefined, name: string): void {
  const sound =
    value === undefined || value === Infinity || (Number.isInteger(value) && value >= 0);
  assertOption(sound, `${name} must be a whole number, 0 or more`);
}

export function ordered<T extends number | string>(
  owner: string,
  min: T,
  max: T,
): { min: T; max: T } {
  assertOption(min <= max, `${owner}: min is above max`);
  return { min, max };
}

/** Bounds on a length. */
export function countRange(owner: string, { min = 0, max = Infinity }: Range): Required<Range> {
  assertCount(min, `${owner}: min`);
  assertCount(max, `${owner}: max`);
  assertOption(min !== Infinity, `${owner}: min must be finite`);
  return ordered(owner, min, max);
}

export function numberRange(owner: string, range: Range): Required<Range> {
  const { min = -Infinity, max = Infinity } = range;
  const numeric = [min, max].every((bound) => typeof bound === 'number' && !Number.isNaN(bound));
  assertOption(
    numeric && min !== Infinity && max !== -Infinity,
    `${owner}: min and max must be numbers`,
  );
  return ordered(owner, min, max);
}

export function assertOneBoundEach(
  owner: string,
  range: Partial<Record<'min' | 'max' | 'above' | 'below', unknown>>,
): void {
  assertOption(
    range.min === undefined || range.above === undefined,
    `${owner} takes min or above, not both`,
  );
  assertOption(
    range.max === undefined || range.below === undefined,
    `${owner} takes max or below, not both`,
  );
}

export function patternFrom(owner: string, pattern: RegExp | undefined): RegExp | undefined {
  assertOption(pattern === undefined || isRegExp(pattern), `${owner}: pattern must be a RegExp`);
  return pattern && stateless(pattern);
}

/** With the g or y flag, a RegExp would start each test where the last one ended. */
export function stateless({ source, flags }: RegExp): RegExp {
  return new RegExp(source, flags.replace(/[gy]/g, ''));
}
