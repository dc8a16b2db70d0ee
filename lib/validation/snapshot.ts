import type { PlainObject } from '../support/plain.js';

/** One copy of recorded values that is being made. */
export interface Rendering {
  /**
   * `replay` is `plain`, but with AMBIGUOUS wherever reading it again would give another value.
   * `compared` is equal for all the ways to send one value, and need not be JSON.
   */
  readonly as: 'plain' | 'masked' | 'replay' | 'compared';
  /** The defaults of each `object()`, which its rows in this copy share. */
  defaults?: Map<object, PlainObject>;
}

export const AMBIGUOUS = Symbol('ambiguous');

/** A recorded value. It stands for itself if every rendering gives that. Undefined is left out. */
export type Snapshot =
  string | number | boolean | null | undefined | ((rendering: Rendering) => unknown);

/** Gives a fresh copy of a recorded value. */
export function render(snapshot: Snapshot, rendering: Rendering): unknown {
  return typeof snapshot === 'function' ? snapshot(rendering) : snapshot;
}

export interface Recorder {
  /** Of the value that was validated last. */
  last: Snapshot;
  /** Of the containers that are being validated, the innermost last. */
  readonly parts: Snapshot[];
}
