export type ExpectedName =
  | 'text'
  | 'integer'
  | 'number'
  | 'decimal'
  | 'boolean'
  | 'date'
  | 'time'
  | 'date-time'
  | 'duration'
  | 'email'
  | 'url'
  | 'uuid'
  | 'ip'
  | 'ipv4'
  | 'ipv6'
  | 'file'
  | 'list'
  | 'object'
  | 'json';

/** What a value should have been. */
export interface Expectation {
  readonly name: ExpectedName;
  /** Completes "must be ...". */
  readonly expected: string;
  /** A value that is spelled rightly, which other languages show in place of the English. */
  readonly example?: string | undefined;
  /** Whether it is a decimal with a scale of 0, which to a person is a whole number. */
  readonly isWhole?: boolean;
}

export const TEXT: Expectation = { name: 'text', expected: 'text' };
export const WHOLE_NUMBER: Expectation = { name: 'integer', expected: 'a whole number' };
export const LIST: Expectation = { name: 'list', expected: 'a list' };
export const OBJECT: Expectation = { name: 'object', expected: 'an object' };
