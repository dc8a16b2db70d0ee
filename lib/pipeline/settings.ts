import type { Description } from '../description/description.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { describe, isValidator } from '../fields/describe.js';
import { isSafeInput } from '../seal/seal.js';
import { isBlob, isResponse } from '../support/built-ins.js';
import { isPlainObject } from '../support/plain.js';
import { cancelStream, isStreamable, mayBeExotic } from '../support/streams.js';
import {
  presenterFor,
  type PresentOptions,
  type Presenter,
} from '../validation/results/present.js';
import type { Uploads } from './input-spec.js';
import { PresentedItems } from './presented-items.js';
import type { Spec } from './spec.js';

const isAnything = (): boolean => true;

/** A validator of any library, or a map that holds some. If it is no field of ours, that is a mistake. */
function describesData(value: unknown, depth = 0): boolean {
  if (isValidator(value)) return true;
  return (
    depth < 2 &&
    isPlainObject(value) &&
    !isSafeInput(value) &&
    Object.values(value).some((inner) => describesData(inner, depth + 1))
  );
}

/**
 * Every key of a spec, and how to tell its value from a member that a class has for its own use
 * under that name, such as a repository of uploads.
 */
const IS_SETTING: Readonly<Record<keyof Spec, (value: unknown) => boolean>> = {
  required: isAnything,
  optional: isAnything,
  unknown: isAnything,
  ignore: isAnything,
  rules: isAnything,
  sources: isAnything,
  route: isAnything,
  limits: isAnything,
  parsers: isAnything,
  verify: isAnything,
  description: isAnything,
  advices: isAnything,
  respond: isAnything,
  execute: isAnything,
  returns: describesData,
  openapi: isPlainObject,
  uploads: (value) => isPlainObject(value) && 'directory' in value,
};

// Sound: the record has exactly these keys.
export const SPEC_KEYS = /* @__PURE__ */ Object.keys(IS_SETTING) as (keyof Spec)[];

export function settingOf<Key extends keyof Spec>(spec: Spec, key: Key): Spec[Key] | undefined {
  const value = spec[key];
  return isPlainObject(spec) || !value || IS_SETTING[key](value) ? value : undefined;
}

/** The field that a spec's result must fit, if it has one. */
export function resultFieldOf(spec: Spec): Description | undefined {
  const returns = settingOf(spec, 'returns');
  return returns === undefined || returns === null ? undefined : describe(returns, '"returns"');
}

/** Gives what may be written of a result. Undefined for a spec that does not say. */
export function presenterOf(spec: Spec, options?: PresentOptions): Presenter | undefined {
  const field = resultFieldOf(spec);
  if (field === undefined) return spec.returns === null ? cancelStream : undefined;
  const present = presenterFor(field, options);
  const mayBeEmpty = spec.respond?.success?.statuses?.includes(204) === true;
  return (result, report) => {
    if (result === undefined && mayBeEmpty) return undefined;
    if (!mayBeExotic(result)) return present(result, report);
    const isStream = isStreamable(result) && !isBlob(result);
    if (isStream) return new PresentedItems(result, (item) => present(item, report));
    assertOption(
      !isBlob(result) && !isResponse(result),
      'A File or a Response cannot have "returns"; send it with respond: asIs()',
    );
    return present(result, report);
  };
}

export function uploadsOf(spec: Spec): Uploads | undefined {
  const uploads = settingOf(spec, 'uploads');
  if (uploads === undefined) return undefined;
  assertKnownOptions('"uploads"', uploads, ['directory']);
  assertOption(
    typeof uploads.directory === 'string' && uploads.directory !== '',
    '"uploads" needs a directory',
  );
  assertOption(
    spec.verify === undefined,
    '"verify" needs the whole body in memory, so a spec cannot have "uploads" too',
  );
  return uploads;
}
