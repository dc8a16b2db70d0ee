import { PROBLEM_TYPE } from '../errors/problem.js';
import type { Schema } from '../json-schema/scalars.js';
import type { Spec } from '../pipeline/spec.js';

export function problemSchema(): Schema {
  const text = (): Schema => ({ type: 'string' });
  return {
    description: 'An RFC 9457 problem document.',
    type: 'object',
    required: ['type', 'title', 'status'],
    properties: {
      type: text(),
      title: text(),
      status: { type: 'integer' },
      detail: text(),
      code: text(),
      truncated: { type: 'boolean', description: 'There were more faults than are listed.' },
      errors: {
        type: 'array',
        items: {
          type: 'object',
          required: ['pointer', 'source', 'code', 'detail', 'params'],
          properties: {
            pointer: { ...text(), description: 'A JSON Pointer into the source.' },
            source: text(),
            code: text(),
            detail: text(),
            params: { type: 'object' },
          },
        },
      },
    },
  };
}

export function page(description: string): Schema {
  return { description, content: { 'text/html': {} } };
}

function problem(description: string): Schema {
  const schema = { $ref: '#/components/schemas/Problem' };
  return { description, content: { [PROBLEM_TYPE]: { schema } } };
}

export function responsesOf({ respond, verify }: Spec, takesBody: boolean): Schema {
  const { status, mediaType } = respond?.success ?? { status: 200, mediaType: 'application/json' };
  const content = mediaType === undefined || status === 204 ? {} : { content: { [mediaType]: {} } };
  const failure = respond?.show ? page : problem;
  return {
    [status]: { description: 'Success.', ...content },
    400: failure('The request is malformed.'),
    ...(verify && { 401: failure('The request could not be verified.') }),
    413: failure('The request is past a limit.'),
    ...(takesBody && { 415: failure('The content type, charset or encoding is not supported.') }),
    422: failure('Inputs are missing, invalid or unexpected.'),
    default: failure('Another error.'),
  };
}
