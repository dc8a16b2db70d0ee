import { expect } from 'chai';
import * as s from 'safe-input';
import { safeInputFor, validInputs } from 'safe-input/testing';
import { sample } from '../../support/property.ts';

describe('text with a pattern and a length', () => {
  const cases = [
    [/^[a-f0-9]+$/, 32, 32],
    [/^[a-z0-9]+(?:-[a-z0-9]+)*$/, 20, 30],
    [/^sk_(?:live|test)_\w+$/, 64, 64],
    [/^(?:[0-9a-f]{2})+$/i, 40, 40],
    [/^[a-z]+@[a-z]+\.com$/, 7, 7],
    [/^(?:😀|a)+$/u, 50, 51],
    [/\d/, 5000, Infinity],
    [/^[a-z]{1,10}-[a-z]{1,10}$/, 21, 21],
    [/^\w+ \w+ \w+$/, 0, 5],
    [/^(\w+\s?)+\.$/, 60, 60],
  ];
  for (const [pattern, min, max] of cases) {
    it(`is generated for ${pattern}, from ${min} to ${max} characters`, () => {
      const spec = { required: { v: s.text({ pattern, min, max }) } };
      const values = [safeInputFor(spec), ...sample(validInputs(spec), 30)].map(({ v }) => v);
      for (const value of values) {
        expect(value).to.match(pattern);
        expect(Array.from(value).length).to.be.within(min, max);
      }
      expect(new Set(values).size).to.be.above(10);
    });
  }

  it('reaches both bounds', () => {
    const spec = { required: { v: s.text({ pattern: /^[a-z]+$/, min: 20, max: 30 }) } };
    expect(sample(validInputs(spec), 100).map(({ v }) => v.length)).to.include.members([20, 30]);
  });

  it('is given up if no text can have both', () => {
    const spec = { required: { v: s.text({ pattern: /^\d{5}$/, min: 6 }) } };
    expect(() => validInputs(spec)).to.throw(s.SpecError, 'Cannot generate "v"');
  });
});
