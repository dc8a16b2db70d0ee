import type { Description } from '../../description/description.js';
import { fieldsWithin, holdsSecret } from '../../description/walk.js';
import { Annotated, withoutAnnotations } from '../../parsers/annotated.js';
import { SAFE_DIGITS } from '../../parsers/json/number-literal.js';
import type { Limits } from '../../parsers/limits.js';
import { hasOnlyText } from '../../parsers/tree.js';
import { fingerprint, sameData } from '../../seal/members.js';
import { valuesIn } from '../../support/plain.js';
import {
  ValidationContext,
  isFailed,
  type DraftIssue,
  type Prepare,
  type UserCode,
  type Validator,
} from '../context.js';
import { inDialect, modeWith, type Mode } from '../mode.js';
import { masked } from '../recording.js';
import { AMBIGUOUS, render, type Rendering, type Snapshot } from '../snapshot.js';

type Choose = (sent: unknown, context: ValidationContext, refused: DraftIssue[]) => unknown;

interface Choice {
  readonly snapshot: Snapshot;
  readonly sent: unknown;
  /** How many alternatives refused the value. */
  readonly passedOver: number;
  readonly calls: CallLog;
  readonly limits: Limits;
}

/** Notes on the snapshot of an `anyOf` what the alternatives that refused the value mean for it. */
export function recordingChoice(
  branches: readonly Description[],
  mode: Mode,
  prepare: Prepare,
  choose: Choose,
): Validator {
  const onReplay = modeWith(inDialect(mode, 'typed'), { records: false, keepsBlanks: true });
  const firstWithSecret = branches.findIndex(holdsSecret);
  // A replay judges no blanks, so an alternative that refused one may then take it.
  const judgesBlanks = mode.formBlanks || fieldsWithin(branches).some((one) => one.formBlanks);
  const isExact = (sent: unknown): boolean =>
    !hasOnlyText(mode.dialect) && !judgesBlanks && !holdsLongNumber(sent);

  /** Written as JSON, a converted value may fit an alternative that it did not fit as it was sent. */
  function unambiguous(choice: Choice, rendering: Rendering): unknown {
    const { snapshot, sent, passedOver, calls, limits } = choice;
    if (rendering.as !== 'replay') return render(snapshot, rendering);
    const plain = render(snapshot, { as: 'plain' });
    if (isExact(sent) && sameData(plain, sent)) return plain;
    const trial = new ValidationContext(limits);
    trial.intercept = (code, given) => calls.repeat(code, given);
    const fits = (branch: Description): boolean =>
      !isFailed(prepare(branch, onReplay)(plain, trial));
    if (!branches.slice(0, passedOver).some(fits)) return render(snapshot, rendering);
    return isExact(sent) ? withoutAnnotations(sent) : AMBIGUOUS;
  }

  return (sent, context) => {
    const calls = context.state(newCallLog);
    const { intercept, recorder, limits } = context;
    const refused: DraftIssue[] = [];
    context.intercept = calls.run;
    const value = choose(sent, context, refused);
    context.intercept = intercept;
    const passedOver = refused.length;
    if (isFailed(value) || passedOver === 0) return value;

    // The value may have been meant for an earlier alternative, and so hold its secret.
    const mayBeSecret = firstWithSecret !== -1 && firstWithSecret < passedOver;
    const snapshot = mayBeSecret ? masked(recorder.last) : recorder.last;
    if (snapshot === sent && isExact(sent)) return value;
    recorder.last = unambiguous.bind(undefined, { snapshot, sent, passedOver, calls, limits });
    return value;
  };
}

/** What the user's code has answered, so that writing a command does not ask it the same again. */
class CallLog {
  private readonly answers = new Map<UserCode, Map<unknown, () => unknown>>();

  readonly run = (code: UserCode, value: unknown): unknown => {
    const byValue = this.answers.get(code) ?? new Map<unknown, () => unknown>();
    const key = fingerprint(value) ?? value;
    this.answers.set(code, byValue);
    try {
      const result = code(value);
      byValue.set(key, () => result);
      return result;
    } catch (error) {
      byValue.set(key, () => {
        throw error;
      });
      throw error;
    }
  };

  repeat(code: UserCode, value: unknown): unknown {
    const answer = this.answers.get(code)?.get(fingerprint(value) ?? value);
    return answer ? answer() : this.run(code, value);
  }
}

const newCallLog = (): CallLog => new CallLog();

/** A command is not JSON that we parsed, so on a replay such a number might have been rounded. */
function holdsLongNumber(value: unknown): boolean {
  if (typeof value !== 'number') {
    return value instanceof Annotated || valuesIn(value).some(holdsLongNumber);
  }
  const isLong = Number.isInteger(value) || String(value).length > SAFE_DIGITS;
  return isLong && !Number.isSafeInteger(value);
}
