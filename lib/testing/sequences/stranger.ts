import { valuesWithin } from '../../support/plain.js';
import type { Subject } from '../send/subject.js';
import type { Dice } from './dice.js';
import type { Plan } from './filling.js';
import { freshCall } from './planner.js';
import { nameOf } from './reads.js';
import { addressOf, isRead } from './routes.js';
import { Failure, Run, type Call, type Done, type Link, type Rules, type Source } from './run.js';
import { isScalar, slotsIn } from './slots.js';

/** A call of the stranger's that was not refused, and the links that the first user has for it. */
export interface Suspicion {
  readonly calls: readonly Call[];
  readonly ownLinks: readonly Link[];
}

const isAt = ({ at }: Link, key: string): boolean => at.join() === key;
const sameSource = (one: Source, other: Source): boolean =>
  one.call === other.call && one.path.join() === other.path.join();

/** An edit form that is shown gives away what is stored. */
const isAdmitted = ({ ok, answer, call }: Done): boolean =>
  ok || (call.subject.operation.form?.hasInitial === true && answer?.page?.status === 200);

/** The second user, during one run. */
export class Stranger {
  /** The first for each endpoint. */
  readonly suspicions = new Map<Subject, Suspicion>();
  /** By a call of the first user's: the links by which it refers to other things. */
  private readonly references = new Map<symbol, readonly Link[]>();
  /** By a call of the first user's: the stranger's own call of that kind, if it succeeded. */
  private readonly twins = new Map<symbol, symbol | undefined>();

  constructor(
    private readonly run: Run,
    private readonly shared: readonly string[],
    private readonly dice: Dice,
  ) {}

  /** Tries a call before the first user makes it, since that may remove what it names. */
  async before({ call, references }: Plan): Promise<void> {
    const { operation } = call.subject;
    const named = call.links.filter((link) => references.has(link.at.join()));
    this.references.set(call.id, named);
    const slots = slotsIn(operation, call.drawn.value);
    const namesSomething = named.length > 0 || slots.some(({ refers }) => refers);
    if (!namesSomething || this.shared.includes(operation.name)) return;

    await this.attempt(call, call.links);
    const inner = this.dice.pick(
      named.filter((link) => named.some((outer) => this.isInside(link, outer))),
    );
    const crossed = inner && (await this.crossed(call.links, named, inner));
    if (crossed) await this.attempt(call, crossed);
  }

  private async attempt(call: Call, links: readonly Link[]): Promise<void> {
    const done = await this.run.perform({ ...call, id: Symbol(), by: 'stranger', links });
    if (!isAdmitted(done) || isEntitled(this.run) || this.suspicions.has(call.subject)) return;
    const calls = this.run.history.map((earlier) => earlier.call);
    this.suspicions.set(call.subject, { calls, ownLinks: call.links });
  }

  /** Whether the call that made one thing has named the other, as a task's names its project. */
  private isInside(inner: Link, outer: Link): boolean {
    const around = this.references.get(inner.from.call) ?? [];
    return around.some(({ from }) => sameSource(from, outer.from));
  }

  /** Names the first user's thing through a tenant or a parent that is the stranger's own. */
  private async crossed(
    all: readonly Link[],
    named: readonly Link[],
    inner: Link,
  ): Promise<Link[] | undefined> {
    const kept = (link: Link): boolean =>
      link === inner || !named.includes(link) || this.isInside(link, inner);
    const own = await this.mirrored(all.filter((link) => !kept(link)));
    return own && [...all.filter(kept), ...own];
  }

  /** The same links, to things of the stranger's own. */
  private async mirrored(links: readonly Link[]): Promise<Link[] | undefined> {
    const own: Link[] = [];
    for (const link of links) {
      const call = await this.twinOf(link.from.call);
      const from = call && { call, path: link.from.path };
      const value = from && this.run.valueFrom(from);
      if (from === undefined || value === undefined) return undefined;
      own.push({ at: link.at, from, value });
    }
    return own;
  }

  private async twinOf(id: symbol): Promise<symbol | undefined> {
    const subject = this.run.find(id)?.call.subject;
    if (this.twins.get(id) !== undefined || !subject || isRead(subject.operation))
      return this.twins.get(id);
    const { parameters } = addressOf(subject.operation);
    const inPath = (this.references.get(id) ?? []).filter((link) =>
      [...parameters.keys()].some((name) => isAt(link, name)),
    );
    const links = await this.mirrored(inPath);
    const done =
      links &&
      (await this.run.perform({ ...freshCall(subject, this.dice), by: 'stranger', links }));
    this.twins.set(id, done?.ok ? done.call.id : undefined);
    return this.twins.get(id);
  }
}

/** Whether the stranger's last call knew a secret, or the first user may have invited them. */
function isEntitled({ history, world: { stranger } }: Run): boolean {
  const earlier = history.slice(0, -1).filter(({ ok, call }) => ok && call.by === 'user');
  const last = history.at(-1);
  const isKnown = (secret: unknown): boolean =>
    earlier.some(({ sent, body, cookies }) => valuesWithin([sent, body, cookies]).includes(secret));
  if (last?.slots.some(({ isSecret, value }) => isSecret && isKnown(value))) return true;

  const members = typeof stranger === 'object' ? { ...stranger } : stranger;
  const identity = valuesWithin(members)
    .filter(isScalar)
    .map((value) => String(value).toLowerCase());
  return earlier.some(({ call, slots }) => {
    const { parameters, last: final } = addressOf(call.subject.operation);
    const isOuter = (key: string): boolean => parameters.has(key) && key !== final;
    return (
      !isRead(call.subject.operation) &&
      slots.some(
        ({ key, value }) => !isOuter(key) && identity.includes(String(value).toLowerCase()),
      )
    );
  });
}

/** Gives a Failure if the last call shows that the stranger got at something of the first user's. */
export async function confirm(
  rules: Rules,
  { calls, ownLinks }: Suspicion,
): Promise<Failure | undefined> {
  const attempt = calls.at(-1);
  if (attempt === undefined) return undefined;
  const admitted = async (earlier: readonly Call[], last: Call): Promise<Run | undefined> => {
    const run = await Run.replay(rules, [...earlier, last]);
    const done = run instanceof Run ? run.history.at(-1) : undefined;
    return run instanceof Run && done && isAdmitted(done) ? run : undefined;
  };
  const before = calls.slice(0, -1);
  const asOwner: Call = { ...attempt, by: 'user', links: ownLinks };

  // If it works without the first user's calls, it names nothing that they made.
  if (
    await admitted(
      before.filter(({ by }) => by === 'stranger'),
      attempt,
    )
  )
    return undefined;
  const run = await admitted(before, attempt);
  if (!run || isEntitled(run) || !(await admitted(before, asOwner))) return undefined;
  // If the stranger is refused right after the things are made, a later call has let them in.
  const makers = ancestors(before, [...attempt.links, ...ownLinks]);
  if (!(await admitted(makers, attempt)) && (await admitted(makers, asOwner))) return undefined;

  const [done] = run.history.slice(-1);
  return (
    done && new Failure('stranger', `${nameOf(done)} did not refuse the stranger`, run.history)
  );
}

/** The calls that the links lead to, directly or through others. */
function ancestors(calls: readonly Call[], links: readonly Link[]): Call[] {
  const needed = new Set(links.map(({ from }) => from.call));
  for (const call of calls.toReversed()) {
    if (needed.has(call.id)) for (const { from } of call.links) needed.add(from.call);
  }
  return calls.filter(({ id }) => needed.has(id));
}
