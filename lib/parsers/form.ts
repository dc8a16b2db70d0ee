import type { Limits } from '../data/limits.js';
import type { Tree } from '../data/tree.js';
import { demandKnownOptions } from '../errors/options.js';
import { refusals } from '../errors/request-faults.js';
import type { PlainObject } from '../seal/plain.js';
import type { Body } from './body.js';
import { UTF_8, charsetNamed, encodeUtf8, isUtf16, markedCharset } from './charset.js';
import { nest, readDottedName, readPlainName } from './nest.js';
import { eachPair } from './pairs.js';
import { builtInParser, type Parser, type ParserOptions } from './parser.js';

export interface FormOptions extends ParserOptions {
  /** Reads `a.b` as `a[b]`. */
  readonly dots?: boolean;
  /** The field that names the charset when the header does not, such as `_charset_`. */
  readonly charsetField?: string;
}

const dottedParsers = new WeakSet<Parser>();

/** Reads `application/x-www-form-urlencoded`, with bracket notation. */
export function formParser(options: FormOptions = {}): Parser {
  demandKnownOptions('formParser()', options, ['mediaTypes', 'dots', 'charsetField']);
  const { mediaTypes = ['application/x-www-form-urlencoded'], dots = false } = options;
  const { charsetField } = options;
  const parser = builtInParser(mediaTypes, true, (body) => readForm(body, dots, charsetField));
  if (dots) dottedParsers.add(parser);
  return parser;
}

/** An endpoint's query is read as its forms are. */
export function parseQuery(query: string, parsers: readonly Parser[], limits: Limits): PlainObject {
  if (query.length > limits.bytes) throw refusals.limit('bytes', limits.bytes);
  const dots = parsers.some((parser) => dottedParsers.has(parser));
  const pairs = query.startsWith('?') ? query.slice(1) : query;
  return readPairs(encodeUtf8(pairs), UTF_8, dots, limits);
}

function readForm(body: Body, dots: boolean, formatName: string | undefined): Tree {
  const stated = body.statedCharset();
  // Escapes in a UTF-16 form are UTF-8, as the URL standard has it.
  const isText = typeof body.content === 'string' || (stated !== undefined && isUtf16(stated));
  const marked = !isText && markedCharset(body.bytes) === UTF_8;
  const bytes = isText ? encodeUtf8(body.text()) : marked ? body.bytes.subarray(3) : body.bytes;
  const charset = stated ?? namedCharset(body, bytes, formatName);
  const data = readPairs(bytes, isUtf16(charset) ? UTF_8 : charset, dots, body.limits);
  return { data, dialect: 'text', rounded: undefined, formatName };
}

function namedCharset({ content, limits }: Body, bytes: Uint8Array, field?: string): string {
  // A string that holds more than ASCII has been decoded already.
  const decoded = typeof content === 'string' && bytes.length > content.length;
  if (field === undefined || decoded) return UTF_8;
  const labels = new Set<string>();
  eachPair(bytes, 'windows-1252', limits.parameters, (name, value) => {
    if (name === field && value !== '') labels.add(charsetNamed(value));
  });
  if (labels.size > 1) throw refusals.badName(field, 'gives more than one charset');
  return [...labels][0] ?? UTF_8;
}

function readPairs(bytes: Uint8Array, charset: string, dots: boolean, limits: Limits): PlainObject {
  const root: PlainObject = {};
  const readName = dots ? readDottedName : readPlainName;
  eachPair(bytes, charset, limits.parameters, (name, value) => {
    nest(root, readName(name), value, limits.depth);
  });
  return root;
}
