import fc, { type Arbitrary } from 'fast-check';
import type { ExactBounds, ShapeOf } from '../description/description.js';
import { anyOneOf, type Scope } from './scope.js';
import { digits } from './strings.js';

export function isBounded({ min, max }: ExactBounds): boolean {
  return min !== undefined || max !== undefined;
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
  const places = [shape.min, shape.max].map((bound) => bound?.split('.')[1]?.length ?? 0);
  return shape.scale ?? Math.max(2, ...places);
}

export function exactBetween(
  { min, max }: ExactBounds,
  scale: number,
  { plain }: Scope,
): Arbitrary<string> {
  const span = 10n ** BigInt(scale + (plain ? 2 : 18));
  const low = min === undefined ? toUnits(max ?? '0', scale) - span : toUnits(min, scale);
  const high = max === undefined ? low + span : toUnits(max, scale);
  const units = anyOneOf(fc.bigInt({ min: low, max: high }), fc.constantFrom(low, high));
  return units.map((count) => fromUnits(count, scale));
}

/** The nearest values outside the bounds. */
export function justOutside(shape: ShapeOf<'decimal' | 'bigInteger'>): string[] {
  const scale = scaleOf(shape);
  const moved = (bound: string | undefined, step: bigint): string[] =>
    bound === undefined ? [] : [fromUnits(toUnits(bound, scale) + step, scale)];
  return [...moved(shape.min, -1n), ...moved(shape.max, 1n)];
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
