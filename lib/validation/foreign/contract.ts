import { InvalidValue } from '../../errors/invalid-value.js';
import type { Path } from '../../errors/issue.js';
import { emptyObject, type PlainObject } from '../../support/plain.js';

export interface ForeignIssue {
  readonly path: Path;
  readonly message: string;
}

/** Another library's validator, in one shape. */
export type Foreign = (value: unknown) => { value: unknown } | { issues: Iterable<ForeignIssue> };

const BARE_PROTOTYPE = Object.freeze({
  __proto__: null,
  // Without this, a library that compares an object with a number would throw a TypeError.
  [Symbol.toPrimitive](hint: string): number {
    if (hint === 'number') return NaN;
    throw new InvalidValue('must not hold an object where a single value belongs', 'schema');
  },
});

/** An object from which no name can be inherited. */
export function bareObject(): PlainObject {
  return emptyObject(BARE_PROTOTYPE);
}
