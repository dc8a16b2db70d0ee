import type { StandardJSONSchemaV1 } from '@standard-schema/spec';
import { isList, isPlainObject, mapValues } from '../support/plain.js';
import type { Schema, Side } from './scalars.js';

function offersJsonSchema(schema: { '~standard': object }): schema is StandardJSONSchemaV1 {
  return 'jsonSchema' in schema['~standard'];
}

/** Another library's own JSON Schema, if it has one. */
export function foreignSchema(
  schema: { '~standard': object },
  side: Side,
  target: string,
): Schema | undefined {
  try {
    if (!offersJsonSchema(schema)) return undefined;
    const written = { ...schema['~standard'].jsonSchema[side]({ target }) };
    delete written.$schema;
    return written;
  } catch {
    // The standard has a library throw for whatever it cannot express.
    return undefined;
  }
}

export function hasReferences(schema: Schema): boolean {
  return JSON.stringify(schema).includes('"$ref":"#');
}

/** Points a schema's own references at the place where it now stands. */
export function rebased(schema: Readonly<Schema>, base: string): Schema {
  const rebase = (value: unknown, key?: unknown): unknown => {
    if (key === '$ref' && typeof value === 'string') return value.replace(/^#/, () => base);
    if (isList(value)) return value.map(rebase);
    return isPlainObject(value) ? rebased(value, base) : value;
  };
  return mapValues(schema, rebase);
}
