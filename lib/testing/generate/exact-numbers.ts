import fc, { type Arbitrary } from 'fast-check';
import type { ExactBounds, ShapeOf } from '../../description/description.js';
import { anyOneOf, type Scope } from './scope.js';
import { digits } from './strings.js';

export function isBounded({ min, max, above, below }: ExactBounds): boolean {
  return (min ?? max ?? above ?? below) !== undefined;
}

export function anyDecimal(shape: ShapeOf<'decimal'>, scope: Scope): Arbitrary<string> {
  if (isBounded(shape)) return exactBetween(shape, scaleOf(shape), scope);
  const whole = anyOneOf(fc.nat(1000), ...(scope.plain ? [] : [fc.maxSafeInteger()]));
  const spelled = fc.tuple(whole, digits(0, shape.scale ?? 20));
  return spelled.map(([before, after]) => (after === '' ? `${before}` : `${before}.${after}`));
}

/** Enough digits after the point for the field and its bounds. */
export function scaleOf(shape: ShapeOf<'decimal' | 'bigInteger'>): number {
  if (shape.kind === 'bigInteger') return 0;
  const places = [shape.min, shape.max, shape.above, shape.below].map(
    (bound) => bound?.split('.')[1]?.length ?? 0,
  );
  const isExclusive = (shape.above ?? shape.below) !== undefined;
  return shape.scale ?? Math.max(2, ...places) + Number(isExclusive);
}

/** The least and the greatest value, as counts of the last digit. */
function unitsOf({ min, max, above, below }: ExactBounds, scale: number): (bigint | undefined)[] {
  const moved = (bound: string | undefined, step: bigint): bigint | undefined =>
    bound === undefined ? undefined : toUnits(bound, scale) + step;
  return [moved(min, 0n) ?? moved(above, 1n), moved(max, 0n) ?? moved(below, -1n)];
}

export function exactBetween(
  bounds: ExactBounds,
  scale: number,
  { plain }: Scope,
): Arbitrary<string> {
  const span = 10n ** BigInt(scale + (plain ? 2 : 18));
  const [least, greatest] = unitsOf(bounds, scale);
  const low = least ?? (greatest ?? 0n) - span;
  const high = greatest ?? low + span;
  const units = anyOneOf(fc.bigInt({ min: low, max: high }), fc.constantFrom(low, high));
  return units.map((count) => fromUnits(count, scale));
}

/** The nearest values outside the bounds. */
export function justOutside(shape: ShapeOf<'decimal' | 'bigInteger'>): string[] {
  const scale = scaleOf(shape);
  return unitsOf(shape, scale).flatMap((units, index) =>
    units === undefined ? [] : fromUnits(units + (index === 0 ? -1n : 1n), scale),
  );
}

/** As a count of the last digit: at scale 2, "1.5" is 150. */
function toUnits(decimal: string, scale: number): bigint {
  const [whole = '', fraction = ''] = decimal.split('.');
  return BigInt(whole + fraction.padEnd(scale, '0').slice(0, scale));
}

function fromUnits(units: bigint, scale: number): string {
  const all = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  const plain = scale === 0 ? all : `${all.slice(0, -scale)}.${all.slice(-scale)}`;
  return units < 0n ? `-${plain}` : plain;
}
