import type { Description, Setting } from '../description/description.js';
import { PLAIN_FORM, type FormSyntax } from '../parsers/form/syntax.js';
import { hasOnlyText, type Dialect } from '../parsers/tree.js';

/** All that decides how a field reads, apart from the field. Equal modes are one object. */
export interface Mode extends Setting, FormSyntax {
  readonly dialect: Dialect;
  /** Whether `.coerce()` is in force, so that a command's strings would be converted too. */
  readonly coerced: boolean;
  /** Whether blanks follow the rules of forms. */
  readonly formBlanks: boolean;
  /** Where a list is separated by commas unless it says otherwise. */
  readonly commas: 'header' | 'path' | undefined;
  /** Inside `anyOf`, objects are frozen but not sealed, so that they can be told apart. */
  readonly open: boolean;
  /** Whether each value is also kept as plain data, for commands and logs. */
  readonly records: boolean;
  /** Whether a `dateTime` gives its time, for a seal to make the Date when it is read. */
  readonly asTime: boolean;
  /** Whether the bounds `'now'` and `'today'` are passed over, as rules for senders alone. */
  readonly timeless: boolean;
  /** For a result: whether each validator gives JSON text, in place of a copy. */
  readonly asJson: boolean;
  /** For a result: whether a value of the right type is let through, whatever bound it breaks. */
  readonly lenient: boolean;
}

export const TYPED: Mode = {
  dialect: 'typed',
  converts: false,
  coerced: false,
  formBlanks: false,
  unknown: 'reject',
  commas: undefined,
  open: false,
  records: false,
  asTime: false,
  timeless: false,
  asJson: false,
  lenient: false,
  dots: false,
  keepsBlanks: false,
};

const modes = new Map([[Object.values(TYPED).join(), TYPED]]);

export function modeWith(mode: Mode, changes: Partial<Mode>): Mode {
  const changed = { ...mode, ...changes };
  const key = Object.values(changed).join();
  if (!modes.has(key)) modes.set(key, changed);
  return modes.get(key) ?? changed;
}

/** For data of another dialect, such as a default or the JSON inside a form's value. */
export function inDialect(mode: Mode, dialect: Dialect, { dots, keepsBlanks } = PLAIN_FORM): Mode {
  return modeWith(mode, {
    dots,
    keepsBlanks,
    dialect,
    converts: hasOnlyText(dialect),
    coerced: false,
    formBlanks: dialect === 'text',
    commas: undefined,
  });
}

/** For a field and all inside it. Data whose blanks are to be kept, as a command's are, keeps them. */
export function modeIn({ coerce, formBlanks }: Description, outer: Mode): Mode {
  if (!coerce) return outer;
  const asForm = formBlanks && !outer.keepsBlanks && !hasOnlyText(outer.dialect);
  return modeWith(outer, { converts: true, coerced: true, formBlanks: outer.formBlanks || asForm });
}
