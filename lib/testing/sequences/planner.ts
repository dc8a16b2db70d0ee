import fc from 'fast-check';
import type { Description } from '../../description/description.js';
import { cachedFor } from '../../support/bounded-cache.js';
import { accepts } from '../acceptance.js';
import type { Subject } from '../send/subject.js';
import type { Dice } from './dice.js';
import { matchOf, Pool, type Known, type Match } from './pool.js';
import { addressOf, isRead } from './routes.js';
import { repeatOf, type Call, type Done, type Link } from './run.js';
import { slotsIn, type Scalar, type Slot } from './slots.js';

/** How often each choice has led to a success, over all the runs of a check. */
export class Experience {
  private readonly tallies = new Map<string, { tries: number; wins: number }>();

  rate(choice: string): number {
    const { tries = 0, wins = 0 } = this.tallies.get(choice) ?? {};
    return (wins + 0.5) / (tries + 1);
  }

  record(choice: string, hasWon: boolean): void {
    const { tries = 0, wins = 0 } = this.tallies.get(choice) ?? {};
    this.tallies.set(choice, { tries: tries + 1, wins: wins + Number(hasWon) });
  }
}

/** Where a slot's value comes from, before experience has a say. */
const WEIGHTS: Readonly<Record<'reference' | 'other', Record<Match | 'generated', number>>> = {
  reference: { kind: 10, name: 4, id: 1, type: 0.2, generated: 0.5 },
  other: { kind: 8, name: 2, id: 0, type: 0.5, generated: 10 },
};

const REPEATS = 0.08;
/** How often a call takes all that it can from one earlier call, as a sign-in needs. */
const TOGETHER = 0.15;

export interface Plan {
  readonly call: Call;
  /** By path, the values from the pool that the call refers to. */
  readonly references: ReadonlyMap<string, Known>;
  readonly choices: readonly string[];
}

