import { OUTERMOST, type Description } from '../description/description.js';
import { SpecError } from '../errors/programmer-errors.js';
import { assertSound } from '../validation/soundness.js';
import { Definitions } from './definitions.js';
import type { Schema, Side } from './scalars.js';
import { SchemaWriter } from './writer.js';

const DRAFTS = new Map([
  ['draft-2020-12', { uri: 'https://json-schema.org/draft/2020-12/schema', holder: '$defs' }],
  ['draft-07', { uri: 'http://json-schema.org/draft-07/schema#', holder: 'definitions' }],
]);

/** A whole JSON Schema for one field. */
export function jsonSchemaDocument(field: Description, side: Side, target: string): Schema {
  const draft = DRAFTS.get(target);
  if (draft === undefined) {
    throw new SpecError(`JSON Schema is written for ${[...DRAFTS.keys()].join(' and ')} only`);
  }
  assertSound(field);
  const defined = new Definitions(`#/${draft.holder}/`);
  const schema = new SchemaWriter({ side, target }, defined).field(field, OUTERMOST);
  const definitions = defined.schemas;
  const holder = Object.keys(definitions).length > 0 ? { [draft.holder]: definitions } : {};
  // Draft 07 ignores whatever stands beside a $ref.
  return { $schema: draft.uri, ...('$ref' in schema ? { allOf: [schema] } : schema), ...holder };
}
