import { quoted } from '../../errors/names.js';
import type { Dice } from './dice.js';
import { labelOf } from './labels.js';
import { parametersOf, subjectsIn, type Perform, type Read } from './reads.js';
import type { Thing } from './replies.js';
import { addressOf, isRead } from './routes.js';
import { isRemoval, nameOf, type Done, type Expectation, type Link, type Run } from './run.js';
import { isScalar, valueAt } from './slots.js';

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
    // A 202 promises something for later.
    if (!done.ok || isRemoval(done) || done.answer?.trial.status === 202) return;
    await this.followLocation(done, perform);
    const things = subjectsIn(done);
    for (const read of this.reads) {
      const { key } = read;
      if (key === undefined || read.subject === done.call.subject || !read.isOfItem) continue;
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
    const { form } = addressOf(done.call.subject.operation);
    const isNear = read.form === form || read.form === `${form}/:`;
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
      await perform({ ...call, expects: readable(done, thing, key) });
    } else if (disagreed < MOST_DISAGREEMENTS) {
      const found = subjectsIn(await perform(call)).find(({ members }) => members.has(key));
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

function linkTo(done: Done, path: readonly string[]): Omit<Link, 'at'>[] {
  const value = valueAt(done, path);
  return isScalar(value) ? [{ from: { call: done.call.id, path }, value }] : [];
}

/** A member such as `projectId` says where a thing is now. Otherwise it is where the call went. */
function outerLinks(done: Done, thing: Thing, read: Read, isNear: boolean): Omit<Link, 'at'>[] {
  const sent = parametersOf(done);
  const sentNames = [...addressOf(done.call.subject.operation).parameters.keys()];
  const kinds = addressOf(read.subject.operation).parameters;
  return read.parameters.slice(0, -1).flatMap((name, index) => {
    const wanted = labelOf(name, kinds.get(name) ?? []);
    const given = sent[isNear ? index : sentNames.indexOf(name)];
    const member = thing.keys.find((key) => {
      const label = labelOf(key, []);
      const isReference =
        label.key === wanted.key && label.kinds.some((kind) => wanted.kinds.includes(kind));
      return (
        isReference || (given === undefined && (key === name || label.kinds[0] === wanted.name))
      );
    });
    return member === undefined ? (given ?? []) : linkTo(done, [...thing.path, member]);
  });
}

function readable({ call }: Done, thing?: Thing, key = ''): Expectation {
  const judge = (read: Done, earlier: Done): string | undefined => {
    const { status, succeeded = false } = read.answer?.trial ?? {};
    // No route matches an empty name. Other names that miss the route cannot be told from a clash.
    const isMissing =
      status === undefined ? read.slots[0]?.value === '' : NOT_THERE.includes(status);
    if (isMissing || (succeeded && !read.ok)) {
      return `${nameOf(read)} cannot read what ${nameOf(earlier)} has just named`;
    }
    const changed = thing && changedMember(earlier, thing, read, key);
    return (
      changed &&
      `${nameOf(read)} gives another ${quoted(changed)} than ${nameOf(earlier)} has just stored`
    );
  };
  return { check: 'named', after: call.id, judge };
}

/** A member that a write was sent and has confirmed, and that the GET gives differently. */
function changedMember(write: Done, { path }: Thing, read: Done, key: string): string | undefined {
  if (isRead(write.call.subject.operation)) return undefined;
  const found = subjectsIn(read).find(({ members }) => members.has(key));
  return write.slots
    .filter(({ isSecret, refers }) => !isSecret && !refers)
    .map(({ path: at, value }) => ({ name: at.at(-1) ?? '', value }))
    .find(({ name, value }) => {
      const given = found?.members.get(name);
      return (
        valueAt(write, [...path, name]) === value &&
        typeof given === typeof value &&
        given !== value
      );
    })?.name;
}