/** Chooses the calls of one run. */
export class Planner {
  private readonly pool = new Pool();
  private readonly made: { readonly plan: Plan; readonly done: Done }[] = [];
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
    const { dice } = this;
    const writes = this.made.filter(({ done }) => done.ok && !isRead(done.call.subject.operation));
    const earlier = dice.chance(REPEATS) ? dice.pick(writes.slice(-3)) : undefined;
    if (earlier) return { ...earlier.plan, call: repeatOf(earlier.done), choices: [] };
    const subject = dice.pick(this.subjects, (one) => this.weightOf(one));
    return subject && this.planFor(subject);
  }

  record(plan: Plan, done: Done): void {
    for (const choice of plan.choices) this.experience.record(choice, done.ok);
    this.pool.add(done, plan.references);
    this.made.push({ plan, done });
  }

  private weightOf(subject: Subject): number {
    const { operation, counts } = subject;
    const isWrite = ({ call, ok }: Done): boolean => ok && !isRead(call.subject.operation);
    const history = this.made.map(({ done }) => done);
    const lastOwn = history.findLastIndex(({ call, ok }) => ok && call.subject === subject);
    // A read is worth making again only after a write, and a first write opens up other endpoints.
    const novelty = isRead(operation)
      ? Number(history.findLastIndex(isWrite) > lastOwn) || 0.1
      : lastOwn === -1
        ? 3
        : 1;
    const removal = addressOf(operation).method === 'DELETE' ? 0.4 : 1;
    const prospect = Math.max(this.experience.rate(this.situationOf(subject)), 0.02);
    const need = 1 / Math.sqrt(10 + counts.returned);
    return (this.favour.get(subject) ?? 1) * novelty * removal * prospect * need;
  }

  /** An endpoint's prospects depend on which of the things that it refers to are there. */
  private situationOf(subject: Subject): string {
    const has = (slot: Slot): boolean =>
      this.pool.values.some((known) => !known.isDeleted && matchOf(slot, known) === 'kind');
    return `${subject.operation.name} ${usualSlots(subject)
      .map((slot) => Number(has(slot)))
      .join('')}`;
  }

  private planFor(subject: Subject): Plan {
    const { dice } = this;
    const call = freshCall(subject, dice);
    const isTogether = dice.chance(
      Math.max(TOGETHER, 0.7 - subject.counts.returned / (subject.counts.runs + 1)),
    );
    const choices = [this.situationOf(subject)];
    const links: Link[] = [];
    const chosen: Known[] = [];
    const references = new Map<string, Known>();
    for (const slot of slotsIn(subject.operation, call.drawn.value)) {
      if (subject.givenKeys.has(slot.key)) continue;
      const { choice, known } = this.choose(subject, slot, chosen, isTogether);
      choices.push(choice);
      if (known === undefined) continue;
      links.push({ at: slot.path, from: known.source, value: known.value });
      const match = matchOf(slot, known);
      if (match !== 'type') chosen.push(known);
      if (slot.refers || match === 'kind') references.set(slot.path.join(), known);
    }
    return { call: { ...call, links }, references, choices: [...new Set(choices)] };
  }

  /** First a sort of value, such as the ids of posts, and then one of those. */
  private choose(
    { operation }: Subject,
    slot: Slot,
    chosen: readonly Known[],
    isTogether: boolean,
  ): { choice: string; known: Known | undefined } {
    const { pool, dice, experience } = this;
    const choiceOf = (origin: string): string => `${operation.name}:${slot.key} ${origin}`;
    const weights = WEIGHTS[slot.refers ? 'reference' : 'other'];
    const sorts = new Map<string, { match: Match; values: Known[] }>();
    for (const known of pool.values) {
      const match = matchOf(slot, known);
      // A secret that has been sent in the open could come back for that reason.
      if ((match === 'type' || match === 'id') && known.isSecret !== slot.isSecret) continue;
      if (!takes(slot.field, known.value)) continue;
      const choice = choiceOf(`${known.label.kinds.join()} ${known.label.name}`);
      const sort = sorts.get(choice) ?? { match, values: [] };
      sorts.set(choice, sort);
      sort.values.push(known);
    }
    const all = [...sorts.values()];
    const weightOf = (choice: string): number => {
      const { match } = sorts.get(choice) ?? {};
      const prior = match
        ? weights[match] / all.filter((sort) => sort.match === match).length
        : weights.generated;
      const boost = isTogether && (match === 'name' || match === 'kind') ? 50 : 1;
      return prior * boost * (0.01 + experience.rate(choice) ** 2);
    };
    const choice = dice.pick([choiceOf('generated'), ...sorts.keys()], weightOf) ?? '';
    const known = dice.pick(sorts.get(choice)?.values ?? [], (one) => {
      const company = chosen.filter(({ beside }) => beside.has(one)).length;
      const recency = 1 + 4 / (1 + pool.calls - one.seenAt);
      return 20 ** Math.min(company, 3) * recency * (one.isDeleted ? 0.15 : 1);
    });
    return { choice, known };
  }
}

/** A call with generated data alone. JSON is favoured, since only it can spell all values. */
export function freshCall(subject: Subject, dice: Dice): Call {
  const chosen = dice.pick(subject.cases, ({ format }) => (format === 'json' ? 5 : 1));
  if (chosen === undefined) throw new RangeError('An endpoint without input was chosen');
  const { format, valid } = chosen;
  return { id: Symbol(), subject, format, by: 'user', drawn: dice.draw(valid), links: [] };
}

const verdictsOf = cachedFor((_field: Description) => new Map<Scalar, boolean>());
const MOST_VERDICTS = 2000;

function takes(field: Description, value: Scalar): boolean {
  const verdicts = verdictsOf(field);
  const verdict = verdicts.get(value) ?? accepts(field, value);
  if (verdicts.size >= MOST_VERDICTS) verdicts.clear();
  verdicts.set(value, verdict);
  return verdict;
}

/** The slots that a call commonly has, and that may refer to something. */
const usualSlots = cachedFor(({ operation, cases }: Subject): Slot[] => {
  const samples = cases[0] ? fc.sample(cases[0].valid, { seed: 0, numRuns: 10 }) : [];
  const slots = samples.flatMap((data) => slotsIn(operation, data));
  return [...new Map(slots.map((slot) => [slot.key, slot])).values()];
});
