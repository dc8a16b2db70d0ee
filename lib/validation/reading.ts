import type { Description } from '../description/description.js';
import { shortenKey, withoutStack, type InputError } from '../errors/input-error.js';
import type { Fault, FieldFaultKind, Issue, Source } from '../errors/issue.js';
import { messageOf } from '../errors/problem.js';
import type { Limits } from '../parsers/limits.js';
import type { Mode } from './mode.js';

/** What a reader gives in place of a value, after it has added at least one finding. */
export const FAILED = Symbol('failed');
export type Failed = typeof FAILED;

/** The test of the type spares V8 a general comparison, on every value that is read. */
export function isFailed(value: unknown): value is Failed {
  return typeof value === 'symbol' && value === FAILED;
}

/** Checks one value. It is prepared once, for a field and a mode, and gives a value or FAILED. */
export type Reader = (value: unknown, reading: Reading) => unknown;

/** Passed to containers, since they and the maker of readers call each other. */
export type Prepare = (field: Description, mode: Mode) => Reader;

/** An issue that is still being placed: each container adds its key on the way out. */
export interface Finding extends Issue {
  path: (string | number)[];
  source: Source;
  message: string;
}

/** What one validation has found so far. */
export class Reading {
  readonly findings: Finding[] = [];
  /** Loops give up once there are more findings than this. */
  room: number;
  /** Whether any value so far waits for a lookup. */
  deferred = false;
  private notes: Map<unknown, unknown> | undefined = undefined;

  constructor(readonly limits: Limits) {
    this.room = limits.issues;
  }

  get full(): boolean {
    return this.findings.length > this.room;
  }

  /** What some kind of reader remembers during this validation, made on first use. */
  note<Note>(make: () => Note): Note {
    this.notes ??= new Map();
    // Sound: only `make` itself gives what is stored under it.
    let note = this.notes.get(make) as Note | undefined;
    if (note === undefined) this.notes.set(make, (note = make()));
    return note;
  }

  refuse(fault: Fault, kind: FieldFaultKind = 'invalid', path: Finding['path'] = []): Failed {
    const { code, message, params } = fault;
    this.findings.push({ kind, path, source: 'body', code, message, params });
    return FAILED;
  }

  /** Puts the findings made since `mark` under a key, and gives the mark after them. */
  locate(mark: number, key: string | number | undefined, source?: Source): number {
    const { findings } = this;
    for (let index = mark; index < findings.length; index++) {
      const finding = findings[index];
      if (finding === undefined) break;
      if (key !== undefined) {
        finding.path = finding.path.length === 0 ? [key] : [key, ...finding.path];
      }
      if (source !== undefined) finding.source = source;
    }
    return findings.length;
  }

  /** Drops the findings made since `mark`, and gives the first of them. */
  withdraw(mark: number): Finding | undefined {
    let first: Finding | undefined;
    while (this.findings.length > mark) first = this.findings.pop();
    return first;
  }

  /** Reads only as far as the first finding. */
  attempt(read: Reader, value: unknown): unknown {
    const { room } = this;
    this.room = this.findings.length;
    const result = read(value, this);
    this.room = room;
    return result;
  }

  /** A reading for work that continues after a lookup. */
  fork(): Reading {
    const later = new Reading(this.limits);
    later.deferred = true;
    return later;
  }
}

export function errorFrom(findings: Finding[], limits: Limits): InputError {
  const truncated = findings.length > limits.issues;
  if (truncated) findings.length = limits.issues;
  for (const finding of findings) {
    finding.path = finding.path.map(shortenKey);
    finding.message = messageOf(finding);
  }
  return withoutStack(findings, truncated);
}
