import { catching } from '../../errors/callbacks.js';
import { InputError } from '../../errors/input-error.js';
import { printable } from '../../errors/names.js';
import { assertFunction, assertOption } from '../../errors/options.js';
import { showingFiles } from '../../parsers/files.js';
import type { Advice, Call, Command } from '../../pipeline/contracts.js';
import { isError } from '../../support/built-ins.js';
import { reporterOf } from '../call/invoke.js';
import { AccessError } from '../request/errors.js';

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

/**
 * Runs lookups and `execute` in a transaction. `begin` calls `work` with the handle, and rolls back
 * if it rejects. The handle joins the services under `name`.
 */
export function transaction<Services = unknown>(
  name: string,
  begin: (work: (handle: unknown) => Promise<unknown>, services: Services) => PromiseLike<unknown>,
): Advice<Services> {
  assertOption(
    typeof name === 'string',
    "transaction() takes the handle's name in the services first",
  );
  assertFunction(begin, "transaction()'s second argument");
  return async (call, next) => {
    let work: Promise<unknown> | undefined;
    await begin((handle) => {
      work = next({ services: withHandle(call.services, name, handle) });
      return work;
    }, call.services);
    assertOption(
      work !== undefined,
      'The function given to transaction() must call its first argument',
    );
    // The outcome of the work itself, even if `begin` did not pass the result on or swallowed the failure.
    return work;
  };
}

function withHandle(services: unknown, name: string, handle: unknown): object {
  const base = typeof services === 'object' && services !== null ? services : {};
  const copy = { ...base, [name]: handle };
  Object.setPrototypeOf(copy, Reflect.getPrototypeOf(base));
  return copy;
}

/**
 * Hands each successful call to `append` as a command. A call that cannot be written as one fails
 * before it executes. Listed after `transaction`, it can write through the same handle.
 */
export function commandLog<Services = unknown, User = unknown>(
  append: (command: Command, call: Call<Services, User>) => unknown,
): Advice<Services, User> {
  assertFunction(append, 'What commandLog() is given');
  return async (call, next) => {
    if (call.showsForm) return next();
    let command: Command | undefined;
    try {
      command = call.command();
    } catch (error) {
      // Bad input is thrown again by next(), once any authorization inside has had its say.
      if (!(error instanceof InputError)) throw error;
    }
    const result = await next();
    if (command) await append(command, call);
    return result;
  };
}
