import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { SpecError } from '../../errors/programmer-errors.js';
import { WITH_TYPE } from '../../parsers/files.js';

/** An upload's content on the disk. */
export interface OnDisk {
  readonly path: string;
  /** From `openAsBlob`. */
  readonly content: Blob;
  readonly size: number;
  readonly isRemoved: () => boolean;
  /** Whether `saveFile` has linked it to another path. */
  isSaved: boolean;
}

export const ON_DISK = Symbol('on disk');

const REMOVED =
  "This upload's temporary file was removed when its request ended. To read it later, " +
  'keep it with saveFile() from "safe-input/node" before the reply is sent.';

export function diskFile(source: OnDisk, name: string, type: string): File {
  const file = guarded(new File([source.content], name, { type }), source);
  return Object.defineProperties(file, {
    // Past 4 GiB, Node gets the size of a Blob wrong.
    size: { value: source.size },
    [ON_DISK]: { value: source },
    [WITH_TYPE]: { value: (other: string) => diskFile(source, name, other) },
  });
}

/** Has a Blob of the content, and its slices, throw wherever Node would lose data or abort. */
function guarded<Kind extends Blob>(blob: Kind, source: OnDisk): Kind {
  const { content, size, isRemoved } = source;
  const define = (key: PropertyKey, value: unknown): void => {
    Object.defineProperty(blob, key, { value, configurable: true, writable: true });
  };
  // Node marks this Blob as one that no worker may be sent, but not those that are made from it.
  for (const mark of Object.getOwnPropertySymbols(content)) {
    if (Reflect.get(content, mark) === true) define(mark, true);
  }
  const assertPresent = (): void => {
    if (isRemoved()) throw new SpecError(REMOVED);
  };
  const assertWhole = (method: string): void => {
    if (content.size === size) return;
    throw new RangeError(
      `Node cannot ${method}() a file of 4 GiB or more; use stream() or saveFile()`,
    );
  };
  for (const method of ['arrayBuffer', 'bytes', 'text']) {
    const read: unknown = Reflect.get(blob, method);
    if (typeof read !== 'function') continue;
    define(method, async (): Promise<unknown> => {
      assertPresent();
      assertWhole(method);
      const result: unknown = await Reflect.apply(read, blob, []);
      return result;
    });
  }
  const [slice, stream] = [blob.slice.bind(blob), blob.stream.bind(blob)];
  define('slice', (...range: Parameters<Blob['slice']>) => {
    assertWhole('slice');
    return guarded(slice(...range), source);
  });
  define('stream', () => {
    assertPresent();
    return ON_DISK in blob ? Readable.toWeb(createReadStream(source.path)) : stream();
  });
  return blob;
}
