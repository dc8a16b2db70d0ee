import { assertKnownOptions } from '../../errors/options.js';
import { inField } from '../../errors/request-faults.js';
import { Body } from '../body.js';
import { UTF_8, charsetFromField, charsetNamed, decode, isUtf16 } from '../charset.js';
import {
  NOT_A_MEDIA_TYPE,
  parameterOf,
  parseContentType,
  type ContentType,
} from '../content-type.js';
import { readDottedName, readPlainName } from '../form/bracket-name.js';
import { Nest } from '../form/nest.js';
import { dottedParsers, type FormOptions } from '../form/parser.js';
import type { Limits } from '../limits.js';
import { builtInParser, type Parser } from '../parser.js';
import { tree, type Tree } from '../tree.js';
import { decodeHeaderText, readPart, type Part } from './part.js';
import { LONGEST_BOUNDARY, splitParts } from './split.js';
import { PartTally } from './tally.js';
import { isJsonType, rememberText } from './upload.js';

/** Twice what any client writes beside a part's name. */
const HEADERS_OF_A_PART = 256;

/** HTML fills in a hidden input of this name. */
export const CHARSET_FIELD = '_charset_';

const multipartParsers = new WeakSet<Parser>();

/** Reads `multipart/form-data` (RFC 7578). Names nest as in forms, and files are web `File`s. */
export function multipartParser(options: FormOptions = {}): Parser {
  assertKnownOptions('multipartParser()', options, ['mediaTypes', 'dots', 'charsetField']);
  const { mediaTypes = ['multipart/form-data'], dots = false } = options;
  const { charsetField = CHARSET_FIELD } = options;
  const parser = builtInParser(mediaTypes, true, (body) => readMultipart(body, dots, charsetField));
  multipartParsers.add(parser);
  if (dots) dottedParsers.set(parser, false);
  return parser;
}

/** The most that a body without files can need; Infinity under any other parser than ours. */
export function largestTextBody(parser: Parser, type: ContentType, limits: Limits): number {
  if (!multipartParsers.has(parser)) return Infinity;
  const boundary = type.parameters.get('boundary')?.slice(0, LONGEST_BOUNDARY) ?? '';
  return limits.bytes + (limits.parameters + 1) * (boundary.length + HEADERS_OF_A_PART);
}

function readMultipart(body: Body, dots: boolean, charsetField: string): Tree {
  const parts = readParts(body);
  const charset = typeof body.content === 'string' ? UTF_8 : charsetOf(body, parts, charsetField);
  const headerCharset = isUtf16(charset) ? UTF_8 : charset;
  const nest = new Nest(body.limits.depth);
  for (const part of parts) {
    const name = (dots ? readDottedName : readPlainName)(
      decodeHeaderText(part.name, headerCharset),
    );
    const value = inField(name.spelled, () =>
      part.filename === undefined
        ? textOf(part, charset, body)
        : fileOf(part, part.filename(headerCharset), body),
    );
    nest.add(name, value);
  }
  return { ...tree(nest.root, 'text'), formatName: charsetField };
}

function readParts({ bytes, type, limits }: Body): Part[] {
  const parts: Part[] = [];
  const tally = new PartTally(limits);
  for (const span of splitParts(bytes, parameterOf(type, 'boundary'))) {
    const part = readPart(span, parts.length + 1);
    tally.addPart(part.name.length, part.filename !== undefined);
    if (!part.filename) tally.addText(part.content.length);
    parts.push(part);
  }
  return parts;
}

function charsetOf(body: Body, parts: readonly Part[], charsetField: string): string {
  const stated = parameterOf(body.type, 'charset');
  if (stated !== undefined) return charsetNamed(stated);
  const naming = parts.filter((part) => part.name === charsetField && !part.filename);
  const labels = naming.map((part) => decode(part.content, UTF_8));
  return charsetFromField(charsetField, labels);
}

function textOf(part: Part, charset: string, body: Body): string {
  if (typeof body.content === 'string') return decode(part.content, UTF_8);
  const label = parameterOf(parseContentType(part.contentType ?? ''), 'charset');
  const partCharset = label === undefined ? charset : charsetNamed(label);
  if (!isUtf16(partCharset)) return decode(part.content, partCharset);
  return new Body(part.content, part.contentType ?? `;charset=${charset}`, body.limits).text();
}

function fileOf({ content, contentType = 'text/plain' }: Part, name: string, body: Body): File {
  const { mediaType } = parseContentType(contentType);
  const file = new File([content], name, { type: fileType(contentType, mediaType) });
  if (isJsonType(contentType)) {
    rememberText(file, () => new Body(content, contentType, body.limits).text());
  }
  return file;
}

/** Fetch reads a comma as the start of another type, and a File drops a type that is not ASCII. */
function fileType(header: string, mediaType: string): string {
  if (!/,|[^ -~]/.test(header)) return header;
  return mediaType === NOT_A_MEDIA_TYPE ? '' : mediaType;
}
