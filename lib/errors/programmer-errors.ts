/** A mistake in a spec or in how the library was set up. It is never the sender's fault. */
export class SpecError extends Error {
  override readonly name = 'SpecError';
}

/** Code probed or tried to change a SafeInput. The message says what to do instead. */
export class SecondGuessError extends Error {
  override readonly name = 'SecondGuessError';
}
