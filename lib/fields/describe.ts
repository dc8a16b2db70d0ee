import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Decoder } from 'io-ts';
import { describing, type Description } from '../description/description.js';
import { SpecError } from '../errors/programmer-errors.js';
import { isSafeInput } from '../seal/seal.js';
import { descriptionOf } from './field.js';

function isCodec(value: unknown): value is Decoder<unknown, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  return ['decode', 'validate'].every((name) => typeof Reflect.get(value, name) === 'function');
}

function isStandardSchema(value: unknown): value is StandardSchemaV1 {
  // ArkType's schemas are functions.
  const hasProperties =
    typeof value === 'function' || (typeof value === 'object' && value !== null);
  return hasProperties && '~standard' in value;
}

export function isValidator(value: unknown): boolean {
  return !isSafeInput(value) && (isStandardSchema(value) || isCodec(value));
}

/** The description of a field, or of another library's validator standing as one. */
export function describe(field: unknown, owner: string): Description {
  const description = descriptionOf(field);
  if (description) return description;
  if (isStandardSchema(field)) return describing({ kind: 'schema', schema: field });
  if (isCodec(field)) return describing({ kind: 'codec', codec: field });
  const hint = typeof field === 'function' ? `; call it, as in ${field.name}()` : '';
  throw new SpecError(`${owner} must be a field, such as text(), or an io-ts codec${hint}`);
}
