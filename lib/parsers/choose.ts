import { withStack, type InputError } from '../errors/input-error.js';
import { bodyErrors } from '../errors/request-errors.js';
import { parseContentType } from './content-type.js';
import { UNKNOWN_TYPE } from './files.js';
import { formParser } from './form/parser.js';
import { jsonParser } from './json/parser.js';
import { inMediaRange } from './media-range.js';
import { multipartParser } from './multipart/parser.js';
import { abilitiesOf, assertParser, type Parser } from './parser.js';
import { xmlParser } from './xml/parser.js';

export const BUILT_IN_PARSERS: readonly Parser[] = [
  jsonParser(),
  formParser(),
  xmlParser(),
  multipartParser(),
];

/** A parser that names the type wins over one that takes it by a wildcard. */
export function findParser(mediaType: string, parsers: readonly Parser[]): Parser | undefined {
  if (mediaType === '') return parsers.find((parser) => givesFileOf(parser, UNKNOWN_TYPE));
  for (const parser of parsers) if (parser.mediaTypes[0] === mediaType) return parser;
  let byWildcard: Parser | undefined;
  for (const parser of parsers) {
    for (const spelled of parser.mediaTypes) {
      const range = spelled.toLowerCase();
      if (range === mediaType) return parser;
      if (byWildcard === undefined && inMediaRange(mediaType, range)) byWildcard = parser;
    }
  }
  return byWildcard ?? parsers.find((parser) => abilitiesOf(parser).alsoTakes?.(mediaType));
}

function givesFileOf(parser: Parser, mediaType: string): boolean {
  return abilitiesOf(parser).givesFile === true && findParser(mediaType, [parser]) !== undefined;
}

export function sizeLimitOf(mediaType: string, parser: Parser): 'bytes' | 'multipartBytes' {
  // A JSON parser that takes any content type must not be handed 32 MiB under this label.
  const multipart =
    mediaType.startsWith('multipart/') &&
    parser.mediaTypes.some((range) => range.startsWith('multipart/'));
  return multipart || abilitiesOf(parser).givesFile ? 'multipartBytes' : 'bytes';
}

export function noParserFor(mediaType: string, parsers: readonly Parser[]): InputError {
  const accepted = parsers.flatMap((parser) => parser.mediaTypes);
  return bodyErrors.mediaType(mediaType !== '', accepted);
}

/** The parser for a content type. Throws a 415 InputError that names the accepted types. */
export function parserFor(
  contentType: string | null | undefined,
  parsers: readonly Parser[] = BUILT_IN_PARSERS,
): Parser {
  parsers.forEach(assertParser);
  const { mediaType } = parseContentType(contentType ?? '');
  const parser = findParser(mediaType, parsers);
  if (parser === undefined) throw withStack(noParserFor(mediaType, parsers));
  return parser;
}
