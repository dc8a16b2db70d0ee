import { assertKnownOptions } from '../errors/options.js';
import { memorySink } from './files.js';
import { builtInParser, type Parser, type ParserOptions } from './parser.js';
import { tree } from './tree.js';

/**
 * Reads the whole body as one `File` with no name, for a field such as `file().from('document')`.
 * Adapters and the engine use it for such a spec by themselves.
 */
export function fileParser(options: ParserOptions = {}): Parser {
  assertKnownOptions('fileParser()', options, ['mediaTypes']);
  const { mediaTypes = ['*/*'] } = options;
  return builtInParser(mediaTypes, false, { givesFile: true }, ({ bytes, contentType }) => {
    const sink = memorySink(contentType ?? 'application/octet-stream');
    sink.write(bytes);
    return tree(sink.toFile(''), 'typed');
  });
}
