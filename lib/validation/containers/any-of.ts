import { holdsKind, nestingOf } from '../../description/walk.js';
import { issues } from '../../errors/field-issues.js';
import { namesBlank } from '../blank.js';
import {
  finishIssue,
  type Build,
  type DraftIssue,
  type ValidationContext,
  type Validator,
} from '../context.js';
import { modeWith, type Mode } from '../mode.js';
import type { Snapshot } from '../snapshot.js';
import { isEmbedded } from './embedded-json.js';
import { recordingChoice } from './recorded-choice.js';

export const anyOfValidator: Build<'anyOf'> = ({ branches }, mode, prepare) => {
  const inner = modeWith(mode, { open: true });
  const isBlankNamed = mode.formBlanks && branches.some(namesBlank);
  const validators = branches.map((branch): Validator => {
    const validate = prepare(branch, inner);
    if (!isBlankNamed || namesBlank(branch) || nestingOf(branch) === 'single') return validate;
    // A list would take the blank for its one item, ahead of the alternative that names it.
    return (sent, context) =>
      sent === '' ? context.fail(issues.required()) : validate(sent, context);
  });
  const chooseAmong = (
    sent: unknown,
    context: ValidationContext,
    refused: DraftIssue[] = [],
  ): unknown => {
    const mark = context.issues.length;
    for (const validate of validators) {
      const value = context.attempt(validate, sent);
      const issue = context.rollBackIssues(mark);
      if (issue === undefined) return value;
      refused.push(issue);
    }
    return context.fail(issues.noMatch(refused.map(finishIssue)));
  };
  const choose = mode.records
    ? recordingChoice(branches, inner, prepare, chooseAmong)
    : chooseAmong;
  const embeds = branches.some((branch) => holdsKind(branch, 'embeddedJson'));
  return mode.open ? remembering(choose, mode, embeds) : choose;
};

interface Choice {
  readonly value: unknown;
  readonly snapshot: Snapshot;
  readonly issue: DraftIssue | undefined;
}

const newChoices = (): Map<Validator, Map<unknown, Choice>> => new Map();

/** Alternatives inside alternatives would otherwise read one value exponentially often. */
export function remembering(choose: Validator, { records }: Mode, embeds: boolean): Validator {
  return (sent, context) => {
    // Text can hold more values only as embedded JSON.
    const mayNest =
      typeof sent === 'string' ? embeds && isEmbedded(context) : typeof sent === 'object';
    if (!mayNest) return choose(sent, context);
    const choices = context.state(newChoices);
    const known = choices.get(choose) ?? new Map<unknown, Choice>();
    let choice = known.get(sent);
    if (choice === undefined) {
      const mark = context.issues.length;
      const value = choose(sent, context);
      const snapshot = records ? context.recorder.last : undefined;
      choice = { value, snapshot, issue: context.rollBackIssues(mark) };
      choices.set(choose, known.set(sent, choice));
    }
    if (records) context.recorder.last = choice.snapshot;
    if (choice.issue) context.issues.push({ ...choice.issue });
    return choice.value;
  };
}
