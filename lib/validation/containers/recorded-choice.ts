import type { Description } from '../../description/description.js';
import { holdsSecret } from '../../description/walk.js';
import { Annotated } from '../../parsers/annotated.js';
import { SAFE_DIGITS } from '../../parsers/json/number-literal.js';
import { hasOnlyText } from '../../parsers/tree.js';
import { fingerprint, sameData } from '../../seal/members.js';
import { valuesIn } from '../../support/plain.js';
import {
  isFailed,
  type DraftIssue,
  type Prepare,
  type UserCode,
  type ValidationContext,
  type Validator,
} from '../context.js';
import { inDialect, modeWith, type Mode } from '../mode.js';
import { AMBIGUOUS, masked, recorderOf } from '../recording.js';

type Choose = (sent: unknown, context: ValidationContext, refused: DraftIssue[]) => unknown;

/** Notes on the snapshot of an `anyOf` what the alternatives that refused the value mean for it. */
export function recordingChoice(
  branches: readonly Description[],
  mode: Mode,
  prepare: Prepare,
  choose: Choose,
): Validator {
  const onReplay = modeWith(inDialect(mode, 'typed'), { records: false });
  return (sent, context) => {
    const calls = context.state(newCallLog);
    const { intercept } = context;
    const refused: DraftIssue[] = [];
    context.intercept = (code, value) => calls.run(code, value);
    const value = choose(sent, context, refused);
    context.intercept = intercept;
    if (isFailed(value) || refused.length === 0) return value;

    const earlier = branches.slice(0, refused.length);
    const recorder = recorderOf(context);
    // The value may have been meant for an earlier alternative, and so hold its secret.
    const snapshot = earlier.some(holdsSecret) ? masked(recorder.last) : recorder.last;
    recorder.last = (rendering) => {
      if (rendering !== 'replay') return snapshot(rendering);
      const plain = snapshot('plain');
      const isExact = !hasOnlyText(mode.dialect) && !holdsLongNumber(sent);
      if (isExact && sameData(plain, sent)) return snapshot(rendering);
      // Written as JSON, a converted value may fit an alternative that it did not fit as it was sent.
      const trial = context.fork();
      trial.intercept = (code, given) => calls.repeat(code, given);
      const fits = (branch: Description): boolean =>
        !isFailed(prepare(branch, onReplay)(plain, trial));
      if (!earlier.some(fits)) return snapshot(rendering);
      return isExact ? sent : AMBIGUOUS;
    };
    return value;
  };
}

/** What the user's code has answered, so that writing a command does not ask it the same again. */
class CallLog {
  private readonly answers = new Map<UserCode, Map<unknown, () => unknown>>();

  run(code: UserCode, value: unknown): unknown {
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
  }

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
