import { rendered, type Recorded } from '../../binding/recorded.js';
import { isServerSource } from '../../description/places.js';
import type { Path } from '../../errors/issue.js';
import { dotted } from '../../errors/names.js';
import type { Command } from '../../pipeline/contracts.js';
import { unseal } from '../../seal/copies.js';
import { isFile } from '../../support/built-ins.js';
import { isList, isPlainObject, type PlainObject } from '../../support/plain.js';
import { AMBIGUOUS } from '../../validation/snapshot.js';
import { CommandError } from '../request/errors.js';

const VERSION = 1;
const DEEPEST = 1000;

type Key = Path[number];

export function writeCommand(
  endpoint: string,
  user: unknown,
  values: readonly Recorded[],
): Command {
  const ofClient = values.filter(({ source }) => !isServerSource(source));
  const ofServer = values.filter(({ source, wasSent }) => isServerSource(source) && wasSent);
  const supplied = rendered(ofServer, 'replay');
  const command = {
    version: VERSION,
    endpoint,
    user: unseal(user ?? null),
    data: rendered(ofClient, 'replay'),
    ...(Object.keys(supplied).length > 0 && { supplied }),
  };
  makeJson(command, []);
  // Sound: it now holds nothing but JSON.
  return command as Command;
}

/**
 * Checks a fresh copy, and takes its undefined members out. JSON.stringify would turn a file into {}
 * and a date into text, without a sign.
 */
function makeJson(value: unknown, path: Key[]): void {
  if (isJsonLeaf(value)) return;
  if (path.length > DEEPEST) throw unwritable(path.slice(0, 3), 'is cyclic');
  if (isList(value)) {
    for (let index = 0; index < value.length; index++) makeJsonAt(index, value[index], path);
  } else if (isPlainObject(value)) {
    for (const key of Object.keys(value)) {
      const member = value[key];
      if (member === undefined) Reflect.deleteProperty(value, key);
      else makeJsonAt(key, member, path);
    }
  } else if (value === AMBIGUOUS) {
    throw unwritable(path, 'would be read as another value on a replay');
  } else throw unwritable(path, isFile(value) ? 'is a file' : 'is not plain JSON data');
}

function makeJsonAt(key: Key, value: unknown, path: Key[]): void {
  if (isJsonLeaf(value)) return;
  path.push(key);
  makeJson(value, path);
  path.pop();
}

function isJsonLeaf(value: unknown): boolean {
  return (
    value === null ||
    typeof value === 'string' ||
    typeof value === 'boolean' ||
    Number.isFinite(value)
  );
}

function unwritable(path: Path, reason: string): CommandError {
  return new CommandError(`This call cannot be written as a command: ${dotted(path)} ${reason}`);
}

export interface StoredCall {
  readonly endpoint: string;
  readonly user: unknown;
  readonly data: PlainObject;
  readonly supplied: PlainObject;
}

export function readCommand(command: unknown): StoredCall {
  if (!isPlainObject(command) || typeof command.version !== 'number') {
    throw new CommandError('A command is an object with version, endpoint, user and data');
  }
  const { version, endpoint, user, data, supplied = {} } = command;
  if (version !== VERSION) {
    throw new CommandError(`The command is of version ${version}; this release reads ${VERSION}`);
  }
  if (typeof endpoint !== 'string' || !isPlainObject(data) || !isPlainObject(supplied)) {
    throw new CommandError('A command needs "endpoint" as text, and "data" as an object');
  }
  return { endpoint, user, data, supplied };
}
