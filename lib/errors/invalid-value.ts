/**
 * Thrown by a check, map, lookup, rule, constructor or custom parser to refuse what it was given.
 * The sender sees the message.
 */
export class InvalidValue extends Error {
  override readonly name = 'InvalidValue';
  /** Becomes the issue's `code`. */
  readonly code: string;

  constructor(message: string, code = 'custom') {
    super(message);
    this.code = code;
  }
}
