import type { Arbitrary } from 'fast-check';
import type { Operation } from '../../engine/setup/target.js';
import { documentFileOf, parsersOf } from '../../pipeline/parsers-of.js';
import type { PlainObject } from '../../support/plain.js';
import { clientPlan } from '../acceptance.js';
import { formatsOf } from '../encode/request-for.js';
import type { Format } from '../encode/spelling.js';
import { invalidData } from '../generate/invalid-inputs.js';
import { CannotGenerate, Impossible, type Arbitraries } from '../generate/scope.js';
import { validData } from '../generate/valid-inputs.js';
import type { Trial } from './trial.js';

/** How far the valid inputs of a check came. */
export interface Counts {
  /** How many were tried. */
  runs: number;
  /** How many reached `execute`. */
  executed: number;
  /** How many of those gave a result, and no exception. */
  returned: number;
}

/** What can be sent one way. With no format, the endpoint is called by name. */
export interface FormatCase {
  readonly format: Format | undefined;
  readonly valid: Arbitrary<PlainObject>;
  readonly invalid: Arbitrary<PlainObject> | undefined;
}

/** An endpoint under a check: what can be sent to it, and how far that has come. */
export class Subject {
  readonly counts: Counts = { runs: 0, executed: 0, returned: 0 };
  /** Why it last gave no result. */
  refusal = 'it was never called';
  /** The keys of its fields for which the user has given arbitraries. */
  readonly givenKeys = new Set<string>();
  readonly cases: readonly FormatCase[];

  constructor(
    readonly operation: Operation,
    shared: Arbitraries,
    edgy: boolean,
  ) {
    const { name, plan, spec } = operation;
    const arbitraries = arbitrariesFor(name, shared);
    const caseIn = (format?: Format): FormatCase[] => {
      const options = { arbitraries, used: this.givenKeys, formats: format ? [format] : [] };
      try {
        const valid = validData(clientPlan(plan), { ...options, edgy });
        const planted = invalidData(clientPlan(plan), options);
        const invalid = planted instanceof Impossible ? undefined : planted.map(({ data }) => data);
        return [{ format, valid, invalid }];
      } catch (error) {
        if (!(error instanceof CannotGenerate)) throw error;
        this.refusal = `there was no input to send. ${error.message}`;
        return [];
      }
    };
    // We cannot sign a request for `verify`.
    const isServed = plan.route !== undefined && spec.verify === undefined;
    const formats = isServed
      ? formatsOf(plan, parsersOf(spec), documentFileOf(plan) !== undefined)
      : [];
    const cases = formats.flatMap(caseIn);
    this.cases = cases.length > 0 ? cases : caseIn();
  }

  count({ executed, returned, refusal }: Trial): void {
    const { counts } = this;
    counts.runs++;
    counts.executed += Number(executed);
    counts.returned += Number(returned);
    // An answer from further in says more about what is lacking.
    if (executed || counts.executed === 0) this.refusal = refusal;
  }
}

/** A key such as `users.show:id` is for that endpoint alone, and wins over `id`. */
function arbitrariesFor(name: string, shared: Arbitraries): Arbitraries {
  const start = `${name}:`;
  const own = Object.entries(shared)
    .filter(([key]) => key.startsWith(start))
    .map(([key, arbitrary]) => [key.slice(start.length), arbitrary] as const);
  return { ...shared, ...Object.fromEntries(own) };
}
