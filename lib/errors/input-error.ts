import {
  notesOf,
  noted,
  type Detail,
  type FieldIssueKind,
  type Issue,
  type MessagesByLanguage,
  type Path,
  type RequestIssueKind,
  type Source,
} from './issue.js';
import { dotted, shorten } from './names.js';
import { messagesByInput, problem, problemEntries, type Problem } from './problem.js';
import { summary, translate } from './wording.js';

export type InputErrorCode = RequestIssueKind | FieldIssueKind | 'multiple';

export interface Wording {
  /** Other wording for issues, by code; or a locale. */
  readonly messages?: MessagesByLanguage | undefined;
}

/** The status of inputs that could be read, and do not fit their spec. */
export const INVALID_INPUT = 422;

const STATUSES: Readonly<Record<InputErrorCode, number>> = {
  parse: 400,
  format: 400,
  unverified: 401,
  limit: 413,
  unsupported: 415,
  missing: INVALID_INPUT,
  invalid: INVALID_INPUT,
  unexpected: INVALID_INPUT,
  multiple: INVALID_INPUT,
};

/** The codes of the issues that may state another status in their params. */
const OWN_STATUS = ['not_found', 'encoding'];

/** Reads and sets the mark by which `isRequestError` knows an error. */
let ownMark: { has(error: object): boolean; set(error: InputError, isOwn: boolean): InputError };

/** The sender's input was refused. It lists every issue that was found. */
export class InputError extends Error {
  override readonly name = 'InputError';
  /** The kind that all the issues share, or `multiple`. */
  readonly code: InputErrorCode;
  /** The HTTP status to answer with. */
  readonly status: number;
  /** Everything that is wrong, in the order of the fields. */
  readonly issues: readonly Issue[];
  /** Whether there were more issues than the `issues` limit lets through. */
  readonly truncated: boolean;
  #isOwn = false;

  static {
    ownMark = {
      has: (error) => #isOwn in error && error.#isOwn,
      set(error, isOwn) {
        error.#isOwn = isOwn;
        return error;
      },
    };
  }

  constructor(issues: readonly Issue[], truncated = false) {
    super(summary(issues, truncated));
    const kind = issues[0]?.kind ?? 'invalid';
    this.code = issues.every((issue) => issue.kind === kind) ? kind : 'multiple';
    const chosen = issues.find(
      ({ code, params }) => OWN_STATUS.includes(code) && 'status' in params,
    );
    this.status = Number(chosen?.params.status ?? STATUSES[this.code]);
    this.issues = issues;
    this.truncated = truncated;
  }

  /** The dotted paths of required values that were not sent. */
  get missing(): string[] {
    return pathsOf(this.issues, 'missing');
  }

  /** The dotted paths of values that were refused. */
  get invalid(): string[] {
    return pathsOf(this.issues, 'invalid');
  }

  /** The dotted paths of values that the spec does not declare. */
  get unexpected(): string[] {
    return pathsOf(this.issues, 'unexpected');
  }

  /** The error as an RFC 9457 document, optionally with other messages by code. */
  toProblem({ messages }: Wording = {}): Problem {
    const issues = translated(this.issues, messages);
    const { status, code, truncated } = this;
    const { type, title } = problem(status);
    const document = {
      type,
      title,
      status,
      detail: summary(issues, truncated),
      code,
      errors: problemEntries(issues),
    };
    return truncated ? { ...document, truncated } : document;
  }

  /**
   * A message for each input of a form, by its name. An error about the request as a whole has none,
   * so show `message` too.
   *
   * @example
   * error.fieldErrors(); // { 'address[city]': 'is required' }
   */
  fieldErrors({ messages }: Wording = {}): Record<string, string | undefined> {
    return messagesByInput(translated(this.issues, messages));
  }
}

export function translated(
  issues: readonly Issue[],
  messages: MessagesByLanguage | undefined,
): readonly Issue[] {
  return messages ? issues.map((issue) => translate(issue, messages)) : issues;
}

/** The same error in other words. */
export function reworded(
  { issues, truncated }: InputError,
  messages: MessagesByLanguage,
): InputError {
  return withoutStack(translated(issues, messages), truncated);
}

function pathsOf(issues: readonly Issue[], kind: FieldIssueKind): string[] {
  return issues.filter((issue) => issue.kind === kind).map((issue) => dotted(issue.path));
}

/** A stack trace costs more than a whole validation, so only the throwing forms take one. */
export function withoutStack(issues: readonly Issue[], truncated: boolean): InputError {
  const limit = Error.stackTraceLimit;
  try {
    Error.stackTraceLimit = 0;
  } catch {
    // A hardened runtime has frozen Error.
    return new InputError(issues, truncated);
  }
  const error = new InputError(issues, truncated);
  Error.stackTraceLimit = limit;
  return error;
}

/** Tells our own errors about a request from an InputError that the user's code let escape. */
export function isRequestError(error: unknown): error is InputError {
  return error instanceof InputError && ownMark.has(error);
}

/** Hands an error over to the user's code, where it is an exception like any other. */
export function withStack(error: InputError): InputError {
  if ('captureStackTrace' in Error) Error.captureStackTrace(error, withStack);
  return ownMark.set(error, false);
}

export function shortenKey(key: string | number): string | number {
  return typeof key === 'string' ? shorten(key) : key;
}

/** An error about the request as a whole. */
export function requestError(
  kind: RequestIssueKind,
  { notes, ...detail }: Detail,
  path: Path = [],
): InputError {
  const issue: Issue = { kind, path: path.map(shortenKey), source: 'body', ...detail };
  return ownMark.set(withoutStack([noted(issue, notes)], false), true);
}

/** Parsers report their errors in the body. This runs one on another source. */
export function readingFrom<T>(source: Source, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw withSource(source, error);
  }
}

/** The same InputError, about another source. Any other exception is given back. */
export function withSource(source: Source, error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  const issues = error.issues.map((issue: Issue) => noted({ ...issue, source }, notesOf(issue)));
  return ownMark.set(withoutStack(issues, error.truncated), true);
}

/** Gives an InputError in place of throwing it. */
export function orInputError<T>(read: () => T): T | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
