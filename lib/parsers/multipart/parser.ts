import { assertKnownOptions, assertOption } from '../../errors/options.js';
import type { ContentType } from '../content-type.js';
import type { FormOptions } from '../form/parser.js';
import { syntaxFrom } from '../form/syntax.js';
import type { Limits } from '../limits.js';
import { abilitiesOf, builtInParser, isBuiltIn, type Parser } from '../parser.js';
import { MultipartReader } from './reader.js';
import { LONGEST_BOUNDARY } from './split.js';

/** Twice what any client writes beside a part's name. */
const HEADERS_OF_A_PART = 256;

/** HTML fills in a hidden input of this name. */
export const CHARSET_FIELD = '_charset_';

export interface MultipartOptions extends FormOptions {
  /** With `'file'`, a text part that cannot be decoded is given to its field as a File. Default `'reject'`. */
  readonly undecodable?: 'reject' | 'file';
}

/** Reads `multipart/form-data` (RFC 7578). Names nest as in forms, and files are web `File`s. */
export function multipartParser(options: MultipartOptions = {}): Parser {
  assertKnownOptions('multipartParser()', options, [
    'mediaTypes',
    'dots',
    'blanks',
    'charsetField',
    'undecodable',
  ]);
  const { mediaTypes = ['multipart/form-data'] } = options;
  const { charsetField = CHARSET_FIELD, undecodable = 'reject' } = options;
  assertOption(
    ['reject', 'file'].includes(undecodable),
    `"undecodable" must be 'reject' or 'file'`,
  );
  const settings = {
    ...syntaxFrom(options),
    charsetField,
    keepsUndecodable: undecodable === 'file',
  };
  return builtInParser(mediaTypes, true, { multipart: settings }, (body) => {
    const reader = new MultipartReader(settings, body.type, body.limits);
    reader.write(body.bytes);
    reader.end();
    return reader.tree(body.isIgnored, typeof body.content === 'string');
  });
}

/** The most that a body without files can need; Infinity under any other parser than ours. */
export function largestTextBody(parser: Parser, type: ContentType, limits: Limits): number {
  if (!abilitiesOf(parser).multipart || !isBuiltIn(parser)) return Infinity;
  const boundary = type.parameters.get('boundary')?.slice(0, LONGEST_BOUNDARY) ?? '';
  return limits.bytes + (limits.parameters + 1) * (boundary.length + HEADERS_OF_A_PART);
}
