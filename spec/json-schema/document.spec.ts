import { sValidator } from '@hono/standard-validator';
import Ajv07 from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'chai';
import fc from 'fast-check';
import { Hono } from 'hono';
import * as s from 'safe-input';
import { validInputs } from 'safe-input/testing';
import { z } from 'zod';
import { forAll, sample } from '../support/property.ts';
import { anySpec, build, spoilt, unlessImpossible } from '../support/random-specs.ts';

const options = { strictTypes: false, ownProperties: true };
const validators = {
  'draft-2020-12': addFormats(new Ajv2020(options)).addFormat('idn-email', true),
  'draft-07': addFormats(new Ajv07(options)).addFormat('idn-email', true),
};
const schemaOf = (field, target = 'draft-2020-12', side = 'input') =>
  field['~standard'].jsonSchema[side]({ target });

describe('Standard Schema', () => {
  const person = s.object({
    required: { age: s.integer({ min: 13 }) },
    optional: { bio: s.text() },
  });

  it("serves Hono's standard validator", async () => {
    const app = new Hono().post('/', sValidator('json', person), (c) =>
      c.json(c.req.valid('json')),
    );
    const headers = { 'content-type': 'application/json' };
    const post = (body) => app.request('/', { method: 'POST', headers, body });
    expect(await (await post('{"age":20}')).json()).to.deep.equal({ age: 20, bio: null });
    const refused = await post('{"age":2}');
    expect(refused.status).to.equal(400);
    const [issue] = (await refused.json()).error;
    expect(issue).to.deep.include({ path: ['age'], message: 'must be at least 13' });
  });

  it('gives a promise only for a field with a lookup', async () => {
    expect(s.integer()['~standard'].validate(1)).to.deep.equal({ value: 1 });
    const { validate } = s.integer().lookup((n, { base }) => base + n)['~standard'];
    const libraryOptions = { services: { base: 2 } };
    expect(await validate(1, { libraryOptions })).to.deep.equal({ value: 3 });
  });
});

describe('Standard JSON Schema', () => {
  it('states bounds, defaults and descriptions', () => {
    const size = s.integer({ min: 1, max: 9 }).default(3).describe('Rows a page.');
    expect(schemaOf(s.object({ required: { q: s.text() }, optional: { size } }))).to.deep.equal({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      properties: {
        q: { type: 'string' },
        size: { type: 'integer', minimum: 1, maximum: 9, default: 3, description: 'Rows a page.' },
      },
      required: ['q'],
      additionalProperties: false,
    });
  });

  it("keeps a secret's default to itself", () => {
    expect(JSON.stringify(schemaOf(s.text().default('hunter2').secret()))).not.to.include(
      'hunter2',
    );
  });

  it('keeps the defaults inside a secret to itself too', () => {
    const login = s.object({ optional: { key: s.text().default('hunter2') } });
    expect(JSON.stringify(schemaOf(s.list(login).secret()))).not.to.include('hunter2');
  });

  it("takes in another library's schema, references included", () => {
    const chain = z.object({ next: z.lazy(() => chain).optional(), n: z.number() });
    const accepts = validators['draft-2020-12'].compile(schemaOf(s.list(s.field(chain))));
    expect([1, 'x'].map((n) => accepts([{ n: 1, next: { n } }]))).to.deep.equal([true, false]);
  });

  it('refuses a target that it cannot write', () => {
    expect(() => schemaOf(s.text(), 'draft-04')).to.throw(s.SpecError, 'draft-07');
  });

  const targets = fc.constantFrom(...Object.keys(validators));

  function forSpoiltData(specs, holds) {
    forAll([specs, targets, fc.nat()], (recipe, target, seed) => {
      const spec = build(recipe);
      const field = s.object(spec);
      const [input, output] = ['input', 'output'].map((side) =>
        validators[target].compile(schemaOf(field, target, side)),
      );
      const inputs = unlessImpossible(() => validInputs(spec, { formats: ['json'] }));
      for (const data of sample(inputs.chain(spoilt), 30, seed)) {
        // Ajv's own comparison calls this member.
        if (/"unique"/.test(JSON.stringify(recipe)) && /"toString"/.test(JSON.stringify(data))) {
          continue;
        }
        const { value } = field['~standard'].validate(data);
        holds(input(data), value !== undefined, JSON.stringify(data), JSON.stringify(recipe));
        if (value) {
          expect(output(JSON.parse(JSON.stringify(value))), fc.stringify(data)).to.equal(true);
        }
      }
    });
  }

  it('agrees with Ajv wherever it can express the rule', () => {
    forSpoiltData(anySpec({ expressible: true }), (ajv, ours, data) => {
      expect(ajv, data).to.equal(ours);
    });
  });

  it('elsewhere takes at least what we take', () => {
    // The schema describes text as it is after trimming, and after its line breaks are read.
    const isUntidy = (text) => text !== text.trim() || text.includes('\r');
    const strings = (data) =>
      Array.from(data.matchAll(/"(?:[^"\\]|\\.)*"/g), ([text]) => JSON.parse(text));
    forSpoiltData(anySpec(), (ajv, ours, data, recipe) => {
      const tidies = /"(?:trim|line|multiline)"/.test(recipe) && strings(data).some(isUntidy);
      // Nor does it describe a group that was left blank.
      expect(ajv || !ours || tidies || recipe.includes('formBlanks'), data).to.equal(true);
    });
  });
});
