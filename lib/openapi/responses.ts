import type { Plan } from '../binding/plan.js';
import { fieldsWithin } from '../description/walk.js';
import { PROBLEM_TYPE } from '../errors/problem.js';
import { guardsOf } from '../http/published.js';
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
      truncated: { type: 'boolean', description: 'There were more issues than are listed.' },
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

/** What stands in a document for a reply that would be a problem document. */
export type ProblemContent = Readonly<Record<string, Schema>>;

export const AS_PROBLEM: ProblemContent = {
  [PROBLEM_TYPE]: { schema: { $ref: '#/components/schemas/Problem' } },
};

const DEFAULT_SUCCESS = { status: 200, mediaType: 'application/json', emptyStatus: 204 };

/** `result` is the schema of the spec's `returns`. */
export function successesOf({ respond, returns }: Spec, result: Schema | undefined): Schema {
  const { status, mediaType, emptyStatus } = respond?.success ?? DEFAULT_SUCCESS;
  const empty = { description: 'Success, with no content.' };
  if (returns === null && emptyStatus !== undefined) return { [emptyStatus]: empty };
  if (mediaType === undefined || status === 204) return { [status]: empty };
  const described = result && /json$/.test(mediaType) ? { schema: result } : {};
  // Without `returns`, nothing says whether `execute` gives a result.
  const mayBeEmpty = returns === undefined && emptyStatus !== undefined;
  return {
    ...(mayBeEmpty && { [emptyStatus]: empty }),
    [status]: { description: 'Success.', content: { [mediaType]: described } },
  };
}

export function failuresOf(
  spec: Spec,
  plan: Plan,
  takesBody: boolean,
  asProblem: ProblemContent,
): Schema {
  const mediaType = spec.respond ? spec.respond.failure?.mediaType : PROBLEM_TYPE;
  const failure = (description: string): Schema => {
    if (mediaType === undefined) return { description };
    return {
      description,
      content: mediaType === PROBLEM_TYPE ? structuredClone(asProblem) : { [mediaType]: {} },
    };
  };
  const found = guardsOf(spec.advices);
  const statuses = fieldsWithin(plan.shape.members.map(({ field }) => field))
    .flatMap(({ steps }) => steps)
    .flatMap((step) => (step.kind === 'lookup' ? (step.status ?? []) : []));
  return {
    ...Object.fromEntries(
      statuses.map((status) => [status, failure('An input refers to nothing that exists.')]),
    ),
    400: failure('The request is malformed.'),
    ...(spec.verify && { 401: failure('The request could not be verified.') }),
    ...(found.length > 0 && { 401: failure('The caller is not signed in.') }),
    ...(found.some(({ hasTest }) => hasTest) && { 403: failure('The caller may not do this.') }),
    413: failure('The request is past a limit.'),
    ...(takesBody && { 415: failure('The content type, charset or encoding is not supported.') }),
    422: failure('Inputs are missing, invalid or unexpected.'),
    default: failure('Another error.'),
  };
}
