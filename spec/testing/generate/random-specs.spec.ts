import { expect } from 'chai';
import fc from 'fast-check';
import { ParsedInput, RawInput, unseal } from 'safe-input';
import { encode, invalidInputs, safeInputFor, validInputs } from 'safe-input/testing';
import { forAll, sample } from '../../support/property.ts';
import {
  ODD_NAMES,
  PLAIN_NAMES,
  anySpec,
  build,
  unlessImpossible,
} from '../../support/random-specs.ts';

const FORMATS = ['json', 'form', 'xml', 'multipart'];
const anyNames = anySpec({ names: [...PLAIN_NAMES, ...ODD_NAMES] });
const someFormats = fc.oneof(fc.constant(FORMATS), fc.subarray(FORMATS, { minLength: 1 }));

function sentAs(format, spec, data) {
  const { body, contentType } = encode(spec, data, format);
  return new RawInput(body, { contentType }).parse().tryValidate(spec);
}

function valueOf(result, data) {
  expect(result.left?.message, fc.stringify(data)).to.equal(undefined);
  return unseal(result.right);
}

describe('over random specs', () => {
  it('generated data is valid', () => {
    forAll([fc.oneof(anyNames, anySpec({ files: true })), fc.nat()], (recipe, seed) => {
      const spec = build(recipe);
      for (const data of sample(
        unlessImpossible(() => validInputs(spec)),
        10,
        seed,
      )) {
        valueOf(ParsedInput.from(data).tryValidate(spec), data);
      }
    });
  });

  it('every format gives the same SafeInput', () => {
    forAll([fc.oneof(anySpec(), anyNames), someFormats, fc.nat()], (recipe, formats, seed) => {
      const spec = build(recipe);
      for (const data of sample(
        unlessImpossible(() => validInputs(spec, { formats })),
        5,
        seed,
      )) {
        const wanted = valueOf(ParsedInput.from(data).tryValidate(spec), data);
        for (const format of formats) {
          const got = valueOf(sentAs(format, spec, data), [format, data]);
          expect(got, fc.stringify([format, data])).to.deep.equal(wanted);
        }
      }
    });
  });

  it('a planted fault is the one that is reported', () => {
    const formatLists = fc.oneof(fc.constant([]), someFormats);
    forAll([anyNames, formatLists, fc.nat()], (recipe, formats, seed) => {
      const spec = build(recipe);
      const inputs = unlessImpossible(() => invalidInputs(spec, { formats }));
      for (const { data, issue } of sample(inputs, 10, seed)) {
        const fromMemory = ParsedInput.from(data).tryValidate(spec);
        for (const { left } of [
          fromMemory,
          ...formats.map((format) => sentAs(format, spec, data)),
        ]) {
          const reported = left?.issues.map(({ kind, path }) => ({ kind, path }));
          expect(reported, fc.stringify(data)).to.deep.equal([issue]);
        }
      }
    });
  });

  it('safeInputFor() fills in the same valid values each time', () => {
    forAll([anyNames], (recipe) => {
      const filled = () => unseal(unlessImpossible(() => safeInputFor(build(recipe))));
      expect(filled()).to.deep.equal(filled());
    });
  });
});
