import { assertOption } from '../../errors/options.js';
import { remember } from '../../parsers/files.js';

const CONTENT = Symbol('content');

/** A `File` that `encode` can write. Any other File gives its bytes only asynchronously. */
export function testFile(
  content: Uint8Array | string,
  name: string,
  { type = 'application/octet-stream' }: { readonly type?: string } = {},
): File {
  const bytes =
    typeof content === 'string' ? new TextEncoder().encode(content) : Uint8Array.from(content);
  const file = new File([bytes], name, { type, lastModified: 0 });
  return remember(Object.defineProperty(file, CONTENT, { value: bytes }), [bytes]);
}

export function bytesOf({ [CONTENT]: bytes }: File & { [CONTENT]?: Uint8Array }): Uint8Array {
  assertOption(
    bytes !== undefined,
    'encode() cannot read this File; make it with testFile() instead',
  );
  return bytes;
}
