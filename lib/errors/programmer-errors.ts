/** A mistake in a spec or in how the library was set up. It is never the sender's fault. */
export class SpecError extends Error {
  override readonly name = 'SpecError';
}

/** Code asked what a SafeInput has, or tried to change it. The message says what to do instead. */
export class SecondGuessError extends Error {
  override readonly name = 'SecondGuessError';
}
