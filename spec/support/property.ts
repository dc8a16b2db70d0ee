import fc from 'fast-check';

/** `npm run fuzz` sets both; by default every run is the same, and quick. */
const seed = Number(process.env.SEED ?? 20260101);
const scale = Number(process.env.SCALE ?? 1);

export function forAll(arbitraries, holds, runs = 100) {
  const property = fc.property(...arbitraries, (...values) => void holds(...values));
  fc.assert(property, { seed, numRuns: runs * scale });
}

export function forAllAsync(arbitraries, holds, runs = 100) {
  const property = fc.asyncProperty(
    ...arbitraries,
    async (...values) => void (await holds(...values)),
  );
  return fc.assert(property, { seed, numRuns: runs * scale });
}

export const sample = (arbitrary, numRuns, sampleSeed = seed) =>
  fc.sample(arbitrary, { seed: sampleSeed, numRuns });
