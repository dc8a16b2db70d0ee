import type { Description, ShapeOf } from '../../description/description.js';
import { holdsSecret } from '../../description/walk.js';
import { faults } from '../../errors/field-faults.js';
import { shortenKey } from '../../errors/input-error.js';
import type { Fault } from '../../errors/issue.js';
import { dotted, shorten } from '../../errors/names.js';
import { messageOf } from '../../errors/problem.js';
import { Annotated } from '../../parsers/annotated.js';
import { SAFE_DIGITS } from '../../parsers/json/number-literal.js';
import { hasOnlyText } from '../../parsers/tree.js';
import { sameData } from '../../seal/members.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { inDialect, modeWith, type Mode } from '../mode.js';
import { isFailed, type Finding, type Prepare, type Reader, type Reading } from '../reading.js';
import { traceOf } from '../recording.js';
import { ambiguous, render, secret } from '../serialized.js';
import { isEmbedded } from './embedded-json.js';

const LONGEST_REASON = 160;

interface Choice {
  readonly value: unknown;
  /** Its entry on the trace, if the mode records. */
  readonly entry: unknown;
  readonly fault: Fault | undefined;
}

const newChoices = (): Map<Reader, Map<unknown, Choice>> => new Map();

export function anyOfReader({ branches }: ShapeOf<'anyOf'>, mode: Mode, prepare: Prepare): Reader {
  const inner = modeWith(mode, { open: true });
  const readers = branches.map((branch) => prepare(branch, inner));

  const choose: Reader = (sent, reading) => {
    const mark = reading.findings.length;
    const findings: Finding[] = [];
    for (const read of readers) {
      const value = reading.attempt(read, sent);
      const finding = reading.withdraw(mark);
      if (finding === undefined) {
        if (mode.records) {
          markEntry(branches.slice(0, findings.length), sent, inner, prepare, reading);
        }
        return value;
      }
      findings.push(finding);
    }
    return reading.refuse(faults.noMatch(findings.map(reason)));
  };
  return mode.open ? remembering(choose, mode) : choose;
}

/** Alternatives inside alternatives would otherwise read one value exponentially often. */
function remembering(choose: Reader, { records }: Mode): Reader {
  return (sent, reading) => {
    // Text can hold more values only as embedded JSON.
    const mayNest =
      typeof sent === 'object' ? sent !== null : typeof sent === 'string' && isEmbedded(reading);
    if (!mayNest) return choose(sent, reading);
    const choices = reading.note(newChoices);
    const known = choices.get(choose) ?? new Map<unknown, Choice>();
    let choice = known.get(sent);
    if (choice === undefined) {
      const mark = reading.findings.length;
      const value = choose(sent, reading);
      const fault = reading.withdraw(mark);
      choice = { value, fault, entry: records && !fault ? traceOf(reading).pop() : undefined };
      choices.set(choose, known.set(sent, choice));
    }
    if (choice.fault) return reading.refuse(choice.fault);
    if (records) traceOf(reading).push(choice.entry);
    return choice.value;
  };
}

function reason(finding: Finding): string {
  const { path } = finding;
  const subject = path.length === 0 ? '' : `${dotted(path.map(shortenKey))} `;
  return shorten(subject + messageOf(finding), LONGEST_REASON);
}

/** Notes on the value's entry what the alternatives that refused it mean for a log or a replay. */
function markEntry(
  earlier: readonly Description[],
  sent: unknown,
  mode: Mode,
  prepare: Prepare,
  reading: Reading,
): void {
  if (earlier.length === 0) return;
  const trace = traceOf(reading);
  let entry = trace.pop();
  const plain = render(entry, 'plain');
  const isExact = !hasOnlyText(mode.dialect) && !holdsLongNumber(sent);
  if (!isExact || !sameData(plain, sent)) {
    // Written as JSON, a converted value may fit an alternative that it did not fit as it was sent.
    const replay = modeWith(inDialect(mode, 'typed'), { records: false });
    const mark = reading.findings.length;
    const taken = earlier.some((branch) => !isFailed(prepare(branch, replay)(plain, reading)));
    reading.withdraw(mark);
    if (taken) entry = ambiguous(entry, isExact ? sent : undefined);
  }
  // The value may have been meant for an earlier alternative, and so hold its secret.
  trace.push(earlier.some(holdsSecret) ? secret(entry) : entry);
}

/** A command is not JSON that we parsed, so on a replay such a number might have been rounded. */
function holdsLongNumber(value: unknown): boolean {
  if (typeof value === 'number') {
    return (
      !Number.isSafeInteger(value) &&
      (Number.isInteger(value) || String(value).length > SAFE_DIGITS)
    );
  }
  const children = isList(value) ? value : isPlainObject(value) ? Object.values(value) : [];
  return value instanceof Annotated || children.some(holdsLongNumber);
}
