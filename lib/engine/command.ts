import { rendered, type Recorded } from '../binding/recorded.js';
import { isServerSource } from '../description/places.js';
import type { Path } from '../errors/issue.js';
import { dotted } from '../errors/names.js';
import type { Command } from '../pipeline/contracts.js';
import { isFile } from '../support/built-ins.js';
import {
  isList,
  isPlainObject,
  type Json,
  type JsonObject,
  type PlainObject,
} from '../support/plain.js';
import { AMBIGUOUS } from '../validation/recording.js';
import { CommandError } from './errors.js';

const VERSION = 1;
const DEEPEST = 1000;

export function writeCommand(
  endpoint: string,
  user: unknown,
  values: readonly Recorded[],
): Command {
  const ofClient = values.filter(({ source }) => !isServerSource(source));
  const ofServer = values.filter(({ source, wasSent }) => isServerSource(source) && wasSent);
  const [data, supplied] = [rendered(ofClient, 'replay'), rendered(ofServer, 'replay')];
  return {
    version: VERSION,
    endpoint,
    user: toJson(user ?? null, ['user']),
    data: objectToJson(data, ['data']),
    ...(Object.keys(supplied).length > 0 && { supplied: objectToJson(supplied, ['supplied']) }),
  };
}

/** JSON.stringify would turn a file into {} and a date into text, without a sign. */
function toJson(value: unknown, path: Path): Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  if (path.length > DEEPEST) throw unwritable(path.slice(0, 3), 'is cyclic');
  if (isList(value)) return Array.from(value, (item, index) => toJson(item, [...path, index]));
  if (isPlainObject(value)) return objectToJson(value, path);
  if (value === AMBIGUOUS) throw unwritable(path, 'would be read as another value on a replay');
  throw unwritable(path, isFile(value) ? 'is a file' : 'is not plain JSON data');
}

function objectToJson(object: PlainObject, path: Path): JsonObject {
  const entries = Object.entries(object).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, toJson(value, [...path, key])]));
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
