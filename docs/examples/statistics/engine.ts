import { checkbox, list, number, type SafeInput } from 'safe-input';
import { defineApp } from 'safe-input/engine';

export interface Summary {
  mean: number;
  variance: number;
  standardDeviation: number;
}

/** It states its inputs and does its work, and knows nothing of how it is called. */
export class Statistics {
  route = 'POST /statistics';
  description = 'The mean, variance and standard deviation of some numbers.';
  required = {
    // The bounds keep the squares finite.
    numbers: list(number({ min: -1e100, max: 1e100 }), { min: 2, separator: ',' }),
  };
  optional = { sample: checkbox().describe('Divide by n - 1, for a sample of a population.') };

  execute({ numbers, sample }: SafeInput<Statistics>): Summary {
    const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
    const mean = sum(numbers) / numbers.length;
    const squares = sum(numbers.map((value) => (value - mean) ** 2));
    const variance = squares / (sample ? numbers.length - 1 : numbers.length);
    return { mean, variance, standardDeviation: Math.sqrt(variance) };
  }
}

export const engine = defineApp().engine({ endpoints: { statistics: new Statistics() } });
