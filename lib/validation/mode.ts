import type { Setting } from '../description/description.js';
import { hasOnlyText, type Dialect } from '../parsers/tree.js';

/** All that decides how a field reads, apart from the field. Equal modes are one object. */
export interface Mode extends Setting {
  readonly dialect: Dialect;
  /** Where a list is separated by commas unless it says otherwise. */
  readonly commas: 'header' | 'path' | undefined;
  /** Inside `anyOf`, objects are frozen but not sealed, so that they can be told apart. */
  readonly open: boolean;
  /** Whether each value is also kept as plain data, for commands and logs. */
  readonly records: boolean;
  /** Whether a `dateTime` gives its time, for a seal to make the Date when it is read. */
  readonly asTime: boolean;
}

const modes = new Map<string, Mode>();

function unique(mode: Mode): Mode {
  const key = Object.values(mode).join();
  const known = modes.get(key) ?? mode;
  modes.set(key, known);
  return known;
}

export const TYPED: Mode = unique({
  dialect: 'typed',
  converts: false,
  unknown: 'reject',
  commas: undefined,
  open: false,
  records: false,
  asTime: false,
});

export function modeWith(mode: Mode, changes: Partial<Mode>): Mode {
  const isSame = Object.entries(changes).every(([key, value]) => Reflect.get(mode, key) === value);
  return isSame ? mode : unique({ ...mode, ...changes });
}

/** For data of another dialect, such as a default or the JSON inside a form's value. */
export function inDialect(mode: Mode, dialect: Dialect): Mode {
  return modeWith(mode, { dialect, converts: hasOnlyText(dialect), commas: undefined });
}
