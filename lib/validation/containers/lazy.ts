import type { ShapeOf } from '../../description/description.js';
import { faults } from '../../errors/field-faults.js';
import type { Mode } from '../mode.js';
import type { Prepare, Reader } from '../reading.js';

const NOT_READING = Symbol('not reading');

const newVisits = (): Map<object, { value: unknown }> => new Map();

export function lazyReader(shape: ShapeOf<'lazy'>, mode: Mode, prepare: Prepare): Reader {
  let read: Reader | undefined;
  return (value, reading) => {
    const visits = reading.note(newVisits);
    let visit = visits.get(shape);
    if (visit === undefined) visits.set(shape, (visit = { value: NOT_READING }));
    const outer = visit.value;
    // In text one value is also a list of one, of a list of one, and so on without end.
    if (Object.is(outer, value)) return reading.refuse(faults.type('a nested value'));
    visit.value = value;
    const result = (read ??= prepare(shape.resolve(), mode))(value, reading);
    visit.value = outer;
    return result;
  };
}
