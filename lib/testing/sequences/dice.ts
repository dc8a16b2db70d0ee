import fc, { type Arbitrary, type Random, type Stream, type Value } from 'fast-check';

/** A generated value, which knows the smaller ones that its arbitrary could have given. */
export interface Drawn<T> {
  readonly value: T;
  readonly smaller: () => Iterable<Drawn<T>>;
}

export const fixed = <T>(value: T): Drawn<T> => ({ value, smaller: () => [] });

function drawnFrom<T>(arbitrary: Arbitrary<T>, { value, context }: Value<T>): Drawn<T> {
  return {
    value,
    smaller: () => arbitrary.shrink(value, context).map((next) => drawnFrom(arbitrary, next)),
  };
}

/**
 * One run's source of chance. A call depends on the replies before it, so a sequence cannot be
 * generated ahead, as fast-check's own commands are.
 */
export class Dice {
  constructor(private readonly random: Random) {}

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<T>(choices: readonly T[], weightOf: (choice: T) => number = () => 1): T | undefined {
    const weights = choices.map((choice) => weightOf(choice));
    let rest = this.fraction() * weights.reduce((sum, weight) => sum + weight, 0);
    return choices.find((_, index) => (rest -= weights[index] ?? 0) < 0);
  }

  draw<T>(arbitrary: Arbitrary<T>): Drawn<T> {
    return drawnFrom(arbitrary, arbitrary.generate(this.random, undefined));
  }

  private fraction(): number {
    return this.random.nextInt(0, 2 ** 31 - 1) / 2 ** 31;
  }
}

class AnyDice extends fc.Arbitrary<Dice> {
  generate(random: Random): Value<Dice> {
    return new fc.Value(new Dice(random.clone()), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is Dice {
    return value instanceof Dice;
  }

  shrink(): Stream<Value<Dice>> {
    return fc.Stream.nil();
  }
}

export function diceFor(settings: { readonly seed: number; readonly numRuns: number }): Dice[] {
  return fc.sample(new AnyDice(), settings);
}
