import { quoted } from '../../errors/names.js';
import { sameData } from '../../seal/members.js';
import type { Dice } from './dice.js';
import { kindsIn, labelOf, sharesKind, wordsIn } from './labels.js';
import { mainThings, onlyThing, parametersOf, type Perform, type Read } from './reads.js';
import type { Thing } from './replies.js';
import { addressOf, isRead } from './routes.js';
import {
  isPromised,
  isRemoval,
  nameOf,
  sentAt,
  type Done,
  type Expectation,
  type Finding,
  type Link,
  type Run,
} from './run.js';
import { isScalar, valueAt, type Slot } from './slots.js';

/** Other refusals, such as a 403, do not deny that the thing is there. */
const NOT_THERE = [400, 404, 422];
const AGREEMENTS_NEEDED = 5;
const MOST_DISAGREEMENTS = 10;

/** How often a GET has given just what another endpoint had named. */
interface Evidence {
  agreed: number;
  disagreed: number;
}

/** The check "named": what a successful reply has just named can be read. */
export class NamedCheck {
  private readonly evidence = new Map<string, Evidence>();

  constructor(private readonly reads: readonly Read[]) {}

  async after(done: Done, run: Run, perform: Perform, dice: Dice): Promise<void> {
    if (!done.ok || isRemoval(done) || isPromised(done) || mayShowThePast(done, run)) return;
    await this.followLocation(done, perform);
    const things = mainThings(done);
    for (const read of this.reads) {
      const { key } = read;
      if (key === undefined || read.subject === done.call.subject || !read.isOfItem) continue;
      if (mayBeElsewhere(done, read)) continue;
      const thing = dice.pick(things.filter(({ members }) => members.has(key)));
      if (thing) await this.follow(done, thing, key, read, run, perform);
    }
  }

  private async followLocation(done: Done, perform: Perform): Promise<void> {
    const read = this.reads.find(
      ({ subject }) => subject.operation.name === done.location?.endpoint,
    );
    const call = read?.call(
      done.call,
      read.parameters.flatMap((name) => linkTo(done, ['location', 'parameters', name])),
    );
    if (call && read?.isOfItem) await perform({ ...call, expects: readable(done) });
  }

  /**
   * The routes show that `GET /posts/:id` reads what `/posts` names. For any other pair, such as a
   * search and that GET, it must have worked often enough.
   */
  private async follow(
    done: Done,
    thing: Thing,
    key: string,
    read: Read,
    run: Run,
    perform: Perform,
  ): Promise<void> {
    const { pattern } = addressOf(done.call.subject.operation);
    const isNear = read.pattern === pattern || read.pattern === `${pattern}/:`;
    const isAlike = thing.keys.every((name) => read.keys.has(name));
    if (!isNear && !isAlike) return;
    const call = read.call(done.call, [
      ...outerLinks(done, thing, read, isNear),
      ...linkTo(done, [...thing.path, key]),
    ]);
    if (call === undefined) return;

    const pair = [done.call.subject.operation.name, read.subject.operation.name].join();
    const evidence = this.evidence.get(pair) ?? { agreed: 0, disagreed: 0 };
    this.evidence.set(pair, evidence);
    const { agreed, disagreed } = evidence;
    if ((isNear && isAlike) || agreed >= AGREEMENTS_NEEDED * (1 + disagreed)) {
      await perform({ ...call, expects: readable(done, thing) });
    } else if (disagreed < MOST_DISAGREEMENTS) {
      const found = onlyThing(await perform(call));
      const shared = [...thing.members].filter(([name]) => found?.members.has(name));
      // What is missing after a DELETE may be the very fault that is sought.
      const differs = found
        ? shared.some(([name, value]) => found.members.get(name) !== value)
        : !run.history.some(isRemoval);
      // Small numbers are equal by chance.
      const hasText = shared.some(([, value]) => typeof value === 'string');
      if (differs) evidence.disagreed++;
      else if (hasText) evidence.agreed++;
    }
  }
}

const RECORDS_OF_THE_PAST = wordsIn('history audit log events activity changes');

