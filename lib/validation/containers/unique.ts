import type { ShapeOf } from '../../description/description.js';
import { fieldsWithin, isForeign, transforms } from '../../description/walk.js';
import { faults } from '../../errors/field-faults.js';
import { sealedValues } from '../../seal/seal.js';
import { isDate } from '../../support/kinds.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { isAbsent } from '../member.js';
import { modeWith, type Mode } from '../mode.js';
import { isPending } from '../pending.js';
import { isFailed, type Reader, type Reading } from '../reading.js';
import { traceOf } from '../recording.js';
import { render } from '../serialized.js';

/** Reads one item of a list, and refuses it if `seen` has its like. */
export type ItemReader = (
  sent: unknown,
  reading: Reading,
  seen: Set<unknown> | undefined,
) => unknown;

/** What other code makes of an item may not be comparable, so it is also recorded before that. */
function needsRecord({ unique, item }: ShapeOf<'list'>): boolean {
  return (
    unique && fieldsWithin([item]).some((field) => transforms(field) || isForeign(field.shape))
  );
}

export function modeOfItems(shape: ShapeOf<'list'>, mode: Mode): Mode {
  return needsRecord(shape) ? modeWith(mode, { records: true }) : mode;
}

export function refusingRepeats(shape: ShapeOf<'list'>, mode: Mode, read: Reader): ItemReader {
  if (!shape.unique) return read;
  const isRecorded = needsRecord(shape);
  return (sent, reading, seen) => {
    const value = read(sent, reading);
    if (isFailed(value)) return value;
    const trace = isRecorded ? traceOf(reading) : undefined;
    const entry = mode.records ? trace?.at(-1) : trace?.pop();
    if (isAbsent(value) || seen === undefined) return value;
    const before = trace && fingerprint(render(entry, 'compared'));
    const keys = [
      fingerprint(isPending(value, reading) ? (value.subject ?? value) : value),
      before && `before ${before}`,
    ];
    if (keys.some((key) => key !== undefined && seen.has(key))) {
      return reading.refuse(faults.duplicate());
    }
    for (const key of keys) seen.add(key);
    return value;
  };
}

/** Equal for equal data. Undefined for what has no equal, such as a file. */
function fingerprint(given: unknown): string | undefined {
  if (typeof given === 'string') return JSON.stringify(given);
  if (typeof given !== 'object' || given === null) return `${typeof given} ${String(given)}`;
  const value = sealedValues(given) ?? given;
  if (isList(value)) return joined('[]', value.map(fingerprint));
  if (!isPlainObject(value)) return isDate(value) ? `date ${value.getTime()}` : undefined;
  const keys = Object.keys(value).sort();
  return joined(
    '{}',
    keys.flatMap((key) => [JSON.stringify(key), fingerprint(value[key])]),
  );
}

function joined(brackets: string, parts: readonly (string | undefined)[]): string | undefined {
  return parts.includes(undefined)
    ? undefined
    : brackets.charAt(0) + parts.join() + brackets.charAt(1);
}
