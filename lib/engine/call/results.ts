import { isBytes, isDate } from '../../support/built-ins.js';
import { isList, isPlainObject, valuesWithin } from '../../support/plain.js';
import {
  cancelStream,
  keepErrorForReader,
  passErrorOn,
  streamIn,
  type AnyStream,
} from '../../support/streams.js';

/**
 * Owns each stream that a call's `execute`, advices or responder give. Whoever writes the output
 * releases them when that ends, and not before, since an advice may be piping one.
 */
export class Results {
  /** Whether each came from `execute`, the innermost first. */
  private streams: Map<AnyStream, boolean> | undefined = undefined;
  private handed: { readonly result: unknown } | undefined = undefined;
  private isReleased = false;

  /** Of a Response it keeps the present body, so one that an advice clones for a cache stays whole. */
  keep<Result>(result: Result, isFromExecute = false): Result {
    const stream = streamIn(result);
    if (stream === undefined || this.streams?.has(stream)) return result;
    this.streams ??= new Map();
    keepErrorForReader(stream);
    if (!isFromExecute) for (const earlier of this.streams.keys()) passErrorOn(earlier, stream);
    this.streams.set(stream, isFromExecute);
    // An advice may have answered without waiting for it.
    if (this.isReleased) cancelStream(stream);
    else if (this.handed) this.handOver(this.handed.result);
    return result;
  }

  /** The outermost go first, since each may pass that on to the one that it reads. */
  release(except?: AnyStream): void {
    this.isReleased = true;
    if (this.streams === undefined) return;
    for (const stream of [...this.streams.keys()].reverse()) {
      if (stream !== except) cancelStream(stream);
    }
  }

  /** For a caller who takes the result itself. Releases the others, unless it may be reading them. */
  handOver(result: unknown): unknown {
    this.handed = { result };
    if (this.streams === undefined) return result;
    const own = streamIn(result);
    if (own ? this.streams.get(own) : valuesWithin(result).every(isData)) this.release(own);
    return result;
  }
}

function isData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  const isPlain = isList(value) || isPlainObject(value) || isDate(value) || isBytes(value);
  return isPlain && streamIn(value) === undefined;
}
