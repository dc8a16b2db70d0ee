import { left, type Either } from 'fp-ts/lib/Either.js';
import { planOf, type Plan } from '../binding/plan.js';
import { NO_SOURCES, type Submission } from '../binding/sources.js';
import { runLookups, validateNow, type Validated } from '../binding/validate.js';
import { InputError, orInputError, withStack } from '../errors/input-error.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { withoutAnnotations } from '../parsers/annotated.js';
import { readFiles, unreadFiles } from '../parsers/files.js';
import { formTree } from '../parsers/form/from-memory.js';
import { syntaxFrom, type SyntaxOptions } from '../parsers/form/syntax.js';
import { DEFAULT_LIMITS, resolveLimits, type Limits } from '../parsers/limits.js';
import { adopt, tree, type Tree } from '../parsers/tree.js';
import { isFormData, isSearchParams } from '../support/built-ins.js';
import type { InputSpec, SafeInput } from './input-spec.js';
import { SOURCE_NAMES, readSources, type Sources } from './sources.js';

export interface FromOptions extends SyntaxOptions {
  /** Has the fields convert the strings in plain data, as they do a form's. */
  readonly textual?: boolean;

  readonly limits?: Partial<Limits>;
}

let construct: (body: Tree, limits: Limits) => ParsedInput;

/** Parsed data and the other sources of a request. Nothing in it has been validated. */
export class ParsedInput {
  /** An InputError if data from memory broke a rule that parsers enforce. */
  readonly #body: Tree | InputError;
  readonly #limits: Limits;
  readonly #sources: Sources | undefined;

  static {
    construct = (body, limits) => new ParsedInput(body, limits, undefined);
  }

  private constructor(body: Tree | InputError, limits: Limits, sources: Sources | undefined) {
    this.#body = body;
    this.#limits = limits;
    this.#sources = sources;
  }

  /**
   * Takes a copy of data that is already in memory. A `FormData` or `URLSearchParams` is read as
   * that form's bytes would be.
   *
   * @example
   * const input = ParsedInput.from(await request.formData()).validate(spec);
   */
  static from(data: unknown, options: FromOptions = {}): ParsedInput {
    assertKnownOptions('ParsedInput.from()', options, ['textual', 'dots', 'blanks', 'limits']);
    const syntax = syntaxFrom(options);
    const limits = resolveLimits(options.limits);
    const body = orInputError(() =>
      isFormData(data) || isSearchParams(data)
        ? formTree(data, syntax, limits)
        : { ...tree(adopt(data, limits.depth), options.textual ? 'text' : 'typed'), syntax },
    );
    return new ParsedInput(body, limits, undefined);
  }

  /** The parsed body. An empty one is `{}`. */
  get unvalidated(): unknown {
    if (this.#body instanceof InputError) throw withStack(this.#body);
    const { data = {}, annotated } = this.#body;
    return annotated ? withoutAnnotations(data) : data;
  }

  /** A new ParsedInput with more sources. A source that is given again is replaced. */
  with(sources: Sources): ParsedInput {
    assertKnownOptions('with()', sources, SOURCE_NAMES);
    return new ParsedInput(
      this.#body,
      this.#limits,
      this.#sources ? { ...this.#sources, ...sources } : { ...sources },
    );
  }

  /** Gives the SafeInput, or throws one InputError that lists every issue. */
  validate<S extends InputSpec>(spec: S): SafeInput<S> {
    return orThrow(this.tryValidate(spec));
  }

  /** As `validate`, but gives the InputError on the left. */
  tryValidate<S extends InputSpec>(spec: S): Either<InputError, SafeInput<S>> {
    const plan = planOf(spec);
    assertOption(!plan.hasLookups, 'This spec has a lookup, so it needs validateAsync()');
    const limits = this.#limitsFor(spec, plan);
    const submission = this.#submission(plan, limits);
    if (submission instanceof InputError) return left(submission);
    return typed<S>(validateNow(plan, submission, limits));
  }

  /** As `validate`, and awaits the lookups, which are given `services`. */
  async validateAsync<S extends InputSpec>(spec: S, services?: unknown): Promise<SafeInput<S>> {
    return orThrow(await this.tryValidateAsync(spec, services));
  }

  /** As `validateAsync`, but gives the InputError on the left. */
  async tryValidateAsync<S extends InputSpec>(
    spec: S,
    services?: unknown,
  ): Promise<Either<InputError, SafeInput<S>>> {
    const plan = planOf(spec);
    const limits = this.#limitsFor(spec, plan);
    const submission = this.#submission(plan, limits);
    if (submission instanceof InputError) return left(submission);
    if (plan.readsFiles) await readFiles(unreadFiles(submission.body.data), limits);
    return typed<S>(await runLookups(validateNow(plan, submission, limits), limits, services));
  }

  #limitsFor(spec: InputSpec, plan: Plan): Limits {
    return this.#limits === DEFAULT_LIMITS ? plan.limits : resolveLimits(spec.limits, this.#limits);
  }

  #submission(plan: Plan, limits: Limits): Submission | InputError {
    const body = this.#body;
    const given = this.#sources;
    if (body instanceof InputError) return body;
    if (given === undefined) return { body, sources: NO_SOURCES };
    try {
      return { body, sources: readSources(given, plan, limits) };
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }
}

export function parsedInput(body: Tree, limits: Limits): ParsedInput {
  return construct(body, limits);
}

export function typed<S>(result: Validated): Either<InputError, SafeInput<S>> {
  // Sound: the value was built from the fields that SafeInput<S> is derived from.
  return result as Either<InputError, SafeInput<S>>;
}

export function orThrow<T>(result: Either<InputError, T>): T {
  if (result._tag === 'Left') throw withStack(result.left);
  return result.right;
}
