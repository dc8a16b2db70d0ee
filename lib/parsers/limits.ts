import { assertKnownOptions, assertOption } from '../errors/options.js';

/** How much input is taken. */
export interface Limits {
  /** The size of a body, and of the text in a multipart body. Default 1 MiB. */
  readonly bytes: number;
  /** The size of a multipart body, or of a body that is a file. Default 32 MiB. */
  readonly multipartBytes: number;
  /** Pairs in a form or query, or parts in a multipart body. Default 10,000. */
  readonly parameters: number;
  /** Levels of nesting. Default 32, at most 256. */
  readonly depth: number;
  /** Files in a multipart body. Default 100. */
  readonly files: number;
  /** Issues reported in one error. Default 100. */
  readonly issues: number;
}

export const DEFAULT_LIMITS: Limits = Object.freeze({
  bytes: 1024 * 1024,
  multipartBytes: 32 * 1024 * 1024,
  parameters: 10_000,
  depth: 32,
  files: 100,
  issues: 100,
});

/** Validators recurse, and this much nesting is safely within the call stack. */
const GREATEST_DEPTH = 256;

export function resolveLimits(given: Partial<Limits> | undefined, base = DEFAULT_LIMITS): Limits {
  if (given === undefined || given === base) return base;
  assertKnownOptions('limits', given, Object.keys(DEFAULT_LIMITS));
  const limit = (name: keyof Limits, least: number): number => {
    const value = given[name] ?? base[name];
    const whole = Number.isInteger(value) || value === Infinity;
    assertOption(
      whole && value >= least,
      `limits.${name} must be a whole number, at least ${least}`,
    );
    return value;
  };
  const depth = limit('depth', 1);
  assertOption(depth <= GREATEST_DEPTH, `limits.depth must be at most ${GREATEST_DEPTH}`);
  return Object.freeze({
    bytes: limit('bytes', 0),
    multipartBytes: limit('multipartBytes', 0),
    parameters: limit('parameters', 0),
    depth,
    files: limit('files', 0),
    issues: limit('issues', 1),
  });
}
