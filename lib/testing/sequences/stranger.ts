import type { Subject } from '../send/subject.js';
import type { Dice } from './dice.js';
import { freshCall } from './planner.js';
import { isRead } from './routes.js';
import { sameSource, type Call, type Link, type Run } from './run.js';
import { slotsIn, valueAt, without } from './slots.js';
import { isAdmitted, type Suspicion } from './suspicion.js';

const referencesOf = (call: Call | undefined): Link[] =>
  call?.links.filter(({ refers }) => refers) ?? [];

/** The share of runs in which the stranger uses the app. They may gain rights, so are not checked. */
const TAKING_PART = 0.25;

/** The second user, during one run. */
export class Stranger {
  /** The first for each endpoint. */
  readonly suspicions = new Map<Subject, Suspicion>();
  /** By a call of the first user's: the stranger's own call of that endpoint. */
  private readonly twins = new Map<symbol, symbol>();
  /** Whether they use the app beside the first user, and do not try what they must be refused. */
  private readonly takesPart: boolean;

  constructor(
    private readonly run: Run,
    private readonly shared: readonly string[],
    private readonly dice: Dice,
  ) {
    this.takesPart = dice.chance(TAKING_PART);
  }

  /** Gives the call that is to be made in place of one that is planned for the first user. */
  async meet(call: Call): Promise<Call> {
    const isOpen =
      this.shared.includes(call.subject.operation.name) || referencesOf(call).length === 0;
    if (this.takesPart) return isOpen && this.dice.chance(0.5) ? { ...call, by: 'stranger' } : call;
    // Before the first user's call, which may remove what it names.
    if (!isOpen) await this.intrude({ ...call, by: 'stranger' });
    return call;
  }

  private async intrude(call: Call): Promise<void> {
    const references = referencesOf(call);
    await this.attempt(call, call.links);

    // A lookup that forgets the tenant lets the stranger name the thing through a tenant of their own.
    const inner = this.dice.pick(
      references.filter((link) => references.some((outer) => this.isInside(link, outer))),
    );
    if (inner === undefined) return;
    const replaced = references.filter((link) => link !== inner && !this.isInside(link, inner));
    const own = await this.mirrored(replaced);
    if (own) {
      await this.attempt(call, [...call.links.filter((link) => !replaced.includes(link)), ...own]);
    }
  }

  private async attempt(call: Call, links: readonly Link[]): Promise<void> {
    const done = await this.run.perform({ ...call, id: Symbol(), links });
    if (!isAdmitted(done) || this.suspicions.has(call.subject)) return;
    const calls = this.run.history.map((earlier) => earlier.call);
    this.suspicions.set(call.subject, { calls, ownReferences: referencesOf(call) });
  }

  /** Whether the call that made one thing has named the other, as a task's names its project. */
  private isInside(inner: Link, { from: outer }: Link): boolean {
    return referencesOf(this.run.find(inner.from.call)?.call).some(({ from }) =>
      sameSource(from, outer),
    );
  }

  /** The same links, to things of the stranger's own. Undefined if one of those cannot be made. */
  private async mirrored(links: readonly Link[]): Promise<Link[] | undefined> {
    const own: Link[] = [];
    for (const link of links) {
      const call = this.twins.get(link.from.call) ?? (await this.makeTwin(link.from.call));
      const from = call && { call, path: link.from.path };
      const value = from && this.run.valueFrom(from);
      if (from === undefined || value === undefined) return undefined;
      own.push({ ...link, from, value });
    }
    return own;
  }

  private async makeTwin(id: symbol): Promise<symbol | undefined> {
    const original = this.run.find(id)?.call;
    if (original === undefined || isRead(original.subject.operation)) return undefined;
    const fresh = freshCall(original.subject, this.dice);
    // With generated references it would seldom succeed.
    const spare = slotsIn(original.subject.operation, fresh.drawn.value).flatMap(({ optional }) =>
      optional ? [optional] : [],
    );
    const drawn = without(fresh.drawn, spare);
    const needed = referencesOf(original).filter(
      ({ at }) => valueAt(drawn.value, at) !== undefined,
    );
    const links = await this.mirrored(needed);
    const done = links && (await this.run.perform({ ...fresh, by: 'stranger', drawn, links }));
    if (done?.ok) this.twins.set(id, fresh.id);
    return this.twins.get(id);
  }
}
