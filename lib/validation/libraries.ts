import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Context, Decoder, Errors } from 'io-ts';
import type { Path } from '../errors/issue.js';
import type { Complaint, Foreign } from './foreign.js';
import { unawaited } from './steps.js';

export function ioTsValidator(codec: Decoder<unknown, unknown>): Foreign {
  return (value) => {
    const result = codec.decode(value);
    return result._tag === 'Right'
      ? { value: result.right }
      : { complaints: ioTsComplaints(result.left) };
  };
}

function* ioTsComplaints(errors: Errors): Generator<Complaint> {
  for (const { context, message } of errors) {
    // Of a union's several complaints about one value, the union's own name says most.
    const named = context.findLast((_, index) => !isBranch(context, index)) ?? context[0];
    yield { path: pathIn(context), message: message ?? `must be ${named?.type.name ?? 'valid'}` };
  }
}

function pathIn(context: Context): Path {
  return context.flatMap(({ key }, index) => {
    if (index === 0 || isBranch(context, index)) return [];
    return Array.isArray(context[index - 1]?.actual) ? Number(key) : key;
  });
}

/** Under a union or intersection, an entry's key is the number of a branch. */
function isBranch(context: Context, index: number): boolean {
  const tag = tagOf(context[index - 1]?.type);
  return tag === 'UnionType' || tag === 'IntersectionType';
}

const WRAPPERS: readonly unknown[] = [
  'ReadonlyType',
  'RefinementType',
  'ExactType',
  'RecursiveType',
];

function tagOf(codec: unknown): unknown {
  if (typeof codec !== 'object' || codec === null || !('_tag' in codec)) return undefined;
  return WRAPPERS.includes(codec._tag) && 'type' in codec ? tagOf(codec.type) : codec._tag;
}

export function standardValidator(schema: StandardSchemaV1): Foreign {
  return (value) => {
    const result = schema['~standard'].validate(value);
    if (result instanceof Promise) throw unawaited(result, 'A schema given to field()');
    return result.issues
      ? { complaints: standardComplaints(result.issues) }
      : { value: result.value };
  };
}

function* standardComplaints(issues: readonly StandardSchemaV1.Issue[]): Generator<Complaint> {
  for (const issue of issues) {
    const path = Array.from(issue.path ?? [], (segment) => {
      const key = typeof segment === 'object' ? segment.key : segment;
      return typeof key === 'number' ? key : String(key);
    });
    // ArkType's `message` starts with the path and, at times, the value; `expected` has neither.
    const expected = 'problem' in issue && 'expected' in issue ? issue.expected : undefined;
    const message =
      typeof expected === 'string'
        ? `must be ${expected.replace(/\s*◦\s*/g, ', ').replace(/^, /, '')}`
        : issue.message;
    yield { path, message };
  }
}
