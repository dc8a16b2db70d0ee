import type { Description, Shape, ShapeOf } from '../description/description.js';
import type { ByLanguage } from '../errors/by-language.js';
import { shortenKey, withoutStack, type InputError } from '../errors/input-error.js';
import {
  noted,
  type Detail,
  type Issue,
  type MessagesByLanguage,
  type OuterLabel,
  type Path,
  type Source,
} from '../errors/issue.js';
import { translate } from '../errors/wording.js';
import type { Limits } from '../parsers/limits.js';
import type { Mode } from './mode.js';
import type { Recorder } from './snapshot.js';

/** What a validator gives in place of a value, after it has added at least one issue. */
export const FAILED = Symbol('failed');
export type Failed = typeof FAILED;

/** The test of the type spares V8 a general comparison, on every value. */
export function isFailed(value: unknown): value is Failed {
  return typeof value === 'symbol' && value === FAILED;
}

/** Checks one value. It is prepared once, for a field and a mode, and gives a value or FAILED. */
export type Validator = (value: unknown, context: ValidationContext) => unknown;

/** Gives a field's validator. Containers are passed it, since it calls them in turn. */
export type Prepare = (field: Description, mode: Mode) => Validator;

/** Makes the validator of one kind of container. */
export type Build<Kind extends Shape['kind']> = (
  shape: ShapeOf<Kind>,
  mode: Mode,
  prepare: Prepare,
) => Validator;

/** A check, a map or a rule. */
export type UserCode = (value: unknown) => unknown;

/** An issue that is still being placed: each container adds its key on the way out. */
export interface DraftIssue {
  readonly kind: Issue['kind'];
  readonly detail: Detail;
  path: Path;
  source: Source;
  /** Those of its own field, if they have one for it. */
  messages: MessagesByLanguage | undefined;
  label: ByLanguage | undefined;
  outer?: OuterLabel;
}

export interface SharedMembers {
  member(name: string, validate: Validator, sent: unknown, context: ValidationContext): unknown;
}

const HERE: Path = [];

/** The state of one validation. */
export class ValidationContext {
  readonly issues: DraftIssue[] = [];
  /** Loops give up once there are more issues than this. */
  maxIssues: number;
  /** Whether any value so far waits for a lookup. */
  deferred = false;
  /** If it is set, the user's code is called through it. */
  intercept: ((code: UserCode, value: unknown) => unknown) | undefined = undefined;
  /** If it is set, it gives the members that the plan shares with other validations. */
  shared: SharedMembers | undefined = undefined;
  private recording: Recorder | undefined = undefined;
  private states: Map<unknown, unknown> | undefined = undefined;

  constructor(readonly limits: Limits) {
    this.maxIssues = limits.issues;
  }

  get isFull(): boolean {
    return this.issues.length > this.maxIssues;
  }

  /** For the modes that record. */
  get recorder(): Recorder {
    return (this.recording ??= { last: undefined, parts: [] });
  }

  /** What some kind of validator remembers during this validation, made on first use. */
  state<State>(make: () => State): State {
    this.states ??= new Map();
    // Sound: only `make` itself gives what is stored under it.
    let state = this.states.get(make) as State | undefined;
    if (state === undefined) this.states.set(make, (state = make()));
    return state;
  }

  call(code: UserCode, value: unknown): unknown {
    return this.intercept ? this.intercept(code, value) : code(value);
  }

  fail(detail: Detail, kind: Issue['kind'] = 'invalid', path = HERE): Failed {
    this.issues.push({ kind, detail, path, source: 'body', messages: undefined, label: undefined });
    return FAILED;
  }

  /** Puts the issues added since `mark` under a key, and gives the mark after them. */
  locate(mark: number, key: string | number | undefined, source?: Source): number {
    const { issues } = this;
    for (let index = mark; index < issues.length; index++) {
      const issue = issues[index];
      if (issue === undefined) break;
      if (key !== undefined) issue.path = issue.path === HERE ? [key] : [key, ...issue.path];
      if (source !== undefined) issue.source = source;
    }
    return issues.length;
  }

  /** Drops the issues added since `mark`, and gives the first of them. */
  rollBackIssues(mark: number): DraftIssue | undefined {
    let first: DraftIssue | undefined;
    while (this.issues.length > mark) first = this.issues.pop();
    return first;
  }

  /** Validates only as far as the first issue. */
  attempt(validate: Validator, value: unknown): unknown {
    const { maxIssues } = this;
    this.maxIssues = this.issues.length;
    const result = validate(value, this);
    this.maxIssues = maxIssues;
    return result;
  }

  /** A context for work that continues later, as after a lookup. */
  fork(): ValidationContext {
    const later = new ValidationContext(this.limits);
    later.deferred = true;
    return later;
  }
}

export function finishIssue(draft: DraftIssue): Issue {
  const { kind, detail, path, source, messages, label, outer } = draft;
  const { code, message, params, notes } = detail;
  const issue = noted(
    { kind, path: path.map(shortenKey), source, code, message, params },
    (label ?? outer ?? messages) ? { label, outer, messages, ...notes } : notes,
  );
  return messages ? translate(issue, {}) : issue;
}

export function errorFrom(issues: DraftIssue[], limits: Limits): InputError {
  const truncated = issues.length > limits.issues;
  if (truncated) issues.length = limits.issues;
  return withoutStack(issues.map(finishIssue), truncated);
}
