import type { StandardSchemaV1 } from '@standard-schema/spec';
import type { Context, Decoder, Errors } from 'io-ts';
import { synchronous } from '../../errors/callbacks.js';
import type { Path } from '../../errors/issue.js';
import { assertOption } from '../../errors/options.js';
import { isError } from '../../support/built-ins.js';
import { USE_A_LOOKUP } from '../steps.js';
import type { ForeignIssue, Foreign } from './contract.js';

const OWNER = 'A schema given to field()';

function verdictOf<Verdict>(given: Verdict | Promise<Verdict>): Verdict {
  const verdict: unknown = synchronous(given, OWNER, USE_A_LOOKUP);
  assertOption(typeof verdict === 'object' && verdict !== null, `${OWNER} gave no result`);
  // Sound: it is no promise.
  return verdict as Verdict;
}

export function ioTsValidator(codec: Decoder<unknown, unknown>): Foreign {
  return (value) => {
    const result = verdictOf(codec.decode(value));
    return result._tag === 'Right' ? { value: result.right } : { issues: ioTsIssues(result.left) };
  };
}

function* ioTsIssues(errors: Errors): Generator<ForeignIssue> {
  for (const { context, message } of errors) {
    // Of a union's several issues about one value, the union's own name says most.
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

interface ZodSchema {
  safeParse(
    value: unknown,
  ): { success: true; data: unknown } | { success: false; error: StandardSchemaV1.FailureResult };
}

function isZod(schema: StandardSchemaV1): schema is StandardSchemaV1 & ZodSchema {
  return schema['~standard'].vendor === 'zod' && 'safeParse' in schema;
}

/** Zod's standard method turns any exception into a promise, which hides what was thrown. */
function zodValidator(schema: ZodSchema): Foreign {
  return (value) => {
    try {
      const result = schema.safeParse(value);
      return result.success
        ? { value: result.data }
        : { issues: standardIssues(result.error.issues) };
    } catch (error) {
      const isAsync = isError(error) && /synchronous parse/i.test(error.message);
      assertOption(!isAsync, `${OWNER} returned a promise. ${USE_A_LOOKUP}`);
      throw error;
    }
  };
}

export function standardValidator(schema: StandardSchemaV1): Foreign {
  if (isZod(schema)) return zodValidator(schema);
  const standard = schema['~standard'];
  return (value) => {
    const result = verdictOf(standard.validate(value));
    return result.issues ? { issues: standardIssues(result.issues) } : { value: result.value };
  };
}

function* standardIssues(issues: readonly StandardSchemaV1.Issue[]): Generator<ForeignIssue> {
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
