import { assertOption } from '../../errors/options.js';

/** How a form or a query is to be read. */
export interface FormSyntax {
  /** Whether `a.b` is `a[b]`. */
  readonly dots: boolean;
  /** Whether a group or a row whose inputs are all blank counts as sent. */
  readonly keepsBlanks: boolean;
}

export interface SyntaxOptions {
  /** Reads `a.b` as `a[b]`. */
  readonly dots?: boolean;
  /**
   * With `'keep'`, a group or a row is read as it was sent, even if all its inputs are blank. That is
   * for APIs whose clients are programs. Default `'absent'`, which suits browsers.
   */
  readonly blanks?: 'absent' | 'keep';
}

export const PLAIN_FORM: FormSyntax = { dots: false, keepsBlanks: false };

export function syntaxFrom({ dots = false, blanks = 'absent' }: SyntaxOptions): FormSyntax {
  assertOption(['absent', 'keep'].includes(blanks), `"blanks" must be 'absent' or 'keep'`);
  return { dots, keepsBlanks: blanks === 'keep' };
}

const BRACKETS = /^[^[\]]+(?:\[[^[\]]+\])*$/;
const DOTS_AND_BRACKETS = /^[^[\].]+(?:\[[^[\].]+\]|\.[^[\].]+)*$/;

/** Whether it looks like `a` or `a[b][0]`. */
export function isWellFormedName(name: string, dots: boolean): boolean {
  return (dots ? DOTS_AND_BRACKETS : BRACKETS).test(name);
}

/** The keys under which a parser puts the value of a declared name; undefined if it refuses the name. */
export function keysOfName(name: string, dots: boolean): string[] | undefined {
  const path = name.replace(/\[\]$/, '');
  if (!isWellFormedName(path, dots)) return undefined;
  return path.split(dots ? /[[\].]+/ : /[[\]]+/).filter((key) => key !== '');
}

/** Whether a parser takes the name apart, as it does `page[size]` and `ids[]`. */
export function isNestedName(name: string, dots: boolean): boolean {
  const keys = keysOfName(name, dots);
  return keys !== undefined && keys[0] !== name;
}
