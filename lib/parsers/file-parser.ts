import { assertKnownOptions } from '../errors/options.js';
import { UNKNOWN_TYPE, memorySink } from './files.js';
import { abilitiesOf, builtInParser, type Parser, type ParserOptions } from './parser.js';
import { tree } from './tree.js';

/**
 * Reads the whole body as one `File` with no name, for a field such as `file().from('document')`.
 * Adapters and the engine use it for such a spec by themselves.
 */
export function fileParser(options: ParserOptions = {}): Parser {
  assertKnownOptions('fileParser()', options, ['mediaTypes']);
  return fileParserFor(options.mediaTypes ?? ['*/*']);
}

export function fileParserFor(
  mediaTypes: readonly string[],
  alsoTakes?: (mediaType: string) => boolean,
): Parser {
  return builtInParser(
    mediaTypes,
    false,
    { givesFile: true, alsoTakes },
    ({ bytes, contentType }) => {
      const sink = memorySink(documentType(contentType));
      sink.write(bytes);
      return tree(sink.toFile(''), 'typed');
    },
  );
}

export function documentType(contentType = ''): string {
  return contentType.trim() === '' ? UNKNOWN_TYPE : contentType;
}

/** An empty body is no input, unless it has a type and so is an empty file. */
export function isEmptyFile(parser: Parser | undefined, mediaType: string): boolean {
  return mediaType !== '' && parser !== undefined && abilitiesOf(parser).givesFile === true;
}
