import type { Description, ShapeOf } from '../description/description.js';
import { holdsSecret } from '../description/walk.js';
import { faults } from '../errors/field-faults.js';
import { shortenKey } from '../errors/input-error.js';
import { dotted, shorten } from '../errors/names.js';
import { sameData } from '../seal/members.js';
import { FAILED, type Finding, type Reading, type UnionResult } from './reading.js';
import { ambiguous, render, secret } from './wire.js';

const LONGEST_REASON = 160;

export function readAnyOf(shape: ShapeOf<'anyOf'>, value: unknown, reading: Reading): unknown {
  // Alternatives inside alternatives would otherwise read one value exponentially often.
  const mayNest =
    typeof value === 'object' ? value !== null : typeof value === 'string' && reading.embedded > 0;
  const known = reading.open && mayNest ? resultsOf(shape, reading) : undefined;
  const context = known ? `${reading.unknown} ${reading.dialect} ${String(reading.converts)}` : '';
  let result = known?.get(value);
  if (result?.context !== context) {
    result = choose(shape, value, context, reading);
    known?.set(value, result);
  }
  reading.wire = result.wire;
  return result.fault ? reading.refuse(result.fault) : result.value;
}

function resultsOf(shape: object, reading: Reading): Map<unknown, UnionResult> {
  reading.unions ??= new Map();
  const results = reading.unions.get(shape) ?? new Map<unknown, UnionResult>();
  reading.unions.set(shape, results);
  return results;
}

function choose(
  { branches }: ShapeOf<'anyOf'>,
  sent: unknown,
  context: string,
  reading: Reading,
): UnionResult {
  const { open } = reading;
  reading.open = true;
  const findings: Finding[] = [];
  let value: unknown = FAILED;
  for (const branch of branches) {
    const attempt = reading.attempt(branch, sent);
    value = attempt.value;
    if (attempt.finding === undefined) break;
    findings.push(attempt.finding);
  }
  const wire =
    value !== FAILED && reading.recording
      ? wireAfter(branches.slice(0, findings.length), sent, reading)
      : reading.wire;
  reading.open = open;
  // Only what lies inside this value was remembered, and it is not met again.
  if (!open) reading.unions = reading.parsedTexts = undefined;
  const fault = value === FAILED ? faults.noMatch(findings.map(reason)) : undefined;
  return { context, value, wire, fault };
}

function reason({ path, message }: Finding): string {
  const subject = path.length === 0 ? '' : `${dotted(path.map(shortenKey))} `;
  return shorten(subject + message, LONGEST_REASON);
}

/** The value may have been meant for an earlier alternative, and so hold its secret. */
function wireAfter(earlier: readonly Description[], sent: unknown, reading: Reading): unknown {
  const wire = replayable(sent, earlier, reading);
  return earlier.some(holdsSecret) ? secret(wire) : wire;
}

/** Written as JSON, a converted value may fit an alternative that it did not fit as it was sent. */
function replayable(sent: unknown, earlier: readonly Description[], reading: Reading): unknown {
  const { wire, findings } = reading;
  const plain = earlier.length > 0 ? render(wire, 'plain') : sent;
  const isExact = reading.dialect === 'typed' && reading.rounded === undefined;
  if (isExact && sameData(plain, sent)) return wire;
  const mark = findings.length;
  reading.recording = false;
  const taken = earlier.some((branch) => reading.readTyped(branch, plain) !== FAILED);
  reading.recording = true;
  findings.length = mark;
  return taken ? ambiguous(wire, isExact ? sent : undefined) : wire;
}

const NOT_READING = Symbol('not reading');

export function readLazy(shape: ShapeOf<'lazy'>, value: unknown, reading: Reading): unknown {
  const recursion = (reading.recursion ??= new Map());
  const outer: unknown = recursion.has(shape) ? recursion.get(shape) : NOT_READING;
  // In text one value is also a list of one, of a list of one, and so on without end.
  if (Object.is(outer, value)) return reading.refuse(faults.type('a nested value'));
  recursion.set(shape, value);
  const result = reading.read(shape.resolve(), value);
  recursion.set(shape, outer);
  return result;
}
