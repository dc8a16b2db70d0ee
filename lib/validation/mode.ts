import type { Setting } from '../description/description.js';
import { DIALECTS, hasOnlyText, type Dialect } from '../parsers/tree.js';

/** All that decides how a field reads, apart from the field. Equal modes are one object. */
export interface Mode extends Setting {
  readonly dialect: Dialect;
  /** Whether `.coerce()` is in force, so that a command's strings would be converted too. */
  readonly coerced: boolean;
  /** Where a list is separated by commas unless it says otherwise. */
  readonly commas: 'header' | 'path' | undefined;
  /** Inside `anyOf`, objects are frozen but not sealed, so that they can be told apart. */
  readonly open: boolean;
  /** Whether each value is also kept as plain data, for commands and logs. */
  readonly records: boolean;
  /** Whether a `dateTime` gives its time, for a seal to make the Date when it is read. */
  readonly asTime: boolean;
}

const modes = new Map<number, Mode>();

function unique(mode: Mode): Mode {
  const { dialect, converts, coerced, unknown, commas, open, records, asTime } = mode;
  const flags = [
    converts,
    coerced,
    unknown === 'ignore',
    commas === 'header',
    commas === 'path',
    open,
    records,
    asTime,
  ];
  const key = flags.reduce((bits, flag) => bits * 2 + Number(flag), DIALECTS.indexOf(dialect));
  const known = modes.get(key);
  if (known === undefined) modes.set(key, mode);
  return known ?? mode;
}

export const TYPED: Mode = unique({
  dialect: 'typed',
  converts: false,
  coerced: false,
  unknown: 'reject',
  commas: undefined,
  open: false,
  records: false,
  asTime: false,
});

export function modeWith(mode: Mode, changes: Partial<Mode>): Mode {
  const { dialect = mode.dialect, converts = mode.converts, unknown = mode.unknown } = changes;
  const { open = mode.open, records = mode.records, asTime = mode.asTime } = changes;
  const { coerced = mode.coerced } = changes;
  const commas = 'commas' in changes ? changes.commas : mode.commas;
  return unique({ dialect, converts, coerced, unknown, commas, open, records, asTime });
}

/** For data of another dialect, such as a default or the JSON inside a form's value. */
export function inDialect(mode: Mode, dialect: Dialect): Mode {
  return modeWith(mode, {
    dialect,
    converts: hasOnlyText(dialect),
    coerced: false,
    commas: undefined,
  });
}
