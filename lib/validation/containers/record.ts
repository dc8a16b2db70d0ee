import { ANY_KEY, type Description, type ShapeOf } from '../../description/description.js';
import { faults } from '../../errors/field-faults.js';
import { messageOf } from '../../errors/problem.js';
import { put, zip, type PlainObject } from '../../support/plain.js';
import { isLayout } from '../markup.js';
import { entryReader, isAbsent } from '../member.js';
import { inDialect, type Mode } from '../mode.js';
import { gather, isPending } from '../pending.js';
import { FAILED, isFailed, type Prepare, type Reader, type Reading } from '../reading.js';
import { mismatch } from '../scalars/mismatch.js';
import { asMembers } from './as-members.js';

export function recordReader(shape: ShapeOf<'record'>, mode: Mode, prepare: Prepare): Reader {
  const { min, max } = shape;
  const readKey = keyReader(shape.key, prepare(shape.key, inDialect(mode, 'text')));
  const readEntry = entryReader(shape.value, mode, prepare);
  const mayRespell = shape.key !== ANY_KEY;
  return (value, reading) => {
    const data = asMembers(value, mode);
    if (data === undefined) return mismatch(value, 'an object', mode, reading);
    const entries: PlainObject = {};
    const start = reading.findings.length;
    let mark = start;
    let count = 0;
    for (const sent of Object.keys(data)) {
      if (isLayout(data, sent, mode.dialect)) continue;
      let key = readKey(sent, reading);
      // "1" and "01" are one integer, and one value would replace the other.
      if (mayRespell && typeof key === 'string' && Object.hasOwn(entries, key)) {
        key = reading.refuse(faults.duplicate());
      }
      const item = typeof key === 'string' ? readEntry(data[sent], reading) : FAILED;
      if (isAbsent(item)) continue;
      if (isFailed(item)) mark = reading.locate(mark, sent);
      else put(entries, String(key), isPending(item, reading) ? item.under(sent) : item);
      if (++count > max) return reading.refuse(faults.tooMany(max));
      if (mark > start && reading.full) return FAILED;
    }
    if (count < min) return reading.refuse(faults.tooFew(min));
    if (mark > start) return FAILED;
    return reading.deferred ? gatherEntries(entries, reading) : Object.freeze(entries);
  };
}

/** Gives the key as text. Its issue stands where the value's would, so it says that it is the key's. */
function keyReader(key: Description, read: Reader): Reader {
  if (key === ANY_KEY) return read;
  return (sent, reading) => {
    const mark = reading.findings.length;
    const value = read(sent, reading);
    const finding = reading.withdraw(mark);
    if (finding) return reading.refuse(faults.badKey(messageOf(finding)));
    return value === '__proto__' ? reading.refuse(faults.badKey('is reserved')) : String(value);
  };
}

function gatherEntries(entries: PlainObject, reading: Reading): unknown {
  const keys = Object.keys(entries);
  return gather(Object.values(entries), reading, (values) => Object.freeze(zip(keys, values)));
}
