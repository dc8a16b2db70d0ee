import { acceptsNull, type Description, type Member } from '../description/description.js';
import { isContainer } from '../description/kinds.js';
import { isMarkedData } from '../parsers/annotated.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { absentValidator } from './absent.js';
import { meaningOf } from './annotations.js';
import { blankTest, isBlank, isClearable, type BlankTest } from './blank.js';
import { ValidationContext, isFailed, type Prepare, type Validator } from './context.js';
import { withMessages } from './messages.js';
import { inDialect, modeWith, type Mode } from './mode.js';
import { markingMappedNull, nullValidator } from './recording.js';

/** What an entry's validator gives for a blank that its list or record leaves out. */
export const ABSENT = Symbol('absent');

export function isAbsent(value: unknown): boolean {
  return typeof value === 'symbol' && value === ABSENT;
}

/** Reads a member of an object. It is given undefined if the member was not sent. */
export function memberValidator(member: Member, mode: Mode, prepare: Prepare): Validator {
  const { field, required } = member;
  const giveNull = nullValidator(mode);
  const absent = withMessages(field, absentValidator(member, mode, prepare));
  const blank = isClearable(field) ? giveNull : absent;
  let validate = prepare(field, mode);
  if (acceptsNull(member)) validate = markingMappedNull(field, mode, validate);
  if (!required) validate = unless(blankTest(field, mode, prepare), validate, blank);
  const present = unlessRefusedBlank(field, mode, validate, blank, (typed) =>
    memberValidator(member, typed, prepare),
  );
  if (!acceptsNull(member)) {
    return (value, context) =>
      value === undefined ? absent(value, context) : present(value, context);
  }
  return (value, context) => {
    if (value === undefined) return absent(value, context);
    return value === null ? giveNull(value, context) : present(value, context);
  };
}

/** False also for a blank that is read as absent, as a browser sends for an input that nobody touched. */
export function isSent(member: Member, sent: unknown, mode: Mode, prepare: Prepare): boolean {
  const { field, required } = member;
  if (sent === undefined || isClearable(field)) return sent !== undefined;
  const absent: Validator = () => ABSENT;
  // Only a blank is validated again, so that nested rules do not multiply the work.
  const ifBlank: Validator = (value, context) =>
    isBlank(field, value) ? prepare(field, mode)(value, context) : value;
  const validate = unless(required ? undefined : blankTest(field, mode, prepare), ifBlank, absent);
  const context = new ValidationContext(DEFAULT_LIMITS);
  return !isAbsent(unlessRefusedBlank(field, mode, validate, absent)(sent, context));
}

/** Reads an entry of a list or record. A blank one is ABSENT, or null if its field is nullable. */
export function entryValidator(field: Description, mode: Mode, prepare: Prepare): Validator {
  const validate = prepare(field, mode);
  // An empty element that was sent is an invalid row, and is not left out.
  if (mode.dialect === 'markup' && isElement(field)) return validate;
  const blank = field.nullable ? nullValidator(mode) : () => ABSENT;
  return unlessRefusedBlank(
    field,
    mode,
    unless(blankTest(field, mode, prepare), validate, blank),
    blank,
    (typed) => prepare(field, typed),
  );
}

function isElement({ shape }: Description): boolean {
  return shape.kind === 'list' ? shape.element !== undefined : isContainer(shape);
}

/**
 * In text, an empty value that the field would not accept counts as absent. What the markers of a
 * form have made typed data is read by `validatorIn` such a mode.
 */
export function unlessRefusedBlank(
  field: Description,
  mode: Mode,
  validate: Validator,
  blank: Validator,
  validatorIn?: (mode: Mode) => Validator,
): Validator {
  if (!mode.converts && !field.coerce) return validate;
  let validateData: Validator | undefined;
  return (sent, context) => {
    let value = typeof sent === 'object' ? meaningOf(sent, field, mode) : sent;
    const mark = context.issues.length;
    if (typeof value === 'object' && isMarkedData(value) && validatorIn) {
      const data = (validateData ??= validatorIn(asData(mode)))(value.value, context);
      if (!isFailed(data) || value.note.asText === undefined) return data;
      context.rollBackIssues(mark);
      value = value.note.asText;
    }
    const result = validate(value, context);
    if (!isFailed(result) || !isBlank(field, value)) return result;
    context.rollBackIssues(mark);
    return blank(value, context);
  };
}

function asData(mode: Mode): Mode {
  return modeWith(inDialect(mode, 'typed'), { converts: mode.coerced, coerced: mode.coerced });
}

function unless(
  isLeftBlank: BlankTest | undefined,
  validate: Validator,
  blank: Validator,
): Validator {
  if (isLeftBlank === undefined) return validate;
  return (value, context) => (isLeftBlank(value) ? blank : validate)(value, context);
}
