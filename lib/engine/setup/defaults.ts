import { assertKnownOptions } from '../../errors/options.js';
import { SPEC_KEYS, settingOf } from '../../pipeline/settings.js';
import type { Spec } from '../../pipeline/spec.js';
import type { PlainObject } from '../../support/plain.js';

const DEFAULTS = ['parsers', 'limits', 'unknown', 'respond', 'uploads'] as const;

export type Defaults = Pick<Spec, (typeof DEFAULTS)[number]>;

/** A view of the spec with the engine's defaults. The spec may be an instance that has getters. */
export function withDefaults(spec: Spec, defaults: Defaults = {}): Spec {
  assertKnownOptions('"defaults"', defaults, DEFAULTS);
  const copy: PlainObject = {};
  for (const key of SPEC_KEYS) copy[key] = settingOf(spec, key) ?? Reflect.get(defaults, key);
  copy.returns = settingOf(spec, 'returns');
  copy.limits = { ...defaults.limits, ...spec.limits };
  // A signature is over the whole body, which therefore stays in memory.
  if (spec.verify) copy.uploads = settingOf(spec, 'uploads');
  copy.verify = spec.verify?.bind(spec);
  return copy;
}
