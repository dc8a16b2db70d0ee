import type { Plan } from '../binding/plan.js';
import { fieldsWithin } from '../description/walk.js';
import { INVALID_INPUT } from '../errors/input-error.js';
import { PROBLEM_TYPE } from '../errors/problem.js';
import { TITLES } from '../errors/status-titles.js';
import { errorMappersOf, guardsOf, hasProvider, loadsForm } from '../http/published.js';
import { hasBody } from '../http/reply.js';
import type { Schema } from '../json-schema/scalars.js';
import type { ErrorMapper, Responder } from '../pipeline/contracts.js';
import type { Operation } from '../pipeline/input-spec.js';
import type { Spec } from '../pipeline/spec.js';
import { membersOf } from '../seal/members.js';
import { mapValues } from '../support/plain.js';
import { binarySchema } from './schema-writer.js';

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
  const success: NonNullable<Responder['success']> = respond?.success ?? DEFAULT_SUCCESS;
  const { status, statuses, mediaType, emptyStatus, hasOwnText } = success;
  const empty = { description: 'Success, with no content.' };
  const isEmpty = returns === null && emptyStatus !== undefined;
  const content =
    mediaType === undefined || isEmpty
      ? undefined
      : { [mediaType]: contentOf(mediaType, hasOwnText ? undefined : result) };
  const listed = statuses ?? [isEmpty ? emptyStatus : status];
  // Without `returns`, nothing says whether `execute` gives a result.
  const mayBeEmpty = returns === undefined && emptyStatus !== undefined && !statuses;
  const replies = (listed.length > 0 ? listed : ['2XX']).map((one) => {
    const hasContent = content && hasBody({ status: Number(one) });
    return [one, hasContent ? { description: 'Success.', content } : empty] as const;
  });
  return { ...(mayBeEmpty && { [emptyStatus]: empty }), ...Object.fromEntries(replies) };
}

function contentOf(mediaType: string, result: Schema | undefined): Schema {
  // OpenAPI 3.2 has `itemSchema` for this.
  if (result && mediaType === 'text/event-stream') {
    return { schema: { type: 'string' }, 'x-itemSchema': result };
  }
  if (mediaType.endsWith('json')) return result ? { schema: result } : {};
  // Without a schema, a generated client reads bytes as text.
  return { schema: mediaType.startsWith('text/') ? { type: 'string' } : binarySchema() };
}

export function failuresOf(
  spec: Spec,
  plan: Plan,
  takesBody: boolean,
  asProblem: ProblemContent,
  ofEngine: readonly ErrorMapper[],
): Schema {
  const mediaType = spec.respond ? spec.respond.failure?.mediaType : PROBLEM_TYPE;
  // A form that needs a call cannot always be shown again.
  const mayLackForm = loadsForm(spec) && !spec.respond?.showError;
  const failure = (description: string): Schema => {
    if (mediaType === undefined) return { description };
    const problem = mediaType === PROBLEM_TYPE || mayLackForm ? structuredClone(asProblem) : {};
    return {
      description,
      content: { ...(mediaType !== PROBLEM_TYPE && { [mediaType]: {} }), ...problem },
    };
  };
  const found = guardsOf(spec.advices);
  const mayForbid = found.some(({ hasTest }) => hasTest) || hasProvider(spec);
  const mappers = [...errorMappersOf(spec), ...ofEngine];
  const mapped = mappers.flatMap(({ status, mapsInput }) => (mapsInput ? [] : (status ?? [])));
  const ofInvalid = mappers.find(({ mapsInput }) => mapsInput)?.status ?? INVALID_INPUT;
  const statuses = fieldsWithin(plan.shape.members.map(({ field }) => field))
    .flatMap(({ steps }) => steps)
    .flatMap((step) => (step.kind === 'lookup' ? (step.status ?? []) : []))
    .filter((status) => status !== INVALID_INPUT);
  return {
    ...Object.fromEntries(
      mapped.map((status) => [status, failure(`${TITLES[status] ?? 'An error'}.`)]),
    ),
    ...Object.fromEntries(
      statuses.map((status) => [status, failure('An input refers to nothing that exists.')]),
    ),
    400: failure('The request is malformed.'),
    ...(spec.verify && { 401: failure('The request could not be verified.') }),
    ...(found.length > 0 && { 401: failure('The caller is not signed in.') }),
    ...(mayForbid && { 403: failure('The caller may not do this.') }),
    413: failure('The request is past a limit.'),
    ...(takesBody && { 415: failure('The content type, charset or encoding is not supported.') }),
    [ofInvalid]: failure(
      ofInvalid === 400
        ? 'The request is malformed, or inputs are missing, invalid or unexpected.'
        : 'Inputs are missing, invalid or unexpected.',
    ),
    default: failure('Another error.'),
  };
}

/** Lays what a spec says of each reply over the generated one, so that a header costs no schema. */
export function withDocumented(generated: Schema, documented: Operation['responses'] = {}): Schema {
  const merged = mapValues(documented, (given, status) => {
    const theirs = membersOf(given);
    const ours = theirs && generatedFor(status, generated, theirs);
    if (ours === undefined || theirs === undefined || '$ref' in theirs) return given;
    const [usual, stated] = [membersOf(ours.content), membersOf(theirs.content)];
    const content =
      stated &&
      mapValues(stated, (media, type) => ({ ...membersOf(usual?.[type]), ...membersOf(media) }));
    return { ...ours, ...theirs, ...(content && { content }) };
  });
  return { ...generated, ...merged };
}

/** A status that has no entry of its own was described by a wider one. */
function generatedFor(status: string, generated: Schema, given: object): Schema | undefined {
  if (status in generated || !hasBody({ status: Number(status) })) {
    return membersOf(generated[status]);
  }
  // An error that is merely listed may be a Response of the app's own, with any content.
  const isOurError = /^[45]/.test(status) && 'headers' in given;
  return membersOf(generated[isOurError ? 'default' : `${status.charAt(0)}XX`]);
}
