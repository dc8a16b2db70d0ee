import { assertKnownOptions } from '../../errors/options.js';
import { BARE } from '../annotated.js';
import type { Body } from '../body.js';
import { UTF_8, charsetFromField, encodeUtf8, isUtf16, markedCharset } from '../charset.js';
import { builtInParser, type Parser, type ParserOptions } from '../parser.js';
import type { Tree } from '../tree.js';
import { nameReaderFor } from './bracket-name.js';
import { Nest } from './nest.js';
import { eachPair, type Take } from './pairs.js';
import { syntaxFrom, type FormSyntax, type SyntaxOptions } from './syntax.js';

export interface FormOptions extends ParserOptions, SyntaxOptions {
  /** The field that names the charset when the header does not, such as `_charset_`. */
  readonly charsetField?: string;
}

/** Reads `application/x-www-form-urlencoded`, with bracket notation. */
export function formParser(options: FormOptions = {}): Parser {
  assertKnownOptions('formParser()', options, ['mediaTypes', 'dots', 'blanks', 'charsetField']);
  const { mediaTypes = ['application/x-www-form-urlencoded'], charsetField } = options;
  const form = syntaxFrom(options);
  return builtInParser(mediaTypes, true, { form }, (body) => readForm(body, form, charsetField));
}

function readForm(body: Body, syntax: FormSyntax, formatName: string | undefined): Tree {
  const stated = body.statedCharset();
  const bytes = pairBytes(body, stated);
  const charset = stated ?? namedCharset(body, bytes, formatName);
  const { parameters, depth } = body.limits;
  const readName = nameReaderFor(syntax);
  const nest = new Nest(depth, syntax, body.isIgnored);
  const parsed = {
    data: nest.root,
    dialect: 'text' as const,
    annotated: false,
    formatName,
    syntax,
  };
  const take: Take = (text, start, end, value) => {
    if (value === undefined) parsed.annotated = true;
    try {
      nest.add(readName(text, start, end), value ?? BARE);
    } catch (error) {
      nest.excuse(error, text.slice(start, end));
    }
  };
  eachPair(bytes, isUtf16(charset) ? UTF_8 : charset, parameters, take, nest);
  return parsed;
}

/** Without a byte-order mark. UTF-16 becomes UTF-8, as its escapes are in the URL standard. */
function pairBytes(body: Body, stated: string | undefined): Uint8Array {
  const { content } = body;
  if (typeof content === 'string' || isUtf16(stated ?? UTF_8)) return encodeUtf8(body.text());
  return markedCharset(content) === UTF_8 ? content.subarray(3) : content;
}

function namedCharset({ content, limits }: Body, bytes: Uint8Array, field?: string): string {
  // A string that holds more than ASCII has been decoded already.
  const decoded = typeof content === 'string' && bytes.length > content.length;
  if (field === undefined || decoded) return UTF_8;
  const labels: string[] = [];
  eachPair(bytes, 'windows-1252', limits.parameters, (text, start, end, value) => {
    if (text.slice(start, end) === field) labels.push(value ?? '');
  });
  return charsetFromField(field, labels);
}
