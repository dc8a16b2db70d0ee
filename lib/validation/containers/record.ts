import { describing, type ShapeOf } from '../../description/description.js';
import { put, zip, type PlainObject } from '../../support/plain.js';
import { isLayout } from '../markup.js';
import { entryReader, isAbsent } from '../member.js';
import { inDialect, type Mode } from '../mode.js';
import { gather, isPending } from '../pending.js';
import { FAILED, isFailed, type Prepare, type Reader, type Reading } from '../reading.js';
import { mismatch } from '../scalars/mismatch.js';
import { asMembers } from './as-members.js';

const ANY_KEY = describing({ kind: 'text', min: 0, max: Infinity, pattern: undefined });

export function recordReader(shape: ShapeOf<'record'>, mode: Mode, prepare: Prepare): Reader {
  const readKey = prepare(ANY_KEY, inDialect(mode, 'text'));
  const readEntry = entryReader(shape.value, mode, prepare);
  return (value, reading) => {
    const data = asMembers(value, mode);
    if (data === undefined) return mismatch(value, 'an object', mode, reading);
    const entries: PlainObject = {};
    const start = reading.findings.length;
    let mark = start;
    for (const key of Object.keys(data)) {
      if (isLayout(data, key, mode.dialect)) continue;
      const item = isFailed(readKey(key, reading)) ? FAILED : readEntry(data[key], reading);
      if (isFailed(item)) {
        mark = reading.locate(mark, key);
        if (reading.full) break;
      } else if (!isAbsent(item)) {
        put(entries, key, isPending(item, reading) ? item.under(key) : item);
      }
    }
    if (mark > start) return FAILED;
    return reading.deferred ? gatherEntries(entries, reading) : Object.freeze(entries);
  };
}

function gatherEntries(entries: PlainObject, reading: Reading): unknown {
  const keys = Object.keys(entries);
  return gather(Object.values(entries), reading, (values) => Object.freeze(zip(keys, values)));
}
