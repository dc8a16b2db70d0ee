import { ANY_KEY, type Description } from '../../description/description.js';
import { secretTestOf } from '../../description/object-shape.js';
import { OBJECT } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import { freezer } from '../../seal/secrets.js';
import { put, zip, type PlainObject } from '../../support/plain.js';
import { FAILED, finishIssue, isFailed, type Build, type Validator } from '../context.js';
import { entryValidator, isAbsent } from '../member.js';
import { inDialect } from '../mode.js';
import { gather, isPending } from '../pending.js';
import { keepMember, putParts, recordingParts } from '../recording.js';
import { mismatch } from '../scalars/mismatch.js';
import { asMembers } from './as-members.js';

export const recordValidator: Build<'record'> = (shape, mode, prepare) =>
  recordingParts(mode, entriesValidator(shape, mode, prepare), (parts, rendering) =>
    putParts({}, parts, rendering),
  );

/** Leaves the recording of the whole to its caller, since these may be the rest of an object. */
export const entriesValidator: Build<'record'> = (shape, mode, prepare) => {
  const { min, max } = shape;
  const validateKey = keyValidator(shape.key, prepare(shape.key, inDialect(mode, 'text')));
  const validateEntry = entryValidator(shape.value, mode, prepare);
  const mayRespell = shape.key !== ANY_KEY;
  const freeze = freezer(secretTestOf(shape));
  return (value, context) => {
    const data = asMembers(value, mode);
    if (data === undefined) return mismatch(value, OBJECT, mode, context);
    const entries: PlainObject = {};
    const start = context.issues.length;
    let mark = start;
    let count = 0;
    for (const sent of Object.keys(data)) {
      let key = validateKey(sent, context);
      // "1" and "01" are one integer, and one value would replace the other.
      if (mayRespell && typeof key === 'string' && Object.hasOwn(entries, key)) {
        key = context.fail(issues.duplicate());
      }
      const item = typeof key === 'string' ? validateEntry(data[sent], context) : FAILED;
      if (isAbsent(item)) continue;
      if (isFailed(item)) mark = context.locate(mark, sent);
      else put(entries, String(key), isPending(item, context) ? item.under(sent) : item);
      if (mode.records) keepMember(String(key), context);
      if (++count > max) return context.fail(issues.tooMany(max));
      if (mark > start && context.isFull) return FAILED;
    }
    if (count < min) return context.fail(issues.tooFew(min));
    if (mark > start) return FAILED;
    if (!context.deferred) return freeze(entries);
    const keys = Object.keys(entries);
    return gather(Object.values(entries), context, (values) => freeze(zip(keys, values)));
  };
};

/** Gives the key as text. Its issue has the same path as the value's would, so it names the key. */
function keyValidator(key: Description, validate: Validator): Validator {
  if (key === ANY_KEY) return validate;
  return (sent, context) => {
    const mark = context.issues.length;
    const value = validate(sent, context);
    const issue = context.rollBackIssues(mark);
    if (issue) return context.fail(issues.badKey(finishIssue(issue)));
    return value === '__proto__' ? context.fail(issues.badKey(undefined)) : String(value);
  };
}
