import type { Description, Member, Shape } from '../description/description.js';
import { inLocale } from '../description/formats/number-locale.js';
import { holdsSecret, solidShape } from '../description/walk.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { defaultReader } from '../validation/absent.js';
import { TYPED, modeWith } from '../validation/mode.js';
import { prepare } from '../validation/prepare.js';
import { Reading } from '../validation/reading.js';
import { traceOf } from '../validation/recording.js';
import { render } from '../validation/serialized.js';

export function mustBeSent({ field, required }: Member): boolean {
  return required && solidShape(field).kind !== 'checkbox';
}

export function isAlwaysGiven({ field }: Member): boolean {
  return field.fallback === undefined || field.fallback.value !== undefined;
}

/** The default as a sender would spell it, if it has such a spelling and is no secret. */
export function defaultOf(field: Description): unknown {
  if (field.fallback === undefined || holdsSecret(field)) return undefined;
  const reading = new Reading(DEFAULT_LIMITS);
  defaultReader(
    field,
    field.fallback,
    modeWith(TYPED, { records: true }),
    prepare,
  )(undefined, reading);
  return render(traceOf(reading).pop(), 'plain');
}

export function isUpload(field: Description): boolean {
  const shape = solidShape(field);
  return shape.kind === 'file' || (shape.kind === 'list' && solidShape(shape.item).kind === 'file');
}

/** A default as a form would hold it. */
export function asText(shape: Shape, value: unknown): unknown {
  const isNumber = typeof value === 'number' || typeof value === 'string';
  return isNumber && 'locale' in shape && shape.locale
    ? inLocale(String(value), shape.locale)
    : (value ?? undefined);
}
