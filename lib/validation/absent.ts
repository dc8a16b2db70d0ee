import {
  whenAbsent,
  type DefaultValue,
  type Description,
  type Member,
} from '../description/description.js';
import { issues } from '../errors/field-issues.js';
import { hasOnlyText } from '../parsers/tree.js';
import { freshCopy, holdsCollection } from '../seal/copies.js';
import type { Prepare, Validator } from './context.js';
import { inDialect, modeWith, type Mode } from './mode.js';
import { leftOut, nothingValidator } from './recording.js';
import { runSteps } from './steps.js';

/** A single shared object, by which lazyValidator detects endless recursion. */
const NO_MEMBERS = Object.freeze({});

const failAsMissing: Validator = (_, context) => context.fail(issues.required(), 'missing');

/** Gives the value of a member that was not sent, or refuses it. */
export function absentValidator(member: Member, mode: Mode, prepare: Prepare): Validator {
  const { field } = member;
  const { kind } = field.shape;
  const defaultValue = whenAbsent(member);
  if (defaultValue) return defaultValidator(field, defaultValue, mode, prepare);
  // Text cannot spell an empty list, nor a form an empty object: it sends nothing instead.
  if (kind === 'list' && (mode.formBlanks || hasOnlyText(mode.dialect))) {
    // Validated as plain text, since in XML an array means repeated wrapper elements.
    return ifValid([], prepare(field, modeWith(mode, { dialect: 'text' })));
  }
  const isMap = kind === 'object' || kind === 'record';
  return isMap && mode.formBlanks ? ifValid(NO_MEMBERS, prepare(field, mode)) : failAsMissing;
}

/** A default is read like any value, so each request gets its own copy. */
export function defaultValidator(
  field: Description,
  { value, firstStep }: DefaultValue,
  mode: Mode,
  prepare: Prepare,
): Validator {
  if (value === undefined || value === null) return nothingValidator(mode, value);
  const own = holdsCollection(value) ? () => freshCopy(value) : () => value;
  if (firstStep === 0) {
    // A default is typed data. `coerced` is kept so that it is recorded as a replay will read it.
    const typed = modeWith(inDialect(mode, 'typed'), { coerced: mode.coerced });
    const validate = prepare(field, typed);
    return (_, context) => validate(own(), context);
  }
  return leftOut(mode, (_, context) => runSteps(field.steps, firstStep, own(), context));
}

function ifValid(empty: object, validate: Validator): Validator {
  return (_, context) => {
    const mark = context.issues.length;
    const value = context.attempt(validate, empty);
    return context.rollBackIssues(mark) ? failAsMissing(undefined, context) : value;
  };
}
