import type { RequestHead } from '../pipeline/input-spec.js';

/** A request from any server. */
export interface HttpRequest extends RequestHead {
  readonly ip: string | undefined;
  /** Whether something else read the body first, and so may have decompressed it. */
  readonly secondHand: () => boolean;
  /** Present if the bytes are gone, and the app has said where to find what was made of them. */
  readonly parsedBody: () => (() => unknown) | undefined;
  /** Gives the bytes, or undefined as soon as there are more than `limit` of them. */
  readonly readBody: (limit: number) => Promise<Uint8Array | undefined>;
}
