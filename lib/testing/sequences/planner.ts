import fc from 'fast-check';
import { cachedFor } from '../../support/bounded-cache.js';
import type { Subject } from '../send/subject.js';
import type { Dice } from './dice.js';
import type { Experience } from './experience.js';
import { Filling, type Plan } from './filling.js';
import { identifies } from './labels.js';
import { Pool, matchOf, type Known } from './pool.js';
import { addressOf, isRead } from './routes.js';
import { isRemoval, repeatOf, type Call, type Done } from './run.js';
import { slotsIn, type Slot } from './slots.js';

const REPEATS = 0.08;

/** Chooses the calls of one run. */
export class Planner {
  private readonly pool = new Pool();
  private readonly writes: Done[] = [];
  /** The endpoints that have succeeded: reads since the last write, and writes in this run. */
  private readonly seen = new Set<Subject>();
  /** Each run favours some endpoints, and so goes deeper into those. */
  private readonly favour: ReadonlyMap<Subject, number>;

  constructor(
    private readonly subjects: readonly Subject[],
    private readonly experience: Experience,
    private readonly dice: Dice,
  ) {
    this.favour = new Map(subjects.map((subject) => [subject, dice.pick([0.2, 1, 3]) ?? 1]));
  }

  next(): Plan | undefined {
    const { dice, pool, experience } = this;
    const earlier = dice.chance(REPEATS) ? dice.pick(this.writes.slice(-3)) : undefined;
    if (earlier) {
      return {
        call: { ...repeatOf(earlier), by: 'user' },
        choices: [],
        blamed: [],
        hasGuess: false,
      };
    }
    const names = pool.values.filter((known) => !known.isDeleted && identifies(known.label.key));
    const subject = dice.pick(this.subjects, (one) => this.weightOf(one, names));
    if (subject === undefined) return undefined;
    const plan = new Filling(freshCall(subject, dice), pool, experience, dice).plan();
    const situation = situationOf(subject, names);
    const own = [subject.operation.name, situation, this.afterLastWrite(situation)];
    return { ...plan, choices: [...plan.choices, ...own], blamed: [...plan.blamed, ...own] };
  }

  record(plan: Plan, done: Done): void {
    const { subject } = plan.call;
    // A DELETE may succeed for any id, and has then come no further than one that is refused.
    const ok = done.ok && !(isRemoval(done) && plan.hasGuess);
    for (const choice of ok ? plan.choices : plan.blamed) this.experience.record(choice, ok);
    this.pool.add({ ...done, ok });
    if (!ok) return;
    this.seen.add(subject);
    if (isRead(subject.operation)) return;
    this.writes.push(done);
    for (const other of this.seen) if (isRead(other.operation)) this.seen.delete(other);
  }

  /** One write may open the way to another, as publishing does to commenting. */
  private afterLastWrite(situation: string): string {
    return `${situation} after ${this.writes.at(-1)?.call.subject.operation.name ?? ''}`;
  }

  private weightOf(subject: Subject, names: readonly Known[]): number {
    const { operation } = subject;
    const isNew = !this.seen.has(subject);
    // A read is worth making again only after a write, and a first write opens up other endpoints.
    const novelty = isRead(operation) ? (isNew ? 1 : 0.1) : isNew ? 3 : 1;
    const removal = addressOf(operation).method === 'DELETE' ? 0.3 : 1;
    const wins = this.experience.wins(operation.name);
    const situation = situationOf(subject, names);
    const rate = this.experience.rate(
      this.afterLastWrite(situation),
      this.experience.rate(situation),
    );
    // Once an endpoint has returned, it is known in which situations it can.
    const prospect = (wins > 0 ? rate ** 3 : rate) + 0.0005;
    // An endpoint with more inputs has more to try.
    const inputs = operation.plan.shape.members.length - addressOf(operation).parameters.size;
    const need = ((2 + inputs) / (20 + wins)) ** 2;
    return (this.favour.get(subject) ?? 1) * novelty * removal * prospect * need;
  }
}

/** An endpoint's prospects depend on which of the things that it refers to are there. */
function situationOf(subject: Subject, names: readonly Known[]): string {
  const isThere = (slot: Slot): number =>
    Number(names.some((known) => matchOf(slot, known) === 'kind'));
  return `${subject.operation.name} ${neededSlots(subject).map(isThere).join('')}`;
}

/** The slots that a call cannot do without. */
const neededSlots = cachedFor(({ operation, cases }: Subject): Slot[] => {
  const samples = cases[0] ? fc.sample(cases[0].valid, { seed: 0, numRuns: 5 }) : [];
  const slots = samples
    .flatMap((data) => slotsIn(operation, data))
    .filter(({ optional }) => !optional);
  return [...new Map(slots.map((slot) => [slot.key, slot])).values()];
});

/** A call with generated data alone. JSON is favoured, since only it can spell all values. */
export function freshCall(subject: Subject, dice: Dice): Call {
  const chosen = dice.pick(subject.cases, ({ format }) => (format === 'json' ? 5 : 1));
  if (chosen === undefined) throw new RangeError('An endpoint without input was chosen');
  const { format, valid } = chosen;
  return { id: Symbol(), subject, format, by: 'user', drawn: dice.draw(valid), links: [] };
}
