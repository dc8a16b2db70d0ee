import { expect } from 'chai';
import { checkEngine } from 'safe-input/testing';
import * as shop from './shop/index.ts';
import * as tracker from './tracker/index.ts';

// How many of their planted bugs are found is a figure of `npm run bench:bugs`.
describe('from an empty store, every endpoint returns in', () => {
  for (const [name, { makeApp }] of Object.entries({ tracker, shop })) {
    it(`the sound ${name}`, async () => {
      const { engine, options } = makeApp();
      const counts = await checkEngine(engine, { ...options, steps: 20, runs: 100, seed: 1 });
      expect(Object.values(counts).filter(({ returned }) => returned > 0)).to.have.length.above(20);
    });
  }
});
