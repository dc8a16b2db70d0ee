import type { Description } from '../../description/description.js';
import { cachedFor } from '../../support/bounded-cache.js';
import { accepts } from '../acceptance.js';
import type { Dice } from './dice.js';
import type { Experience } from './experience.js';
import { matchOf, type Known, type Match, type Pool } from './pool.js';
import type { Call, Link } from './run.js';
import { inTypeOf, slotsIn, valueAt, without, type Path, type Scalar, type Slot } from './slots.js';

/** A call, and how it came about. */
export interface Plan {
  readonly call: Call;
  /** What a success is credited to. */
  readonly choices: readonly string[];
  /** What a refusal is blamed on: the references that were only guessed, if there are any. */
  readonly blamed: readonly string[];
  readonly hasGuess: boolean;
}

type Origin = Match | 'generated';

/** Where a slot's value comes from, before experience has a say. */
const FOR_REFERENCE = { kind: 10, sibling: 4, name: 4, id: 1, type: 0.2, generated: 0.5 };
const FOR_OTHER = { kind: 8, sibling: 3, name: 1, id: 0, type: 0.5, generated: 10 };

/** How often a call takes all that it can from one earlier call, as a sign-in needs. */
const TOGETHER = 0.1;
/** How often a text that is used again is put in upper case. */
const SHOUTED = 0.15;
/** How often an optional reference is sent: one that the call has already, and one that never worked. */
const SENT_TWICE = 0.4;
const SENT_ANYWAY = 0.06;

/** The values in the pool of one sort, such as the ids of posts. Or none, for a generated value. */
interface Option {
  readonly choice: string;
  readonly origin: Origin;
  readonly values: Known[];
}

/** Replaces some of a call's generated values by those of the pool. */
export class Filling {
  private readonly chosen: Known[] = [];
  private readonly isTogether: boolean;

  constructor(
    private readonly call: Call,
    private readonly pool: Pool,
    private readonly experience: Experience,
    private readonly dice: Dice,
  ) {
    const gain = experience.rate(this.manner(true)) - experience.rate(this.manner(false));
    this.isTogether = dice.chance(Math.max(TOGETHER, 0.7 * gain));
  }

  plan(): Plan {
    const { call, dice } = this;
    const links: Link[] = [];
    const choices = new Set([this.manner(this.isTogether)]);
    const guesses = new Set<string>();
    const omitted: Path[] = [];
    for (const slot of slotsIn(call.subject.operation, call.drawn.value)) {
      const { choice, origin, values } = this.optionFor(slot);
      const picked = dice.pick(values, (one) => this.weightOf(one, slot));
      // A small number may be an id by chance.
      const named = origin === 'kind' ? picked : this.pool.thingNamed(slot, (picked ?? slot).value);
      const known = named ?? picked;
      const refers = slot.refers || origin === 'kind';
      if (refers && slot.optional && !this.isGiven(slot) && !this.isWorthSending(choice, known)) {
        omitted.push(slot.optional);
        continue;
      }
      choices.add(choice);
      if (refers && !named) guesses.add(choice);
      if (known === undefined) continue;
      const isShouted = origin === 'sibling' && !refers && !this.isTogether && dice.chance(SHOUTED);
      links.push({ at: slot.path, from: known.source, value: known.value, isShouted, refers });
      if (origin !== 'type') this.chosen.push(known);
    }
    const drawn = without(call.drawn, omitted);
    const sent = links.filter(({ at }) => valueAt(drawn.value, at) !== undefined);
    const hasGuess = guesses.size > 0;
    const blamed = [...(hasGuess ? guesses : choices)];
    return { call: { ...call, drawn, links: sent }, choices: [...choices], blamed, hasGuess };
  }

  private isGiven({ key }: Slot): boolean {
    return this.call.subject.givenKeys.has(key);
  }

  /** A call with several optional references would seldom succeed if it sent each. */
  private isWorthSending(choice: string, known: Known | undefined): boolean {
    const isRepeated = known !== undefined && this.chosen.includes(known);
    return this.dice.chance(
      isRepeated ? SENT_TWICE : SENT_ANYWAY + 1.3 * this.experience.rate(choice),
    );
  }

  private manner(isTogether: boolean): string {
    return `${this.call.subject.operation.name} ${isTogether ? 'together' : 'apart'}`;
  }

  private optionFor(slot: Slot): Option {
    const choiceOf = (sort: string): string =>
      `${this.call.subject.operation.name}:${slot.key} ${sort}`;
    const generated: Option = { choice: choiceOf(''), origin: 'generated', values: [] };
    if (this.isGiven(slot)) return generated;
    const options = new Map([[generated.choice, generated]]);
    for (const known of this.pool.values) {
      const origin = matchOf(slot, known);
      // A secret that has been sent in the open could come back for that reason.
      const isMixUp = (origin === 'type' || origin === 'id') && known.isSecret !== slot.isSecret;
      const value =
        slot.refers || origin === 'kind' ? inTypeOf(slot.value, known.value) : known.value;
      if (isMixUp || !takes(slot.field, value)) continue;
      const choice = choiceOf(`${known.label.kinds.join()} ${known.label.name}`);
      const option = options.get(choice) ?? { choice, origin, values: [] };
      options.set(choice, option);
      option.values.push(known);
    }
    const all = [...options.values()];
    const weightOf = ({ choice, origin }: Option): number => {
      const share = 1 / all.filter((other) => other.origin === origin).length;
      const isByName = origin === 'kind' || origin === 'sibling' || origin === 'name';
      // A duplicate is mostly refused, and is still worth sending.
      const least = slot.refers || origin === 'generated' ? 0.01 : 0.4;
      const prospect = least + this.experience.rate(choice) ** 2;
      const usual = (slot.refers ? FOR_REFERENCE : FOR_OTHER)[origin];
      return usual * share * prospect * (this.isTogether && isByName ? 50 : 1);
    };
    return this.dice.pick(all, weightOf) ?? generated;
  }

  /** Recent values are favoured, and those that belong with what the call has already taken. */
  private weightOf(known: Known, slot: Slot): number {
    const { chosen, pool } = this;
    const belongs = this.isTogether || slot.refers || matchOf(slot, known) === 'kind';
    const company = belongs ? chosen.filter(({ beside }) => beside.has(known)).length : 0;
    const recency = 1 + 4 / (1 + pool.calls - known.seenAt);
    return 20 ** Math.min(company, 3) * recency * (known.isDeleted ? 0.15 : 1);
  }
}

const verdictsOf = cachedFor<Description, Map<Scalar, boolean>>(() => new Map());
const MOST_VERDICTS = 2000;

function takes(field: Description, value: Scalar): boolean {
  const verdicts = verdictsOf(field);
  const verdict = verdicts.get(value) ?? accepts(field, value);
  if (verdicts.size >= MOST_VERDICTS) verdicts.clear();
  verdicts.set(value, verdict);
  return verdict;
}
