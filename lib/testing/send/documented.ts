import { Validator } from '@cfworker/json-schema';
import type { Sendable } from '../../http/reply-stream.js';
import { isWhole } from '../../http/reply.js';
import type { OpenApiDocument } from '../../openapi/index.js';
import { parseContentType } from '../../parsers/content-type.js';
import { inMediaRange } from '../../parsers/media-range.js';
import { isPlainObject, type PlainObject } from '../../support/plain.js';

/** A reply is not as the OpenAPI document says. */
export class Undocumented extends Error {}

function at(parent: unknown, key: string): PlainObject | undefined {
  const child = isPlainObject(parent) ? parent[key] : undefined;
  return isPlainObject(child) ? child : undefined;
}

/** Gives a function that throws unless a reply fits the operation with that id, if there is one. */
export function replyChecker(document: OpenApiDocument): (id: string, reply: Sendable) => void {
  const operations = Object.values(document.paths).flatMap((item) => Object.values(item));
  const byId = new Map(operations.map((operation) => [operation.operationId, operation]));
  const validators = new Map<object, Validator>();
  const validatorFor = (schema: object): Validator => {
    const known = validators.get(schema) ?? validatorWith(schema, document.components.schemas);
    validators.set(schema, known);
    return known;
  };

  return (id, { status, headers, body }) => {
    const responses = byId.get(id)?.responses;
    if (responses === undefined) return;
    // "default" is the document's word for any other error.
    const keys = [
      String(status),
      `${String(status).charAt(0)}XX`,
      ...(status >= 400 ? ['default'] : []),
    ];
    const response = keys.map((key) => at(responses, key)).find(Boolean);
    if (!response) {
      throw new Undocumented(`The OpenAPI document does not list the status ${status}`);
    }
    const content = at(response, 'content');
    if (content === undefined || body === undefined) return;
    const { mediaType } = parseContentType(String(headers['content-type'] ?? ''));
    const range = Object.keys(content).find((one) =>
      inMediaRange(mediaType, parseContentType(one).mediaType),
    );
    if (range === undefined) {
      const listed = Object.keys(content).join(' or ');
      throw new Undocumented(
        `The ${status} is "${mediaType}", and the OpenAPI document says ${listed}`,
      );
    }
    const schema = at(content[range], 'schema');
    const isData = mediaType.endsWith('json') && schema?.format !== 'binary';
    if (schema === undefined || !isData || !isWhole(body)) return;
    const text = typeof body === 'string' ? body : new TextDecoder().decode(body);
    const misfit = validatorFor(schema).validate(JSON.parse(text)).errors.at(-1);
    if (misfit === undefined) return;
    throw new Undocumented(
      `The ${status} does not fit the OpenAPI document at ${misfit.instanceLocation}: ${misfit.error}`,
    );
  };
}

function validatorWith(schema: object, schemas: object): Validator {
  // In OpenAPI 3.1 a format is a note, but this validator would hold values to its own idea of each.
  const text = JSON.stringify({ ...schema, $defs: schemas }, (key, value: unknown) => {
    if (key === 'format' && typeof value === 'string') return undefined;
    const isReference = key === '$ref' && typeof value === 'string';
    return isReference ? value.replace('#/components/schemas/', '#/$defs/') : value;
  });
  const copy: unknown = JSON.parse(text);
  return new Validator(isPlainObject(copy) ? copy : {}, '2020-12');
}
