import { isomorphicDecode } from '@exodus/bytes/encoding.js';
import type { Limits } from '../data/limits.js';
import { tree, type Tree } from '../data/tree.js';
import { demandKnownOptions } from '../errors/options.js';
import { refusals } from '../errors/request-faults.js';
import type { PlainObject } from '../seal/plain.js';
import type { Body } from './body.js';
import { nameReader, type BracketName } from './bracket-name.js';
import { UTF_8, charsetNamed, isUtf16 } from './charset.js';
import { nest, readDottedName, readPlainName } from './nest.js';
import { builtInParser, type Parser, type ParserOptions } from './parser.js';
import { formDecode, percentDecodeBytes } from './percent.js';

export interface FormOptions extends ParserOptions {
  /** Reads `a.b` as `a[b]`. */
  readonly dots?: boolean;
  /** The field that names the charset when the header does not, such as `_charset_`. */
  readonly charsetField?: string;
}

interface PairDecoder {
  name(raw: string): BracketName;
  value(raw: string): string;
}

const UTF_8_PLAIN: PairDecoder = { name: nameReader(false, formDecode), value: formDecode };
const UTF_8_DOTTED: PairDecoder = { name: nameReader(true, formDecode), value: formDecode };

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
  return readPairs(pairs, dots ? UTF_8_DOTTED : UTF_8_PLAIN, limits);
}

function readForm(body: Body, dots: boolean, formatName: string | undefined): Tree {
  const stated = body.statedCharset();
  const charset = stated ?? (formatName === undefined ? UTF_8 : namedCharset(body, formatName));
  // Escapes in a UTF-16 form are UTF-8, as the URL standard has it.
  const data =
    charset === UTF_8 || isUtf16(charset)
      ? readPairs(body.textIn(stated ?? UTF_8), dots ? UTF_8_DOTTED : UTF_8_PLAIN, body.limits)
      : readLegacyForm(body, dots, charset);
  return formatName === undefined ? tree(data, 'text') : { ...tree(data, 'text'), formatName };
}

function readLegacyForm(body: Body, dots: boolean, charset: string): PlainObject {
  const decoded = typeof body.content === 'string';
  const stillBytes = decoded ? /[^\u0080-\uffff]+/g : /[^]+/g;
  const value = (raw: string): string =>
    raw.replaceAll('+', ' ').replace(stillBytes, (run) => percentDecodeBytes(run, charset));
  const name = (raw: string): BracketName => (dots ? readDottedName : readPlainName)(value(raw));
  const text = decoded ? body.text() : isomorphicDecode(body.bytes);
  return readPairs(text, { name, value }, body.limits);
}

function namedCharset(body: Body, field: string): string {
  const ascii = (raw: string): string => percentDecodeBytes(raw, 'windows-1252');
  const labels = new Set<string>();
  eachPair(isomorphicDecode(body.bytes), body.limits, (name, value) => {
    if (value !== '' && ascii(name) === field) labels.add(charsetNamed(ascii(value)));
  });
  if (labels.size > 1) throw refusals.badName(field, 'gives more than one charset');
  return [...labels][0] ?? UTF_8;
}

function readPairs(text: string, decoder: PairDecoder, limits: Limits): PlainObject {
  const root: PlainObject = {};
  eachPair(text, limits, (name, value) => {
    nest(root, decoder.name(name), decoder.value(value), limits.depth);
  });
  return root;
}

function eachPair(text: string, limits: Limits, take: (name: string, value: string) => void): void {
  const length = text.length - (text.endsWith('\n') ? (text.endsWith('\r\n') ? 2 : 1) : 0);
  let count = 0;
  // Kept between pairs, so that many pairs without "=" do not each search to the end.
  let equals = -1;
  for (let start = 0, end: number; start < length; start = end + 1) {
    end = text.indexOf('&', start);
    if (end === -1) end = length;
    if (end === start) continue;
    if (++count > limits.parameters) throw refusals.limit('parameters', limits.parameters);
    if (equals < start) equals = text.indexOf('=', start);
    if (equals === -1) equals = length;
    if (equals >= end) take(text.slice(start, end), '');
    else take(text.slice(start, equals), text.slice(equals + 1, end));
  }
}
