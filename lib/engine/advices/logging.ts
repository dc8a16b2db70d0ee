import { catching } from '../../errors/callbacks.js';
import { InputError } from '../../errors/input-error.js';
import { printable } from '../../errors/names.js';
import { assertFunction } from '../../errors/options.js';
import { showingFiles } from '../../parsers/files.js';
import type { Advice, Call } from '../../pipeline/contracts.js';
import { isError } from '../../support/built-ins.js';
import { AccessError, reporterOf } from '../request/errors.js';

/** What `logging()` writes for one call. */
export interface LogEntry {
  /** The endpoint's name in the engine. */
  readonly endpoint: string;
  /** False if the call threw. */
  readonly ok: boolean;
  /** How long the call took. */
  readonly milliseconds: number;
  /** The validated values with secrets masked. Absent when the input was refused. */
  readonly input?: Readonly<Record<string, unknown>>;
  /** The exception's name, and its message if that is known to hold no submitted value. */
  readonly error?: string;
}

/** With every default of every row, a small request could fill the heap with one line. */
const LONGEST_LINE = 16_000_000;

function printEntry(entry: LogEntry): void {
  let length = 0;
  const withinLine = (key: string, value: unknown): unknown => {
    length += key.length + (typeof value === 'string' ? value.length : 0) + '"":0,'.length;
    return length > LONGEST_LINE ? undefined : showingFiles(key, value);
  };
  const line = JSON.stringify(entry, withinLine);
  const short = { ...entry, input: '[too long to print]' };
  console.log(printable(length > LONGEST_LINE ? JSON.stringify(short) : line));
}

/**
 * Writes one entry for each call. By default it is a line of JSON on the console. The call does not
 * wait for `write`, whose failure goes to `onError`.
 */
export function logging<Services = unknown, User = unknown>(
  write: (entry: LogEntry, call: Call<Services, User>) => unknown = printEntry,
): Advice<Services, User> {
  assertFunction(write, 'What logging() is given');
  return async (call, next) => {
    const started = performance.now();
    const input = maskedInput(call);
    const log = (ending: Pick<LogEntry, 'ok' | 'error'>): void => {
      const milliseconds = Math.round((performance.now() - started) * 10) / 10;
      const entry = { endpoint: call.name, ...ending, milliseconds, ...input };
      catching(() => write(entry, call), reporterOf(call));
    };
    const result = await next().catch((error: unknown) => {
      log({ ok: false, error: summaryOf(error) });
      throw error;
    });
    log({ ok: true });
    return result;
  };
}

function maskedInput(call: Call): Pick<LogEntry, 'input'> {
  try {
    return { input: call.values({ maskSecrets: true }) };
  } catch {
    // The same exception comes again from next(), unless authorization speaks first.
    return {};
  }
}

function summaryOf(error: unknown): string {
  if (error instanceof InputError || error instanceof AccessError) return String(error);
  return isError(error) ? error.constructor.name : typeof error;
}
