import { MASK } from '../seal/seal.js';
import { isList, isPlainObject, zip } from '../support/plain.js';

/**
 * `replay` is `plain`, but with AMBIGUOUS wherever reading it again would give another value.
 * `compared` is equal for all the ways to send one value.
 */
export type Rendering = 'plain' | 'masked' | 'replay' | 'compared';

export const AMBIGUOUS = Symbol('ambiguous');

/** A part of a serialized value that is written in more than one way. */
class Marked {
  constructor(readonly as: (rendering: Rendering) => unknown) {}
}

/** A fresh copy of a recorded value, as plain data. */
export function render(serialized: unknown, rendering: Rendering): unknown {
  if (serialized instanceof Marked) return serialized.as(rendering);
  if (isList(serialized)) return serialized.map((item) => render(item, rendering));
  if (!isPlainObject(serialized)) return serialized;
  const kept = Object.keys(serialized).filter(
    (key) => rendering !== 'compared' || serialized[key] !== null,
  );
  return zip(
    kept,
    kept.map((key) => render(serialized[key], rendering)),
  );
}

export function secret(serialized: unknown): unknown {
  return new Marked((rendering) => (rendering === 'masked' ? MASK : render(serialized, rendering)));
}

/** The text as it was sent reads the same again, but it does hold the secrets. */
export function embedded(text: string, inner: unknown): unknown {
  return new Marked((rendering) =>
    rendering === 'masked' || rendering === 'compared' ? render(inner, rendering) : text,
  );
}

/** `sent` is the typed value that it was read from, if it had one. */
export function ambiguous(serialized: unknown, sent: unknown): unknown {
  return new Marked((rendering) =>
    rendering === 'replay' ? (sent ?? AMBIGUOUS) : render(serialized, rendering),
  );
}
