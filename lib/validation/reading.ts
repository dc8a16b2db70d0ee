import type { Description, Table, UnknownKeys, Values } from '../description/description.js';
import { shortenKey, withoutStack, type InputError } from '../errors/input-error.js';
import type { Fault, FieldFaultKind, Issue, Source } from '../errors/issue.js';
import type { Limits } from '../parsers/limits.js';
import type { Dialect, Tree } from '../parsers/tree.js';
import type { PlainObject } from '../support/plain.js';

/** What a reader gives in place of a value, after it has added at least one finding. */
export const FAILED = Symbol('failed');
export type Failed = typeof FAILED;

/** An issue whose path is still growing: each container adds its key on the way out. */
export interface Finding extends Issue {
  path: (string | number)[];
}

export type FieldReader = (field: Description, value: unknown, reading: Reading) => unknown;

/** Reads every member of an object, and reports its unknown keys. */
export type MemberCollector = (data: Values, reading: Reading) => PlainObject;

/** Gives a faster collector for a table, if it has one. */
export type Compiler = (table: Table, textual: boolean) => MemberCollector | undefined;

export interface UnionResult {
  readonly context: string;
  readonly value: unknown;
  readonly wire: unknown;
  readonly fault: Fault | undefined;
}

/** The state of one validation. A reader that changes a setting puts it back when it is done. */
export class Reading {
  readonly findings: Finding[] = [];
  /** Loops give up once there are more findings than this. */
  room: number;
  source: Source = 'body';
  dialect: Dialect = 'typed';
  /** Whether strings are converted: in textual data, and under `.coerce()`. */
  converts = false;
  rounded: ReadonlySet<number> | undefined = undefined;

  unknown: UnknownKeys = 'reject';
  /** Inside `anyOf`, objects are frozen but not sealed, so that they can be told apart. */
  open = false;
  /** Whether any value so far waits for a lookup. */
  deferred = false;
  /** Whether to keep `wire`. */
  recording = false;
  /** The last value read, as plain data and before the user's own code changed it. */
  wire: unknown = undefined;
  compiler: Compiler | undefined = undefined;
  embedded = 0;
  unions: Map<object, Map<unknown, UnionResult>> | undefined = undefined;
  /** Inside `anyOf`, embedded JSON by its text, so that `unions` knows its values again. */
  parsedTexts: Map<string, Tree> | undefined = undefined;
  recursion: Map<object, unknown> | undefined = undefined;

  constructor(
    /** Passed in, since containers and the reader of fields call each other. */
    private readonly readField: FieldReader,
    readonly limits: Limits,
  ) {
    this.room = limits.issues;
  }

  get full(): boolean {
    return this.findings.length > this.room;
  }

  read(field: Description, value: unknown): unknown {
    return this.readField(field, value, this);
  }

  enter(source: Source, { dialect, rounded }: Pick<Tree, 'dialect' | 'rounded'>): void {
    this.source = source;
    this.dialect = dialect;
    this.converts = dialect !== 'typed';
    this.rounded = rounded;
  }

  /** Reads JSON-like data from the middle of any other. */
  readTyped(field: Description, value: unknown, rounded?: ReadonlySet<number>): unknown {
    const { dialect, converts, rounded: outerRounded } = this;
    this.enter(this.source, { dialect: 'typed', rounded });
    const result = this.read(field, value);
    this.enter(this.source, { dialect, rounded: outerRounded });
    this.converts = converts;
    return result;
  }

  refuse(fault: Fault, kind: FieldFaultKind = 'invalid', path: Finding['path'] = []): Failed {
    const { code, message, params } = fault;
    this.findings.push({ kind, path, source: this.source, code, message, params });
    return FAILED;
  }

  /** Puts the findings made since `mark` under a key. */
  locate(mark: number, key: string | number): void {
    for (let index = mark; index < this.findings.length; index++) {
      const finding = this.findings[index];
      if (finding) finding.path = finding.path.length === 0 ? [key] : [key, ...finding.path];
    }
  }

  /** Reads without reporting, and gives the first finding if there was one. */
  attempt(field: Description, value: unknown): { value: unknown; finding: Finding | undefined } {
    const { room } = this;
    const mark = this.findings.length;
    this.room = mark;
    const result = this.read(field, value);
    this.room = room;
    return { value: result, finding: this.findings.splice(mark)[0] };
  }

  /** A reading for work that continues after a lookup. */
  fork(): Reading {
    const later = new Reading(this.readField, this.limits);
    later.source = this.source;
    later.open = this.open;
    later.deferred = true;
    return later;
  }
}

export function errorFrom(findings: Finding[], limits: Limits): InputError {
  const truncated = findings.length > limits.issues;
  if (truncated) findings.length = limits.issues;
  for (const finding of findings) finding.path = finding.path.map(shortenKey);
  return withoutStack(findings, truncated);
}
