import { planOf, type Plan } from '../../binding/plan.js';
import { inLanguage, type ByLanguage } from '../../errors/by-language.js';
import { assertMap, assertNoPromiseIn, synchronous } from '../../errors/callbacks.js';
import { INVALID_INPUT, InputError } from '../../errors/input-error.js';
import { noted, ownDetail } from '../../errors/issue.js';
import { assertKnownOptions, assertOption } from '../../errors/options.js';
import { problem, problemEntries, type Problem } from '../../errors/problem.js';
import {
  LOCALE_INFO,
  summary,
  translate,
  localeInfoIn,
  type Catalogue,
} from '../../errors/wording.js';
import { isStatus, type ReplyHeaders } from '../../http/reply.js';
import type { AtField, Call, ErrorMapper, MappedError } from '../../pipeline/contracts.js';
import type { Spec } from '../../pipeline/spec.js';
import { isFunction } from '../../support/plain.js';
import { inputsAt, labelOf } from '../../binding/form-inputs.js';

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

/**
 * Maps one class of exceptions. The exception's own message is shown only if you return it. For
 * `InputError` itself, it replaces the status and the detail of a 422, and keeps the issues.
 *
 * @example
 * mapError(EmailTaken, 409, 'has already been taken', { field: 'email' })
 */
export function mapError<Thrown>(
  type: abstract new (...parameters: never[]) => Thrown,
  status: number,
  message: ByLanguage | ((error: Thrown) => ByLanguage),
  options: AtField & { readonly headers?: ReplyHeaders | ((error: Thrown) => ReplyHeaders) } = {},
): ErrorMapper {
  assertOption(
    Number.isInteger(status) && status >= 400 && status <= 599,
    'mapError() needs a status from 400 to 599',
  );
  assertKnownOptions('mapError()', options, ['field', 'code', 'headers']);
  const { headers, ...atField } = options;
  const valueFor = <Value>(option: Value | ((error: Thrown) => Value), error: Thrown): Value =>
    isFunction(option) ? synchronous(option(error), 'A function of mapError()') : option;
  const mapper = (error: unknown): MappedError | undefined => {
    if (!(error instanceof type)) return undefined;
    return {
      status,
      message: valueFor(message, error),
      ...atField,
      ...(headers && { headers: valueFor(headers, error) }),
    };
  };
  return Object.assign(mapper, { status, mapsInput: Object.is(type, InputError) });
}

interface Explanation {
  readonly problem: Problem;
  readonly headers?: ReplyHeaders | undefined;
}

/** What a caller may be told, or undefined for an exception that nobody foresaw. */
export function explain(
  error: unknown,
  { spec, errors }: { readonly spec: Spec; readonly errors: readonly ErrorMapper[] },
  catalogue?: Catalogue,
): Explanation | undefined {
  if (error instanceof InputError) return explainRefusal(error, errors, catalogue);
  const mapped = mappedBy(errors, error);
  if (mapped) {
    return { problem: problemOf(mapped, planOf(spec), catalogue), headers: mapped.headers };
  }
  if (!(error instanceof AccessError)) return undefined;
  const said = localeInfoIn(catalogue)?.say?.(
    error.status === 401 ? 'unauthenticated' : 'forbidden',
  );
  return { problem: problem(error.status, said ?? error.message) };
}

function explainRefusal(
  error: InputError,
  mappers: readonly ErrorMapper[],
  catalogue: Catalogue = {},
): Explanation {
  const usual = error.toProblem();
  const own = error.status === INVALID_INPUT ? mappers.filter(({ mapsInput }) => mapsInput) : [];
  const mapped = mappedBy(own, error);
  if (mapped === undefined) return { problem: usual };
  const detail = inLanguage(mapped.message, catalogue[LOCALE_INFO]?.language);
  return { problem: { ...usual, ...problem(mapped.status, detail) }, headers: mapped.headers };
}

/** What the first mapper that knows the exception says. */
export function mappedBy(mappers: readonly ErrorMapper[], error: unknown): MappedError | undefined {
  for (const mapper of mappers) {
    const mapped = synchronous(mapper(error), 'An error mapper');
    if (!mapped) continue;
    assertNoPromiseIn(mapped, 'What an error mapper gives');
    assertOption(isStatus(mapped.status), 'An error mapper must give a status, or nothing');
    assertMap(mapped.headers, 'The headers of an error mapper');
    return mapped;
  }
  return undefined;
}

function problemOf(
  { status, message, field, code = 'custom' }: MappedError,
  plan: Plan,
  catalogue: Catalogue = {},
): Problem {
  if (field === undefined) {
    return problem(status, inLanguage(message, catalogue[LOCALE_INFO]?.language));
  }
  const path = field.split('.');
  const { notes, ...detail } = ownDetail(code, message);
  const label = labelOf(inputsAt(plan, path));
  const issue = noted({ kind: 'invalid', path, source: 'body', ...detail }, { ...notes, label });
  const issues = [translate(issue, catalogue)];
  return {
    ...problem(status, summary(issues, false)),
    code: 'invalid',
    errors: problemEntries(issues),
  };
}

/** The answer to an exception that nobody foresaw. */
export function internalError(catalogue: Catalogue | undefined): Problem {
  return problem(500, localeInfoIn(catalogue)?.say?.('failed'));
}

export function logError(error: unknown): void {
  console.error(error);
}

/** Enumerable, so that it survives an advice that passes `{ ...call }` to one of ours. */
export const REPORT = Symbol('report');

export type OwnCall = Call & { readonly [REPORT]?: (error: unknown) => void };

/** Tells `onError` of a failure that does not fail the call. A unit test may have made the call. */
export function reporterOf(call: OwnCall): (error: unknown) => void {
  return call[REPORT] ?? logError;
}
