import type { Expectation } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import type { Notes, ShapeFacts } from '../../errors/issue.js';
import { hasOnlyText } from '../../parsers/tree.js';
import { isFile } from '../../support/built-ins.js';
import { isList } from '../../support/plain.js';
import type { Failed, ValidationContext } from '../context.js';
import type { Mode } from '../mode.js';

/** Refuses a value of the wrong type. In textual data, a list is a name that was repeated. */
export function mismatch(
  value: unknown,
  expected: Expectation,
  mode: Mode,
  context: ValidationContext,
): Failed {
  if (hasOnlyText(mode.dialect) && isList(value)) return context.fail(issues.several());
  return context.fail(isFile(value) ? issues.file(expected) : issues.type(expected));
}

/** Refuses text of the wrong format, and says so if a "+" that became a space is all that is wrong. */
export function misspelled(
  text: string,
  format: Expectation & { readonly test: (text: string) => boolean },
  mode: Mode,
  context: ValidationContext,
): Failed {
  const lostPlus =
    mode.dialect === 'text' &&
    text.trim().includes(' ') &&
    format.test(text.trim().replaceAll(' ', '+'));
  return context.fail((lostPlus ? issues.unescapedPlus : issues.format)(format));
}

/** What it takes to write a field's bound so that it can be typed in. */
export function boundNotes(shape: ShapeFacts, { converts }: Mode): Notes {
  return { shape, converts };
}
