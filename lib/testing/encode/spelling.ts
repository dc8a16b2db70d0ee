import type { Path } from '../../errors/issue.js';
import { dotted } from '../../errors/names.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { isNestedName } from '../../parsers/form/syntax.js';
import { isDate, isFile } from '../../support/built-ins.js';

export const FORMATS = ['json', 'form', 'xml', 'multipart'] as const;
export type Format = (typeof FORMATS)[number];

const NAME_START =
  String.raw`A-Z_a-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff` +
  String.raw`\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}`;
const NAME_REST = String.raw`\u0300-\u036f.\d\u00b7\u203f\u2040-`;
const XML_NAME = new RegExp(`^[${NAME_START}](?:[${NAME_START}]|[${NAME_REST}])*$`, 'u');
const XML_TEXT = /^[\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]*$/u;

export class Unspellable extends SpecError {
  constructor(format: string, path: Path, what: string) {
    super(`${format} cannot carry ${what}${path.length > 0 ? `, at "${dotted(path)}"` : ''}`);
  }
}

/** At the top, a form can also have a name such as `page[size]`. */
export function spellsName(format: Format, name: string, isAtTop = false): boolean {
  if (format === 'json') return true;
  if (format === 'xml') return XML_NAME.test(name);
  const escapeLike = format === 'multipart' && /%(?:22|0D|0A)/.test(name);
  const isReadable = /^[^[\]]+$/.test(name) || (isAtTop && isNestedName(name, false));
  return isReadable && name.isWellFormed() && !escapeLike;
}

export function spellsText(format: Format, text: string): boolean {
  return format === 'json' || (format === 'xml' ? XML_TEXT.test(text) : text.isWellFormed());
}

/** A single value as text. */
export function textOf(value: unknown, format: Format, path: Path): string {
  if (isDate(value)) return value.toISOString();
  if (['number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  if (typeof value === 'string' && spellsText(format, value)) return value;
  const what = value === null ? 'null' : isFile(value) ? 'a file' : `this ${typeof value}`;
  throw new Unspellable(format, path, what);
}
