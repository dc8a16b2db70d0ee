import type { Member, Values } from '../description/description.js';
import type { Source } from '../errors/issue.js';
import { refusals } from '../errors/request-faults.js';
import { TYPE_KEY } from '../parsers/tree.js';
import { SEALABLE } from '../seal/seal.js';
import { isPlainObject } from '../support/plain.js';
import { isJsonObject } from '../validation/containers/as-members.js';
import { Collector, type Holder, type Slot } from '../validation/containers/collector.js';
import { finisher } from '../validation/containers/finish.js';
import { sealedMemberReader } from '../validation/containers/object.js';
import { orJsonText, takesJsonText } from '../validation/json-text.js';
import { TYPED, inDialect, modeWith, type Mode } from '../validation/mode.js';
import { prepare } from '../validation/prepare.js';
import { isFailed, type Reader, type Reading } from '../validation/reading.js';
import { locate, searchFor, type Candidate, type Search } from './candidates.js';
import { unknownKeysOf, type Outline } from './outline.js';
import { BySituation, type Situation } from './situation.js';
import type { Submission } from './sources.js';
import { inspection, type Inspection } from './unexpected.js';

/** A plan, prepared for one situation. */
export interface Binding {
  readonly searches: readonly Search[];
  /** Gives the sealed input, FAILED, or a Pending one. Throws if the body has no usable shape. */
  readonly read: (submission: Submission, reading: Reading) => unknown;
}

const HOLDERS: Partial<Record<Source, Holder>> = { body: 0, query: 1, path: 2 };
const WHOLE_REQUEST = 3;
const NOTHING: Values = {};

export function bindingsOf(plan: Outline): BySituation<Binding> {
  const { table, route } = plan;
  const movable = table.members
    .filter(({ name, field }) => field.sources === undefined && !route?.names.includes(name))
    .map(({ name }) => name);
  return new BySituation(new Set(movable), route?.method, (situation) => bindTo(plan, situation));
}

function bindTo(plan: Outline, situation: Situation): Binding {
  const { table } = plan;
  const mode = modeWith(TYPED, { records: situation.records });
  const searches = table.members.map((member) => searchFor(plan, member, situation));
  const readerAt: ReaderAt = ({ source, dialect }, member) => {
    const commas = source === 'header' || source === 'path' ? source : undefined;
    const unknown = unknownKeysOf(plan, source);
    const readerIn = (inner: Mode): Reader =>
      sealedMemberReader(member, modeWith(inner, { unknown }), prepare);
    const read = readerIn(modeWith(inDialect(mode, dialect), { commas }));
    const mayBeJson = dialect === 'text' && takesJsonText(member.field);
    return mayBeJson
      ? orJsonText(member.field, read, () => readerIn(inDialect(mode, 'json')))
      : read;
  };
  let inspect: Inspection | undefined;
  // Even where unknown keys are ignored, a field may have been sent in the other of these two.
  const [own, other] = situation.inQuery ? ([1, 0] as const) : ([0, 1] as const);
  const rejects = unknownKeysOf(plan, situation.inQuery ? 'query' : 'body') === 'reject';
  const collector = new Collector<Submission>(
    searches.map((search) => slotFor(search, readerAt)),
    {
      prototype: SEALABLE,
      counted: rejects ? [own, other] : [other],
      report: (reading, _body, submission) => {
        inspect ??= inspection(plan, searches, situation);
        if (submission) inspect(submission, reading);
      },
    },
  );
  const finish = finisher(table, mode, (name, submission: Submission) => {
    const search = searches[table.names.indexOf(name)];
    return search ? locate(search, submission) : { key: name, source: undefined };
  });
  const takesDocument = searches.some(({ candidates }) =>
    candidates.some(({ key }) => key === undefined),
  );
  const isMap = situation.dialect === 'json' ? isJsonObject : isPlainObject;
  const read: Binding['read'] = (submission, reading) => {
    const { body, sources, byName } = submission;
    const members = isMap(body.data) ? body.data : NOTHING;
    if (members === NOTHING && body.data !== undefined && !takesDocument) {
      throw refusals.shape('The body must be an object with named fields');
    }
    const beside = (byName ? byName.arguments : sources.query) ?? NOTHING;
    const values = collector.collect(reading, members, beside, sources.path ?? NOTHING, submission);
    return finish(values, 0, reading, submission);
  };
  return { searches, read };
}

type ReaderAt = (place: Candidate, member: Member) => Reader;

function slotFor(search: Search, readerAt: ReaderAt): Slot {
  const { member, candidates, fallback } = search;
  const { source, key } = fallback;
  const isMember = candidates.length === 1 && key !== undefined && key !== TYPE_KEY;
  const holder = isMember ? HOLDERS[source] : undefined;
  if (holder !== undefined) {
    return { name: member.name, holder, key, source, read: readerAt(fallback, member) };
  }
  const read = searching(search, readerAt);
  return { name: member.name, holder: WHOLE_REQUEST, key: undefined, source: undefined, read };
}

/** Reads a member from the first of its places that has it. */
function searching({ member, candidates, fallback }: Search, readerAt: ReaderAt): Reader {
  const withReader = (place: Candidate): Candidate & { read: Reader } => ({
    ...place,
    read: readerAt(place, member),
  });
  const places = candidates.map(withReader);
  const last = withReader(fallback);
  return (whole, reading) => {
    // Sound: a slot without a key is given the submission.
    const submission = whole as Submission;
    let found = last;
    let sent: unknown;
    for (const place of places) {
      sent = place.get(submission);
      if (sent === undefined) continue;
      found = place;
      break;
    }
    const mark = reading.findings.length;
    const value = found.read(sent, reading);
    if (isFailed(value)) reading.locate(mark, found.key, found.source);
    return value;
  };
}
