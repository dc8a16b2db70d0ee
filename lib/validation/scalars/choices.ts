import type { ShapeOf } from '../../description/description.js';
import { byAnySpelling } from '../../description/formats/unicode.js';
import type { Expectation } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import type { Literal } from '../../errors/issue.js';
import { Annotated, BARE, plainValue } from '../../parsers/annotated.js';
import { hasOnlyText } from '../../parsers/tree.js';
import { once } from '../../support/bounded-cache.js';
import { isList } from '../../support/plain.js';
import { FAILED, isFailed, type Validator } from '../context.js';
import type { Mode } from '../mode.js';
import { mismatch } from './mismatch.js';
import { faithfulNumber } from './numbers.js';

const BOOLEAN_WORDS = new Map([
  ...['true', '1', 'on', 'yes'].map((word) => [word, true] as const),
  ...['false', '0', 'off', 'no'].map((word) => [word, false] as const),
]);

const FEW_OPTIONS = 6;
const BOOLEAN: Expectation = { name: 'boolean', expected: 'true or false' };
const AS_BOOLEAN: Expectation = {
  name: 'boolean',
  expected: 'true or false (or 1/0, on/off, yes/no)',
};

function truthOf(text: string): boolean | undefined {
  if (text === 'true' || text === 'false') return text === 'true';
  return BOOLEAN_WORDS.get(text) ?? BOOLEAN_WORDS.get(text.trim().toLowerCase());
}

export function booleanValidator(mode: Mode): Validator {
  const { converts } = mode;
  return (value, context) => {
    if (typeof value === 'boolean') return value;
    if (!converts || typeof value !== 'string') {
      return mismatch(value, BOOLEAN, mode, context);
    }
    return truthOf(value) ?? context.fail(issues.format(AS_BOOLEAN));
  };
}

/** A hidden "0" goes with the box, before it in Rails and after it in ASP.NET. */
export function checkboxValidator(mode: Mode): Validator {
  const validateBoolean = booleanValidator(mode);
  if (!hasOnlyText(mode.dialect)) return validateBoolean;
  return (value, context) => {
    if (!isList(value)) return validateBoolean(value, context);
    let ticked = false;
    for (const sent of value) {
      const state = sent === BARE || (sent !== '' && validateBoolean(plainValue(sent), context));
      if (isFailed(state)) return FAILED;
      ticked ||= state === true;
    }
    return ticked;
  };
}

export function oneOfValidator(shape: ShapeOf<'oneOf'>, mode: Mode): Validator {
  const { options } = shape;
  // Gives the option itself, which makes -0 into 0 and lets go of the body's text.
  const find = finderOf(options);
  const findEquivalent = once(() => byAnySpelling(options.map((option) => [option, option])));
  const mismatched = once(() => issues.oneOf(options));
  return (value, context) => {
    let option = find(value);
    if (option !== undefined) return option;
    if (hasOnlyText(mode.dialect) && isList(value)) return context.fail(issues.several());
    if (value instanceof Annotated) option = find(faithfulNumber(value));
    else if (mode.converts && typeof value === 'string') option = spelledOption(value, options);
    option ??= findEquivalent()(value);
    return option ?? context.fail({ ...mismatched(), params: { options }, notes: { shape } });
  };
}

/** Hashing a text costs more than comparing it with a few others. */
function finderOf(options: readonly Literal[]): (value: unknown) => Literal | undefined {
  if (options.length > FEW_OPTIONS) {
    const known = new Map<unknown, Literal>(options.map((option) => [option, option]));
    return (value) => known.get(value);
  }
  const few = [...options];
  return (value) => {
    for (let index = 0; index < few.length; index++) if (few[index] === value) return few[index];
    return undefined;
  };
}

function spelledOption(sent: string, options: readonly Literal[]): Literal | undefined {
  const text = sent.trim();
  for (const option of options) {
    if (typeof option === 'number' && String(option) === text) return option;
  }
  const truth = truthOf(text);
  return truth !== undefined && options.includes(truth) ? truth : undefined;
}
