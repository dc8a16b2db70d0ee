import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { encode, validInputs } from 'safe-input/testing';
import { USES_BEFORE_COMPILING } from '../../lib/validation/compiler.ts';
import { planOf } from '../../lib/binding/plan.ts';
import { forAll, sample } from '../support/property.ts';
import {
  ODD_NAMES,
  PLAIN_NAMES,
  anySpec,
  build,
  spoilt,
  unlessImpossible,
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

function spellings(spec, data) {
  return ['json', 'form', 'xml'].flatMap((format) => {
    try {
      const { body, contentType } = encode(spec, data, format);
      return new s.RawInput(body, { contentType }).tryParse().right ?? [];
    } catch (error) {
      if (error instanceof s.SpecError) return [];
      throw error;
    }
  });
}

describe('the compiler', () => {
  const hot = (spec, body) => {
    heat(spec, [parse(JSON_TYPE, body)]);
    return spec;
  };

  it('compiles a spec once it is hot, where code can be generated', () => {
    const allowed = !process.execArgv.includes('--disallow-code-generation-from-strings');
    const spec = { required: { a: s.text() } };
    const isCompiled = () => planOf(spec).table.compiled.typed !== undefined;
    expect(isCompiled()).to.equal(false);
    hot(spec, '{"a":""}');
    expect(isCompiled()).to.equal(allowed);
  });

  it('agrees with the interpreter over random specs and data, with odd names', () => {
    const specs = fc.oneof(anySpec(), anySpec({ names: [...PLAIN_NAMES, ...ODD_NAMES] }));
    forAll([specs, fc.nat()], (recipe, seed) => {
      const spec = build(recipe);
      const data = unlessImpossible(() => validInputs(spec, { formats: ['json'] }));
      const inputs = sample(data.chain(spoilt), 12, seed).flatMap((one) => spellings(spec, one));
      heat(spec, inputs);
      for (const parsed of inputs) {
        const interpreted = outcome(parsed, build(recipe));
        expect(outcome(parsed, spec), fc.stringify(parsed.unvalidated)).to.deep.equal(interpreted);
      }
    });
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
