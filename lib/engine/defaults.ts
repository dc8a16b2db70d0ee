import { assertKnownOptions } from '../errors/options.js';
import { settingOf } from '../pipeline/settings.js';
import type { Spec } from '../pipeline/spec.js';
import type { PlainObject } from '../support/plain.js';

export type Defaults = Pick<Spec, (typeof DEFAULTS)[number]>;

const DEFAULTS = ['parsers', 'limits', 'unknown', 'respond', 'uploads'] as const;

const OTHER_KEYS = [
  ...(['required', 'optional', 'ignore', 'rules', 'sources', 'route'] as const),
  ...(['description', 'advices', 'execute'] as const),
];

/** A plain copy, key by key, since a spec may be an instance whose members are getters. */
export function withDefaults(spec: Spec, defaults: Defaults = {}): Spec {
  assertKnownOptions('"defaults"', defaults, DEFAULTS);
  const copy: PlainObject = {};
  for (const key of OTHER_KEYS) copy[key] = spec[key];
  for (const key of DEFAULTS) copy[key] = spec[key] ?? defaults[key];
  copy.limits = { ...defaults.limits, ...spec.limits };
  copy.returns = settingOf(spec, 'returns');
  copy.openapi = settingOf(spec, 'openapi');
  // A signature is over the whole body, which therefore stays in memory.
  copy.uploads = settingOf(spec, 'uploads') ?? (spec.verify ? undefined : defaults.uploads);
  copy.verify = spec.verify?.bind(spec);
  return copy;
}
