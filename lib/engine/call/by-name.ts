import { NO_SOURCES, type Submission } from '../../binding/sources.js';
import { InputError, orInputError, reworded, withStack } from '../../errors/input-error.js';
import { assertKnownOptions } from '../../errors/options.js';
import type { Catalogue } from '../../errors/wording.js';
import { readFiles, unreadFiles } from '../../parsers/files.js';
import { adopt, tree, type Tree } from '../../parsers/tree.js';
import { membersOf } from '../../seal/members.js';
import { filterKeys } from '../../support/plain.js';
import { Unreadable, type CallInput } from '../request/call-input.js';
import { CALLER_KEYS, type Caller } from '../request/caller.js';
import type { Operation } from '../setup/target.js';
import { invoke, type CallOrigin } from './invoke.js';
import { Results } from './results.js';

interface ByNameOptions extends Pick<CallOrigin, 'replayed' | 'observer'> {
  /** Uses the result up. Without this, the result and its streams are the caller's. */
  readonly write?: (result: unknown) => Promise<void>;
}

/** Every call that does not come over HTTP. */
export async function callByName(
  operation: Operation,
  input: CallInput,
  caller: Caller,
  { write, ...origin }: ByNameOptions = {},
): Promise<unknown> {
  const { readsFiles, limits } = operation.plan;
  const results = new Results();
  try {
    if (readsFiles && !(input instanceof Unreadable)) {
      await readFiles(unreadFiles(input.body.data), limits);
    }
    const result = results.keep(await invoke(operation, input, caller, { ...origin, results }));
    if (write === undefined) return results.handOver(result);
    await write(result);
    results.release();
    return undefined;
  } catch (error) {
    results.release();
    throw inCallersLanguage(error, operation, caller);
  }
}

/** Undefined unless the caller states a language, and the engine has some. */
export function catalogueFor({ settings }: Operation, { language }: Caller): Catalogue | undefined {
  return language === undefined ? undefined : settings.chooseLanguage?.(undefined, language);
}

export function inCallersLanguage(error: unknown, operation: Operation, caller: Caller): unknown {
  // A copy would lose whatever a subclass of the user's adds.
  if (!(error instanceof InputError) || error.constructor !== InputError) return error;
  const catalogue = catalogueFor(operation, caller);
  return catalogue ? withStack(reworded(error, catalogue)) : error;
}

/** The input of a call whose data is keyed by field name. */
export function byName(
  operation: Operation,
  body: Tree,
  caller: Caller,
  extras: Submission['byName'] = {},
): Submission {
  assertKnownOptions('The caller', caller, CALLER_KEYS);
  const { user, context, ip } = caller;
  return {
    body,
    sources: { ...NO_SOURCES, user, context, ip, env: operation.settings.env },
    byName: extras,
  };
}

export function fromMemory(
  operation: Operation,
  data: unknown,
  caller: Caller,
  supplied?: Readonly<Record<string, unknown>>,
): CallInput {
  const { depth } = operation.plan.limits;
  // A command spells out the lists of one and the document that a request could leave implied.
  const maxDepth = supplied ? depth * 2 + 2 : depth;
  // Its blanks were judged when it was written.
  const syntax = { dots: false, keepsBlanks: supplied !== undefined };
  const read = (given: unknown): Submission =>
    byName(operation, { ...tree(adopt(given, maxDepth), 'typed'), syntax }, caller, { supplied });
  const whole = orInputError(() => read(data));
  if (!(whole instanceof InputError)) return whole;
  return new Unreadable(whole, ({ shape }) =>
    read(filterKeys(membersOf(data) ?? {}, (name) => shape.names.includes(name))),
  );
}
