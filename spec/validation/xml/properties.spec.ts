import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { validInputs } from 'safe-input/testing';
import { forAll, sample } from '../../support/property.ts';
import { anySpec, build, spellings, spoilt, unlessImpossible } from '../../support/random-specs.ts';
import { XML, parse } from '../../support/requests.ts';
import { XSI, anySpelling, elementsOf, everyElement, written } from '../../support/xml.ts';

/** Documents that the spec takes, and some that are a little wrong. */
function documentsFor(spec, seed) {
  const valid = unlessImpossible(() => validInputs(spec, { formats: ['xml'] }));
  return sample(fc.oneof(valid, valid.chain(spoilt)), 6, seed)
    .flatMap((data) => spellings(spec, data))
    .filter(({ contentType }) => contentType === XML)
    .map(({ body }) => elementsOf(body));
}

/** The value, or the issues. Where names clash, a path has the sender's prefix, so that is cut. */
function outcome(spec, body) {
  const { left, right } = parse(XML, body).tryValidate(spec);
  const local = (key) => String(key).replace(/^.*[:}]/, '');
  return left?.issues.map(({ path, code }) => [...path.map(local), code]) ?? s.unseal(right);
}

/** Fields that take whatever is sent pass nothing over. */
const takesAnyName = (recipe) => /"(?:record|rest|anyJson|reject)"/.test(JSON.stringify(recipe));

const lenientSpecs = anySpec()
  .filter((recipe) => !takesAnyName(recipe))
  .map((recipe) => ({ ...recipe, unknown: 'ignore' }));

const NIL = { uri: XSI, local: 'nil', value: 'true' };

/** What senders put in place of a value, and `encode` seldom does. */
const EMPTIED = [
  {},
  { children: [] },
  { children: [' '] },
  { children: ['text'], attributes: [] },
  { children: [], attributes: [NIL] },
];

describe('XML, over random specs', () => {
  it('no choice of prefixes and default namespaces changes a value', () => {
    forAll([anySpec(), fc.nat(), anySpelling], (recipe, seed, choices) => {
      const spec = build(recipe);
      for (const root of documentsFor(spec, seed)) {
        const body = written(root, choices);
        expect(outcome(spec, body), body).to.deep.equal(outcome(spec, written(root)));
      }
    });
  });

  it('an attribute that is passed over changes nothing about its element', () => {
    const strays = fc.constantFrom({ uri: '', local: 'why' }, { uri: 'urn:other', local: 'why' });
    const given = [lenientSpecs, fc.nat(), fc.constantFrom(...EMPTIED), strays];
    forAll(
      given,
      (recipe, seed, emptied, stray) => {
        const spec = build(recipe);
        for (const root of documentsFor(spec, seed)) {
          const elements = [...everyElement(root)];
          if (elements.length > 1) {
            Object.assign(elements[1 + (seed % (elements.length - 1))], emptied);
          }
          const wanted = outcome(spec, written(root));
          for (const one of elements) {
            one.attributes = [...one.attributes, { ...stray, value: 'x' }];
          }
          expect(outcome(spec, written(root)), written(root)).to.deep.equal(wanted);
        }
      },
      200,
    );
  });

  it("a stranger that shares a name with an element's own child changes nothing", () => {
    // Of two fields with one name, the one that says less would take the stranger.
    const specs = lenientSpecs.filter((one) => !/"xml":\{[^}]*"name"/.test(JSON.stringify(one)));
    forAll([specs, fc.nat(), anySpelling], (recipe, seed, choices) => {
      const spec = build(recipe);
      for (const root of documentsFor(spec, seed)) {
        const wanted = outcome(spec, written(root));
        if (Array.isArray(wanted)) continue;
        for (const parent of [...everyElement(root)]) {
          const own = parent.children.filter(({ uri }) => uri === parent.uri);
          const mixed = ['some ', { uri: '', local: 'b', attributes: [], children: [] }];
          const strangers = own.map((child) => ({ ...child, uri: 'urn:other', children: mixed }));
          parent.children.unshift(...strangers.map((one) => ({ ...one, attributes: [] })));
        }
        const body = written(root, choices);
        expect(outcome(spec, body), body).to.deep.equal(wanted);
      }
    });
  });

  it('an attribute that nothing takes or passes over is named as unexpected', () => {
    const strictSpecs = anySpec().filter(
      (recipe) => !takesAnyName(recipe) && !/"(?:ignore|anyOf)"/.test(JSON.stringify(recipe)),
    );
    forAll([strictSpecs, fc.nat()], (recipe, seed) => {
      const spec = build(recipe);
      for (const root of documentsFor(spec, seed)) {
        if (Array.isArray(outcome(spec, written(root)))) continue;
        const elements = [...everyElement(root)];
        elements[seed % elements.length].attributes.push({ uri: '', local: 'why', value: 'x' });
        const ends = outcome(spec, written(root)).map((issue) => issue.slice(-2).join(' '));
        expect(ends, written(root)).to.include('why unexpected');
      }
    });
  });
});
