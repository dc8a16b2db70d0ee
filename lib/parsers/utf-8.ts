import { runtime } from '../data/runtime.js';

interface NodeBuffer {
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  transcode(bytes: Uint8Array, from: string, to: string): { toString(encoding: string): string };
}

/** From this size on, Node's transcoder makes up for the buffer that it allocates. */
const WORTH_TRANSCODING = 2048;

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const node = workingNodeBuffer();

function workingNodeBuffer(): NodeBuffer | undefined {
  try {
    // Sound: anything else fails the trial below.
    const module = runtime.process?.getBuiltinModule?.('buffer') as NodeBuffer;
    return transcoded(module, Uint8Array.of(0xc3, 0xa9)) === 'é' ? module : undefined;
  } catch {
    return undefined;
  }
}

/** Several times as fast as a decoder, on text that is not all ASCII. */
function transcoded(module: NodeBuffer, bytes: Uint8Array): string | undefined {
  if (module.isAscii(bytes) || !module.isUtf8(bytes)) return undefined;
  return module.transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
}

/** Keeps a byte-order mark, and throws on bytes that are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string {
  const quick = node && bytes.length >= WORTH_TRANSCODING ? transcoded(node, bytes) : undefined;
  return quick ?? decoder.decode(bytes);
}
