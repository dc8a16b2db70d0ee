import type { Description } from '../description/description.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import { describe } from '../fields/describe.js';
import { descriptionOf } from '../fields/field.js';
import { isPlainObject } from '../support/plain.js';
import { presenterFor, type Presenter } from '../validation/results/present.js';
import type { Uploads } from './input-spec.js';
import type { Spec } from './spec.js';

/** A class may have a member of its own under one of these names, such as a repository of uploads. */
export function settingOf<Key extends 'uploads' | 'returns' | 'openapi'>(
  spec: Spec,
  key: Key,
): Spec[Key] | undefined {
  const value: unknown = spec[key];
  if (isPlainObject(spec) || !value) return spec[key];
  if (key === 'returns') return descriptionOf(value) && spec[key];
  return isPlainObject(value) && (key === 'openapi' || 'directory' in value)
    ? spec[key]
    : undefined;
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
