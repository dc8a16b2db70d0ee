import { isBytes, isDate } from '../../support/built-ins.js';
import { isList, isPlainObject, valuesWithin } from '../../support/plain.js';
import { cancelStream, isSource, keepErrorForReader } from '../../support/streams.js';

/**
 * Owns each stream and Response that a call's `execute`, advices or responder give. Whoever writes
 * the output releases them when that ends, and not before, since an advice may be piping one.
 */
export class Results {
  /** Whether each came from `execute`, the innermost first. */
  private sources: Map<unknown, boolean> | undefined = undefined;
  private handed: { readonly result: unknown } | undefined = undefined;
  private isReleased = false;

  keep<Result>(result: Result, isFromExecute = false): Result {
    if (!isSource(result) || this.sources?.has(result)) return result;
    keepErrorForReader(result);
    (this.sources ??= new Map()).set(result, isFromExecute);
    // An advice may have answered without waiting for it.
    if (this.isReleased) cancelStream(result);
    else if (this.handed) this.handOver(this.handed.result);
    return result;
  }

  release(except?: unknown): void {
    this.isReleased = true;
    if (this.sources === undefined) return;
    const others = [...this.sources.keys()].filter((source) => source !== except);
    others.reverse().forEach(cancelStream);
  }

  /** For a caller who takes the result itself. Releases the others, unless it may be reading them. */
  handOver(result: unknown): unknown {
    this.handed = { result };
    if (this.sources === undefined) return result;
    if (this.sources.get(result) === true || valuesWithin(result).every(isData)) {
      this.release(result);
    }
    return result;
  }
}

function isData(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return typeof value !== 'function';
  return (
    !isSource(value) && (isList(value) || isPlainObject(value) || isDate(value) || isBytes(value))
  );
}