/** Whether it may be a repeat under an idempotency key, an audit log, or `?includeDeleted=true`. */
function mayShowThePast(done: Done, { history }: Run): boolean {
  const { subject } = done.call;
  if (!isRead(subject.operation)) {
    const isSame = (other: Done): boolean =>
      other !== done && other.call.subject === subject && sameData(other.body, done.body);
    return done.isJson && history.some(isSame);
  }
  const isRecord = addressOf(subject.operation).kinds.some((kind) =>
    RECORDS_OF_THE_PAST.includes(kind),
  );
  const hasSwitch =
    Object.values(done.sent).includes(true) ||
    done.slots.some(({ field, refers }) => field.shape.kind === 'oneOf' && !refers);
  return (isRecord || hasSwitch) && history.some(isRemoval);
}

/** Whether a write may have moved the thing to another parent, or changed only one version of it. */
function mayBeElsewhere({ call, slots }: Done, read: Read): boolean {
  const { operation } = call.subject;
  if (isRead(operation)) return false;
  const { parameters, last } = addressOf(operation);
  const parents = [...parameters].flatMap(([name, kinds]) =>
    name === last ? [] : [...kinds, ...kindsIn(name)],
  );
  const mayMove = ({ refers, wanted }: Slot): boolean =>
    last !== undefined &&
    parents.length > 0 &&
    (refers || wanted.kinds.some((kind) => parents.includes(kind)));
  const readAlso = read.subject.operation.plan.shape.names.filter(
    (name) => !read.parameters.includes(name),
  );
  return slots.some(
    (slot) => !parameters.has(slot.key) && (mayMove(slot) || readAlso.includes(slot.key)),
  );
}

function linkTo(done: Done, path: readonly string[]): Omit<Link, 'at'>[] {
  const value = valueAt(done, path);
  return isScalar(value) ? [{ from: { call: done.call.id, path }, value }] : [];
}

/** The thing is where the call went, or else where a member such as `projectId` says. */
function outerLinks(done: Done, thing: Thing, read: Read, isNear: boolean): Omit<Link, 'at'>[] {
  const sent = parametersOf(done);
  const sentNames = [...addressOf(done.call.subject.operation).parameters.keys()];
  const kinds = addressOf(read.subject.operation).parameters;
  return read.parameters.slice(0, -1).flatMap((name, index) => {
    const wanted = { name, kinds: kinds.get(name) ?? [], key: undefined };
    const member = thing.keys.find((key) => sharesKind(labelOf(key, kindsIn(key)), wanted));
    const given = sent[isNear ? index : sentNames.indexOf(name)];
    return given ?? (member === undefined ? [] : linkTo(done, [...thing.path, member]));
  });
}

/** With no thing, the name came from a `Location`. */
function readable({ call }: Done, thing?: Thing): Expectation {
  const judge = (read: Done, earlier: Done): Finding | undefined => {
    const { status, succeeded = false } = read.answer?.trial ?? {};
    // No route matches an empty name. Other names that miss the route cannot be told from a clash.
    const isMissing =
      status === undefined ? read.slots[0]?.value === '' : NOT_THERE.includes(status);
    if (isMissing || (succeeded && !read.ok)) {
      const where = thing ? '' : ' in its Location';
      return {
        message: `${nameOf(read)} cannot read what ${nameOf(earlier)} has just named${where}`,
      };
    }
    return thing && changedMember(earlier, thing, read);
  };
  return { check: 'named', after: call.id, judge };
}

/** A member that a write was sent and has confirmed, and that the GET gives differently. */
function changedMember(write: Done, { path }: Thing, read: Done): Finding | undefined {
  const found = onlyThing(read);
  if (isRead(write.call.subject.operation) || found === undefined) return undefined;
  for (const { path: at, value, isSecret, refers } of write.slots) {
    const name = at.at(-1) ?? '';
    const given = found.members.get(name);
    const isStored = !isSecret && !refers && valueAt(write, [...path, name]) === value;
    if (!isStored || typeof given !== typeof value || given === value) continue;
    return {
      message: `${nameOf(read)} gives another ${quoted(name)} than ${nameOf(write)} has just stored: ${quoted(String(given))}`,
      claim: { path: [...found.path, name], must: 'equal', earlier: sentAt(write, at) },
    };
  }
  return undefined;
}
