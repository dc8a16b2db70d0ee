import type { Member, Values } from '../description/description.js';
import { isServerSource } from '../description/places.js';
import { refusals } from '../errors/request-faults.js';
import { isPlainObject, own, put, type PlainObject } from '../support/plain.js';
import { readMemberValue } from '../validation/member.js';
import { finishTable, readTable } from '../validation/object.js';
import { isPending } from '../validation/pending.js';
import type { Reading } from '../validation/reading.js';
import { ambiguous } from '../validation/wire.js';
import { locate, type Located } from './locate.js';
import type { Plan } from './plan.js';
import { readsQuery } from './route.js';
import type { Submission } from './sources.js';
import { clientSlots, isIgnored, reportUnexpected } from './unexpected.js';

/** A member's value before any `map`, `into` or `lookup`, and where it came from. */
export interface Recorded {
  readonly name: string;
  readonly wire: unknown;
  readonly located: Located;
}

/** Gives the sealed input, FAILED, or a Pending one. Throws if the body has no usable shape. */
export function readSubmission(plan: Plan, submission: Submission, reading: Reading): unknown {
  const { body, sources } = submission;
  const { data } = body;
  const simple =
    plan.unplaced &&
    submission.byName === undefined &&
    body.formatName === undefined &&
    isPlainObject(data) &&
    sources.query === undefined &&
    sources.path === undefined &&
    !readsQuery(sources.method);
  if (!simple) return readPlaced(plan, submission, reading);
  reading.enter('body', body);
  return readTable(plan.table, data, reading);
}

/** The general case, in which each member has sources of its own. */
export function readPlaced(
  plan: Plan,
  submission: Submission,
  reading: Reading,
  record?: Recorded[],
): unknown {
  assertUsableBody(plan, submission);
  const { table } = plan;
  const values: PlainObject = {};
  const origins = new Map<string, Located>();
  for (const member of table.members) {
    const located = locate(plan, member, submission);
    const { source, path } = located;
    const sent = path.length === 0 ? documentOf(plan, submission) : located.value;
    const mark = reading.findings.length;
    reading.enter(source, located);
    // The server's own objects, such as the user, hold more than any one endpoint asks for.
    reading.unknown = isServerSource(source) ? 'ignore' : (table.unknown ?? 'reject');
    const value = readMemberValue(member, sent, reading);
    for (const key of path) reading.locate(mark, key);
    values[member.name] = isPending(value, reading) ? value.under(path, source) : value;
    origins.set(member.name, located);
    if (record === undefined) continue;
    const wire = reading.wire === undefined ? blankWire(member, located, value) : reading.wire;
    if (wire !== undefined) record.push({ name: member.name, wire, located });
  }
  reportUnexpected(plan, submission, reading);
  return finishTable(table, table.rules, values, origins, 0, reading);
}

/** A blank wins over the server's own sources. Left out of a command, it would yield to them. */
function blankWire({ field }: Member, located: Located, value: unknown): unknown {
  const shadows = located.value !== undefined && !isServerSource(located.source);
  if (!shadows || !field.sources?.some(({ source }) => isServerSource(source))) return undefined;
  return value === null ? null : ambiguous(undefined, undefined);
}

function assertUsableBody(plan: Plan, submission: Submission): void {
  const { data } = submission.body;
  if (data === undefined || isPlainObject(data)) return;
  if (clientSlots(plan, submission).some(({ source }) => source === 'document')) return;
  throw refusals.shape('The body must be an object with named fields');
}

/** The whole body, less the names that the spec or the format says to leave out. */
function documentOf(plan: Plan, { body }: Submission): unknown {
  const { data, formatName } = body;
  if (!isPlainObject(data)) return data;
  const kept: PlainObject = {};
  const source: Values = data;
  for (const key of Object.keys(source)) {
    if (key !== formatName && !isIgnored(plan, key)) put(kept, key, own(source, key));
  }
  return kept;
}
