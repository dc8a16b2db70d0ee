import { faults } from '../../errors/field-faults.js';
import { hasOnlyText } from '../../parsers/tree.js';
import { isFile } from '../../support/kinds.js';
import { isList } from '../../support/plain.js';
import type { Mode } from '../mode.js';
import type { Failed, Reading } from '../reading.js';

/** Refuses a value of the wrong type. In textual data, a list is a name that was repeated. */
export function mismatch(value: unknown, expected: string, mode: Mode, reading: Reading): Failed {
  if (hasOnlyText(mode.dialect) && isList(value)) return reading.refuse(faults.several());
  return reading.refuse(isFile(value) ? faults.file(expected) : faults.type(expected));
}

/** Refuses text of the wrong format, and says so if a "+" that became a space is all that is wrong. */
export function misspelled(
  text: string,
  { name, expected, test }: { name: string; expected: string; test: (text: string) => boolean },
  mode: Mode,
  reading: Reading,
): Failed {
  const lostPlus =
    mode.dialect === 'text' && text.trim().includes(' ') && test(text.trim().replaceAll(' ', '+'));
  return reading.refuse((lostPlus ? faults.unescapedPlus : faults.format)(name, expected));
}
