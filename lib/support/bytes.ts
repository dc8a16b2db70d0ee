export function concatenated(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

const SMALL_CHUNK = 1024;
const BLOCK = 8 * SMALL_CHUNK;

/** A chunk costs about 200 bytes of heap however short it is, so short ones are copied together. */
export class ByteCollector {
  size = 0;
  private readonly kept: Uint8Array[] = [];
  private block: Uint8Array | undefined;
  private used = 0;

  add(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    if (this.size === 0 || chunk.length >= SMALL_CHUNK) {
      this.flush();
      this.kept.push(chunk);
    } else {
      if (this.used + chunk.length > BLOCK) this.flush();
      (this.block ??= new Uint8Array(BLOCK)).set(chunk, this.used);
      this.used += chunk.length;
    }
    this.size += chunk.length;
  }

  /** All the bytes so far, in order. */
  pieces(): readonly Uint8Array[] {
    this.flush();
    return this.kept;
  }

  private flush(): void {
    if (this.block && this.used > 0) this.kept.push(this.block.slice(0, this.used));
    this.used = 0;
  }
}

/** Gives a stream's bytes, or undefined as soon as there are more than `limit` of them. */
export async function collect(
  stream: ReadableStream<Uint8Array>,
  limit: number,
): Promise<Uint8Array | undefined> {
  const reader = stream.getReader();
  const collector = new ByteCollector();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      collector.add(next.value);
      if (collector.size > limit) return undefined;
    }
  } finally {
    // Not cancelled: on some servers that closes the connection before the 413 is sent.
    reader.releaseLock();
  }
  return concatenated(collector.pieces());
}

/** Text in which each character stands for one byte, as in a header. */
export function byteString(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += BLOCK) {
    // Spreading the bytes would take five times as long.
    text += String(Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + BLOCK)));
  }
  return text;
}

export function bytesOfByteString(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
