import type { Subject } from '../send/subject.js';
import { DeletedCheck } from './deleted.js';
import { diceFor, type Dice } from './dice.js';
import { Experience } from './experience.js';
import { NamedCheck } from './named.js';
import { Planner } from './planner.js';
import { Read, type Perform } from './reads.js';
import { isRead } from './routes.js';
import {
  Failure,
  Run,
  isRemoval,
  orFailure,
  repeatOf,
  type Call,
  type Done,
  type Rules,
} from './run.js';
import { shrink } from './shrink.js';
import { Stranger } from './stranger.js';
import { confirm, type Suspicion } from './suspicion.js';
import { witnessFor } from './witness.js';

/** For each endpoint, the first user's last GET, if that found something. */
function latestReads({ history }: Run): Done[] {
  const reads = history.filter(
    ({ call, ok }) => ok && call.by === 'user' && isRead(call.subject.operation),
  );
  return [...new Map(reads.map((done) => [done.call.subject, done])).values()];
}

export interface SearchOptions extends Rules {
  readonly steps: number;
  readonly hasStranger: boolean;
  /** The endpoints at which the stranger may name the first user's things. */
  readonly shared: readonly string[];
}

/** Runs sequences of calls, and learns from each how to get further in the next. */
export class Search {
  private readonly subjects: readonly Subject[];
  private readonly experience = new Experience();
  private readonly reads: readonly Read[];
  private readonly named: NamedCheck;

  constructor(
    subjects: readonly Subject[],
    private readonly options: SearchOptions,
  ) {
    this.subjects = subjects.filter(({ cases }) => cases.length > 0);
    this.reads = subjects
      .filter((subject) => Read.fits(subject))
      .map((subject) => new Read(subject));
    this.named = new NamedCheck(this.reads);
  }

  /** Gives the first failure, shrunk. */
  async find(settings: {
    readonly seed: number;
    readonly numRuns: number;
  }): Promise<Failure | undefined> {
    const { options } = this;
    for (const dice of diceFor(settings)) {
      const outcome = await orFailure(() => this.explore(dice));
      if (outcome instanceof Failure) {
        return await shrink(outcome, async (calls) => {
          const again = await Run.replay(options, calls);
          return again instanceof Failure ? again : undefined;
        });
      }
      for (const suspicion of outcome) {
        const failure = await confirm(options, suspicion);
        if (failure) {
          return await shrink(failure, (calls) => confirm(options, { ...suspicion, calls }));
        }
      }
    }
    return undefined;
  }

  /** The suspicions must wait for the end, since fresh services may reset the same database. */
  private async explore(dice: Dice): Promise<Suspicion[]> {
    const { steps, hasStranger, shared } = this.options;
    const run = await Run.start(this.options);
    const planner = new Planner(this.subjects, this.experience, dice);
    const stranger = hasStranger ? new Stranger(run, shared, dice) : undefined;
    for (let step = 1; step <= steps; step++) {
      const plan = planner.next();
      if (plan === undefined) break;
      const call = (await stranger?.meet(plan.call)) ?? plan.call;
      const done = await this.performAndCheck(call, run, dice);
      planner.record(plan, done);
      // What is left may still refer to something that has changed, or is gone.
      const again = isRemoval(done) || step === steps ? latestReads(run) : [];
      for (const read of again) await this.performAndCheck(repeatOf(read), run, dice);
    }
    return [...(stranger?.suspicions.values() ?? [])].flatMap((one) => this.variantsOf(one));
  }

  private variantsOf(suspicion: Suspicion): Suspicion[] {
    const { calls, ownReferences } = suspicion;
    const attempt = calls.at(-1);
    const witness = attempt && witnessFor(attempt, ownReferences, this.reads);
    if (witness === undefined) return [suspicion];
    return [suspicion, { calls: [...calls, witness], ownReferences, hasWitness: true }];
  }

  private async performAndCheck(call: Call, run: Run, dice: Dice): Promise<Done> {
    const { isOn } = this.options;
    const perform: Perform = async (next) => {
      const done = await run.perform(next);
      if (done.answer) next.subject.count(done.answer.trial);
      this.reads.find(({ subject }) => subject === next.subject)?.learn(done);
      return done;
    };
    const done = await perform(call);
    if (isOn('named', call.subject)) await this.named.after(done, run, perform, dice);
    if (isOn('deleted', call.subject)) {
      await DeletedCheck.after(done, run, this.reads, perform, dice);
    }
    return done;
  }
}
