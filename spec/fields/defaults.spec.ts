import { expect } from 'chai';
import * as s from 'safe-input';
import { z } from 'zod';

const valueOf = (v) => s.ParsedInput.from({}).validate({ optional: { v } }).v;
const mapped = (value) => s.text().map(String).default(value);

describe('a default that cannot be frozen', () => {
  const cases = {
    'a Set': [() => new Set(['a']), (set) => set.add('b')],
    'a Map': [() => new Map([['a', 1]]), (map) => map.clear()],
    'a list in a Map': [() => new Map([['a', []]]), (map) => map.get('a').push(1)],
    'a Set in plain data': [() => ({ all: [new Set()] }), ({ all }) => all[0].add(1)],
    'a Buffer': [() => Buffer.from('a'), (bytes) => bytes.fill(0)],
    'a Float64Array': [() => Float64Array.of(1.5), (numbers) => numbers.fill(0)],
    'an ArrayBuffer': [() => new ArrayBuffer(1), (memory) => new Uint8Array(memory).fill(1)],
    'a DataView': [() => new DataView(new ArrayBuffer(1)), (view) => view.setUint8(0, 1)],
  };
  for (const [name, [make, change]] of Object.entries(cases)) {
    it(`is copied for each call, if it is ${name}`, () => {
      const given = make();
      const field = mapped(given);
      change(given);
      change(valueOf(field));
      expect(valueOf(field)).to.deep.equal(make());
      expect(valueOf(field).constructor).to.equal(given.constructor);
    });
  }

  it("is copied for another library's validator too", () => {
    const field = s.field(z.instanceof(Set)).default(new Set());
    valueOf(field).add(1);
    expect(valueOf(field).size).to.equal(0);
  });

  it('keeps the keys that it is asked by', () => {
    const key = {};
    expect(valueOf(mapped(new Set([key]))).has(key)).to.equal(true);
    expect(valueOf(mapped(new Map([[key, 1]]))).get(key)).to.equal(1);
  });

  it('is shared if it is an instance of another class', () => {
    const tags = new (class Tags extends Set {})();
    expect(valueOf(mapped(tags))).to.equal(tags);
  });
});
