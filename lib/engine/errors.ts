import { InputError } from '../errors/input-error.js';
import { assertOption } from '../errors/options.js';
import { problem, type Problem } from '../errors/problem.js';

/** Thrown by `authorize`: 401 for a stranger, 403 for a user who may not. */
export class AccessError extends Error {
  override readonly name = 'AccessError';
  readonly status: 401 | 403;

  constructor(status: 401 | 403) {
    super(status === 401 ? 'You must be signed in' : 'You are not allowed to do this');
    this.status = status;
  }
}

/** A call cannot be written as a command, or what was given to `replay` is not one. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
}

/** Gives the status and public message for an exception that it knows, and otherwise nothing. */
export type ErrorMapper = (
  error: unknown,
) => { readonly status: number; readonly message: string } | undefined;

/** Maps one class of exceptions. The exception's own message is shown only if you return it. */
export function mapError<Thrown>(
  type: abstract new (...parameters: never[]) => Thrown,
  status: number,
  message: string | ((error: Thrown) => string),
): ErrorMapper {
  assertOption(
    Number.isInteger(status) && status >= 400 && status <= 599,
    'mapError() needs a status from 400 to 599',
  );
  return (error) => {
    if (!(error instanceof type)) return undefined;
    return { status, message: typeof message === 'string' ? message : message(error) };
  };
}

/** What a caller may be told, or undefined for an exception that nobody foresaw. */
export function problemFor(error: unknown, mappers: readonly ErrorMapper[]): Problem | undefined {
  if (error instanceof InputError) return error.toProblem();
  for (const mapper of mappers) {
    const mapped = mapper(error);
    if (mapped) return problem(mapped.status, mapped.message);
  }
  return error instanceof AccessError ? problem(error.status, error.message) : undefined;
}
