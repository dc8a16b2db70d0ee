import { InputError } from '../errors/input-error.js';
import { detailOf, type Issue } from '../errors/issue.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { problem, problemEntries, sentence, type Problem } from '../errors/problem.js';
import type { ReplyHeaders } from '../http/reply.js';

/** Thrown by `authorize`: 401 for an unauthenticated caller, 403 for a user who may not. */
export class AccessError extends Error {
  override readonly name = 'AccessError';
  /** The HTTP status to answer with. */
  readonly status: 401 | 403;

  /** The `WWW-Authenticate` of a 401. */
  readonly challenge: string | undefined;

  constructor(status: 401 | 403, challenge?: string) {
    super(status === 401 ? 'You must be signed in' : 'You are not allowed to do this');
    this.status = status;
    this.challenge = challenge;
  }
}

/** A call cannot be written as a command, or what was given to `replay` is not one. */
export class CommandError extends Error {
  override readonly name = 'CommandError';
}

interface AtField {
  /** The input that the error is about, such as `email` or `address.city`. The message reads on from it. */
  readonly field?: string;
  /** The code of that field's issue. Default `'custom'`. */
  readonly code?: string;
}

/** Gives the status and public message for an exception that it knows, and otherwise nothing. */
export type ErrorMapper = ((error: unknown) => MappedError | undefined) & {
  /** The status that it gives, for OpenAPI. */
  readonly status?: number;
};

interface MappedError extends AtField {
  readonly status: number;
  readonly message: string;
  /** For the reply, such as `Retry-After`. */
  readonly headers?: ReplyHeaders;
}

/**
 * Maps one class of exceptions. The exception's own message is shown only if you return it.
 *
 * @example
 * mapError(EmailTaken, 409, 'has already been taken', { field: 'email' })
 */
export function mapError<Thrown>(
  type: abstract new (...parameters: never[]) => Thrown,
  status: number,
  message: string | ((error: Thrown) => string),
  options: AtField & { readonly headers?: ReplyHeaders | ((error: Thrown) => ReplyHeaders) } = {},
): ErrorMapper {
  assertOption(
    Number.isInteger(status) && status >= 400 && status <= 599,
    'mapError() needs a status from 400 to 599',
  );
  assertKnownOptions('mapError()', options, ['field', 'code', 'headers']);
  const { headers, ...atField } = options;
  const mapper = (error: unknown): MappedError | undefined => {
    if (!(error instanceof type)) return undefined;
    return {
      status,
      message: typeof message === 'string' ? message : message(error),
      ...atField,
      ...(headers && { headers: typeof headers === 'function' ? headers(error) : headers }),
    };
  };
  return Object.assign(mapper, { status });
}

interface Explanation {
  readonly problem: Problem;
  readonly headers?: ReplyHeaders | undefined;
}

/** What a caller may be told, or undefined for an exception that nobody foresaw. */
export function explain(error: unknown, mappers: readonly ErrorMapper[]): Explanation | undefined {
  if (error instanceof InputError) return { problem: error.toProblem() };
  for (const mapper of mappers) {
    const mapped = mapper(error);
    if (mapped) return { problem: problemOf(mapped), headers: mapped.headers };
  }
  return error instanceof AccessError
    ? { problem: problem(error.status, error.message) }
    : undefined;
}

function problemOf({ status, message, field, code = 'custom' }: MappedError): Problem {
  if (field === undefined) return problem(status, message);
  const issue: Issue = {
    kind: 'invalid',
    path: field.split('.'),
    source: 'body',
    ...detailOf(code, message),
  };
  return { ...problem(status, sentence(issue)), code: 'invalid', errors: problemEntries([issue]) };
}
