import { NO_SOURCES, type Submission } from '../../binding/sources.js';
import { orInputError, type InputError } from '../../errors/input-error.js';
import { assertKnownOptions } from '../../errors/options.js';
import { adopt, tree, type Tree } from '../../parsers/tree.js';
import { CALLER_KEYS, type Caller } from '../request/caller.js';
import type { Operation } from '../setup/operation.js';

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
    sources: { ...NO_SOURCES, user, context, ip, env: operation.env },
    byName: extras,
  };
}

export function fromMemory(
  operation: Operation,
  data: unknown,
  caller: Caller,
  supplied?: Readonly<Record<string, unknown>>,
): Submission | InputError {
  const { depth } = operation.plan.limits;
  // A command spells out the lists of one and the document that a request could leave implied.
  const maxDepth = supplied ? depth * 2 + 2 : depth;
  return orInputError(() =>
    byName(operation, tree(adopt(data, maxDepth), 'typed'), caller, { supplied }),
  );
}
