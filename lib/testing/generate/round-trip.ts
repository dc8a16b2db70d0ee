import type { Plan } from '../../binding/plan.js';
import { rendered, Recording } from '../../binding/recorded.js';
import type { Submission } from '../../binding/sources.js';
import { validateNow } from '../../binding/validate.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { Body } from '../../parsers/body.js';
import { BUILT_IN_PARSERS } from '../../parsers/choose.js';
import { withFileParser } from '../../pipeline/parsers-of.js';
import { parseBody } from '../../pipeline/raw-input.js';
import { readSources } from '../../pipeline/sources.js';
import { sameData } from '../../seal/members.js';
import { isFile } from '../../support/built-ins.js';
import { isList, isPlainObject, mapValues, type PlainObject } from '../../support/plain.js';
import { submissionOf } from '../acceptance.js';
import { encodeFor } from '../encode/encode.js';
import { Unspellable, type Format } from '../encode/spelling.js';

/** What the server would make of the data in a format; undefined if that cannot spell it. */
export function received(
  plan: Plan,
  data: PlainObject,
  format: Format,
): Submission | InputError | undefined {
  try {
    const { body, contentType, sources = {} } = encodeFor(plan, data, format);
    return orInputError(() => ({
      body: parseBody(
        new Body(body, contentType, plan.limits),
        withFileParser(plan, BUILT_IN_PARSERS),
      ),
      sources: readSources(sources, plan),
    }));
  } catch (error) {
    if (error instanceof Unspellable) return undefined;
    throw error;
  }
}

/**
 * Whether valid data means the same, and invalid data has the same issues, in each format. This asks
 * the pipeline itself, so it is used only where no simple rule can tell, as for `anyOf`.
 */
export function survives(plan: Plan, data: PlainObject, formats: readonly Format[]): boolean {
  try {
    const intended = meaning(plan, submissionOf(plan, data));
    return formats.every((format) => {
      const submission = received(plan, data, format);
      if (submission === undefined || submission instanceof InputError) return false;
      return sameData(meaning(plan, submission), intended);
    });
  } catch (error) {
    if (error instanceof SpecError) throw error;
    // A check or a map that crashes is for the test to see.
    return true;
  }
}

/** The values, or else each issue as its kind and its path. */
export function meaning(plan: Plan, submission: Submission): unknown {
  const recording = new Recording();
  const result = validateNow(plan, submission, plan.limits, recording);
  if (result._tag === 'Left') return result.left.issues.map(({ kind, path }) => [kind, ...path]);
  return comparable(rendered(recording.values, 'replay'));
}

function comparable(value: unknown): unknown {
  if (isFile(value)) return `${value.type} ${value.size}`;
  if (isList(value)) return value.map(comparable);
  return isPlainObject(value) ? mapValues(value, comparable) : value;
}
