import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { validInputs } from 'safe-input/testing';
import { USES_BEFORE_COMPILING } from '../../lib/validation/containers/collector.ts';
import { forAll, sample } from '../support/property.ts';
import {
  ODD_NAMES,
  PLAIN_NAMES,
  anySpec,
  build,
  parsedSpellings,
  spoilt,
  unlessImpossible,
  withSources,
} from '../support/random-specs.ts';
import { JSON_TYPE, faults, parse, times } from '../support/requests.ts';

function outcome(parsed, spec) {
  const { left, right } = parsed.tryValidate(spec);
  // Entries, so that the order of the keys counts too.
  return left ? left.issues : Object.entries(s.unseal(right));
}

function heat(spec, inputs) {
  for (let use = 0; use <= USES_BEFORE_COMPILING; use++) {
    for (const parsed of inputs) parsed.tryValidate(spec);
  }
}

describe('generated code', () => {
  const hot = (spec, body) => {
    heat(spec, [parse(JSON_TYPE, body)]);
    return spec;
  };

  it('compiles a spec once it is hot, where code can be generated', () => {
    const allowed = !process.execArgv.includes('--disallow-code-generation-from-strings');
    const spec = { required: { a: s.text() } };
    const original = Function;
    let generated = 0;
    globalThis.Function = new Proxy(original, {
      construct: (target, parameters) => [new target(...parameters), generated++][0],
    });
    try {
      parse(JSON_TYPE, '{"a":""}').validate(spec);
      expect(generated).to.equal(0);
      hot(spec, '{"a":""}');
    } finally {
      globalThis.Function = original;
    }
    expect(generated).to.equal(allowed ? 1 : 0);
  });

  it('agrees with the plain readers over random specs, sources and data, with odd names', () => {
    const specs = fc.oneof(anySpec(), anySpec({ names: [...PLAIN_NAMES, ...ODD_NAMES] }));
    const placed = specs.chain((recipe) => fc.oneof(fc.constant(recipe), withSources(recipe)));
    forAll(
      [placed, fc.nat()],
      (recipe, seed) => {
        const spec = build(recipe);
        const data = unlessImpossible(() => validInputs(spec));
        const inputs = sample(data.chain(spoilt), 8, seed).flatMap((one) =>
          parsedSpellings(spec, one),
        );
        heat(spec, inputs);
        for (const parsed of inputs) {
          const plain = outcome(parsed, build(recipe));
          expect(outcome(parsed, spec), fc.stringify(parsed.unvalidated)).to.deep.equal(plain);
        }
      },
      150,
    );
  });

  it('counts a key once, though two fields take it', () => {
    const spec = hot({ required: { a: s.text(), b: s.text().from('body:a') } }, '{"a":""}');
    expect(faults(JSON_TYPE, '{"a":"","c":""}', spec)).to.deep.equal(['c unexpected']);
  });

  it('still refuses rounded numbers, lone surrogates and unknown keys', () => {
    const spec = hot({ required: { n: s.number(), t: s.text() } }, '{"n":1,"t":""}');
    const body = '{"n":9007199254740993,"t":"\\ud800","x":1}';
    expect(faults(JSON_TYPE, body, spec)).to.deep.equal(['n inexact', 't unicode', 'x unexpected']);
  });

  it('reads nothing that somebody added to Object.prototype', () => {
    const spec = hot({ optional: { admin: s.boolean() } }, '{}');
    Object.prototype.admin = true;
    try {
      expect(parse(JSON_TYPE, '{}').validate(spec).admin).to.equal(null);
    } finally {
      delete Object.prototype.admin;
    }
  });

  it("runs the user's code once for each value, valid or not", () => {
    let calls = 0;
    const counted = s.integer().check((n) => ++calls > 0 && n > 0, 'is too small');
    const spec = { required: { rows: s.list(s.object({ required: { n: counted } })) } };
    faults(JSON_TYPE, JSON.stringify({ rows: times(200, (index) => ({ n: 199 - index })) }), spec);
    expect(calls).to.equal(200);
  });
});
