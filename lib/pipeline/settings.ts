import type { Description } from '../description/description.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { describe } from '../fields/describe.js';
import { descriptionOf } from '../fields/field.js';
import { isPlainObject } from '../support/plain.js';
import { presenterFor, type Presenter } from '../validation/results/present.js';
import type { Uploads } from './input-spec.js';
import type { Spec } from './spec.js';

const isAnything = (): boolean => true;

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
  returns: (value) => descriptionOf(value) !== undefined,
  openapi: isPlainObject,
  uploads: (value) => isPlainObject(value) && 'directory' in value,
};

// Sound: the record has exactly these keys.
export const SPEC_KEYS = Object.keys(IS_SETTING) as (keyof Spec)[];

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
export function presenterOf(spec: Spec): Presenter | undefined {
  const field = resultFieldOf(spec);
  if (field) return presenterFor(field);
  return spec.returns === null ? () => undefined : undefined;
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
