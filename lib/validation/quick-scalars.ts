import type { Shape } from '../description/description.js';
import type { Bind } from './generate.js';

/** When `test` holds, the interpreter would give `result`. When it does not, nothing is known. */
export interface QuickTest {
  readonly test: string;
  readonly result: string;
}

const MOST_COMPARISONS = 8;

/** Up to 15 digits, which a double holds exactly, with at most one point if allowed. Else NaN. */
function plainNumber(text: unknown, allowsPoint: boolean): number {
  if (typeof text !== 'string' || text.length === 0 || text.length > 15) return NaN;
  let digits = 0;
  let divisor = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0x30 && code <= 0x39) {
      digits = digits * 10 + (code - 0x30);
      divisor *= 10;
    } else if (code === 0x2e && allowsPoint && divisor === 0 && index > 0) {
      divisor = 1;
    } else {
      return NaN;
    }
  }
  // Both are exact, so the quotient is rounded once, as Number() would round it.
  return divisor === 0 ? digits : divisor === 1 ? NaN : digits / divisor;
}

export function scalarTest(
  shape: Shape,
  value: string,
  textual: boolean,
  bind: Bind,
): QuickTest | undefined {
  const asIs = (...tests: string[]): QuickTest => ({ test: tests.join(' && '), result: value });
  const isString = `typeof ${value} === 'string'`;
  switch (shape.kind) {
    case 'text':
      return asIs(
        isString,
        // A code point takes one or two units.
        `${value}.length >= ${bind(Math.max(shape.min * 2 - 1, 0))}`,
        ...(shape.max === Infinity ? [] : [`${value}.length <= ${bind(shape.max)}`]),
        `${value}.isWellFormed()`,
        ...(shape.pattern ? [`${bind(shape.pattern)}.test(${value})`] : []),
      );
    case 'integer':
    case 'number': {
      const whole = shape.kind === 'integer';
      const number = textual ? 'converted' : value;
      const numeric = textual
        ? `(converted = ${bind(plainNumber)}(${value}, ${String(!whole)})) >= 0`
        : `Number.${whole ? 'isSafeInteger' : 'isFinite'}(${value})`;
      const inRange = `${number} >= ${bind(shape.min)} && ${number} <= ${bind(shape.max)}`;
      return { test: `${numeric} && ${inRange}`, result: `${number} + 0` };
    }
    case 'boolean':
    case 'checkbox':
      if (!textual) return asIs(`typeof ${value} === 'boolean'`);
      return {
        test: `(converted = ${value} === 'true') || ${value} === 'false'`,
        result: 'converted',
      };
    case 'oneOf': {
      // 0 is left to the interpreter, which turns -0 into it.
      const options = shape.options.filter((option) => option !== 0);
      if (options.length === 0) return undefined;
      if (options.length > MOST_COMPARISONS) return asIs(`${bind(new Set(options))}.has(${value})`);
      return asIs(options.map((option) => `${value} === ${bind(option)}`).join(' || '));
    }
    case 'string':
      return asIs(isString, `${bind(shape.format.test)}(${value})`);
    default:
      return undefined;
  }
}
