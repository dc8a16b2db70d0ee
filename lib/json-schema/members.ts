import type { Description, Shape } from '../description/description.js';
import { inLocale } from '../description/formats/number-locale.js';
import { holdsSecret, localeOf } from '../description/walk.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { defaultValidator } from '../validation/absent.js';
import { ValidationContext, isFailed } from '../validation/context.js';
import { TYPED, modeWith } from '../validation/mode.js';
import { prepare } from '../validation/prepare.js';
import { recorderOf } from '../validation/recording.js';

/** The default as a sender would spell it, if it has such a spelling and is no secret. */
export function defaultOf(field: Description): unknown {
  if (field.defaultValue === undefined || holdsSecret(field)) return undefined;
  const context = new ValidationContext(DEFAULT_LIMITS);
  const mode = modeWith(TYPED, { records: true });
  const value = defaultValidator(field, field.defaultValue, mode, prepare)(undefined, context);
  return isFailed(value) ? undefined : recorderOf(context).last('plain');
}

export function isUpload({ shape }: Description): boolean {
  return shape.kind === 'file' || (shape.kind === 'list' && shape.item.shape.kind === 'file');
}

/** A default as a form would hold it. */
export function asText(shape: Shape, value: unknown): unknown {
  const isNumber = typeof value === 'number' || typeof value === 'string';
  return isNumber && localeOf(shape)
    ? inLocale(String(value), localeOf(shape))
    : (value ?? undefined);
}
