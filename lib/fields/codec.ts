import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { left, right } from 'fp-ts/lib/Either.js';
import { unknown, type Context, type Validation, type ValidationError } from 'io-ts';
import type { Description } from '../description/description.js';
import type { Issue } from '../errors/issue.js';
import { jsonSchemaDocument } from '../json-schema/document.js';
import { membersOf, sameData } from '../seal/members.js';
import { isList, own } from '../support/plain.js';
import {
  filesToRead,
  hasLookups,
  validateAlone,
  validateAloneLater,
  validateAloneNow,
  type ValueOrIssues,
} from '../validation/standalone.js';

function typed<Value>(outcome: ValueOrIssues): ValueOrIssues<Value> {
  // Sound: a Field's type parameters are derived from the same calls as its description.
  return outcome as ValueOrIssues<Value>;
}

export function decodeAsCodec<Value>(
  field: Description,
  data: unknown,
  context: Context,
): Validation<Value> {
  const outcome = typed<Value>(validateAloneNow(field, data));
  if ('value' in outcome) return right(outcome.value);
  return left(outcome.issues.map((issue) => codecError(issue, data, context)));
}

function codecError({ path, message }: Issue, data: unknown, outer: Context): ValidationError {
  const context = [...outer];
  let actual = data;
  for (const key of path) {
    actual = isList(actual) ? actual[Number(key)] : own(membersOf(actual) ?? {}, String(key));
    context.push({ key: String(key), type: unknown, actual });
  }
  return { value: actual, context, message };
}

/** io-ts's `is`: whether the field could have given this value, as far as can be told. */
export function isOutput(field: Description, value: unknown): boolean {
  if (hasLookups(field)) return false;
  const outcome = validateAlone(field, value);
  return 'value' in outcome && sameData(outcome.value, value);
}

export function standardProperties<Input, Value>(
  field: Description,
): StandardSchemaV1.Props<Input, Value> & StandardJSONSchemaV1.Props<Input, Value> {
  return {
    version: 1,
    vendor: 'safe-input',
    validate: (data, options) =>
      hasLookups(field) || filesToRead(field, data).length > 0
        ? validateAloneLater(field, data, options?.libraryOptions?.services).then(typed<Value>)
        : typed<Value>(validateAlone(field, data)),
    jsonSchema: {
      input: ({ target }) => jsonSchemaDocument(field, 'input', target),
      output: ({ target }) => jsonSchemaDocument(field, 'output', target),
    },
  };
}
