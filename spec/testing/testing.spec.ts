import { expect } from 'chai';
import fc from 'fast-check';
import * as t from 'io-ts';
import * as s from 'safe-input';
import * as testing from 'safe-input/testing';
import {
  checkEndpoint,
  encode,
  invalidInputs,
  safeInputFor,
  validInputs,
} from 'safe-input/testing';
import { sample } from '../support/property.ts';
import { rejection } from '../support/requests.ts';

describe('validInputs()', () => {
  const spec = {
    required: { n: s.integer({ min: 13, max: 1300 }), name: s.text({ min: 2, max: 40 }) },
    optional: { tags: s.list(s.uuid(), { max: 20 }), me: s.text().from('user') },
  };

  it('reaches bounds, absent optionals and awkward Unicode', () => {
    const all = sample(validInputs(spec), 1000);
    expect(all.map(({ n }) => n)).to.include.members([13, 1300]);
    expect(all.map(({ name }) => [...name].length)).to.include.members([2, 40]);
    expect(all.map(({ tags }) => tags?.length)).to.include.members([undefined, 0, 20]);
    expect(all.map(({ name }) => name).join(''))
      .to.include('😀')
      .and.include('\u202e');
    expect(all.filter((data) => 'me' in data)).to.deep.equal([]);
  });

  it('shrinks to the simplest failing data', () => {
    const { counterexample } = fc.check(
      fc.property(validInputs(spec), ({ n }) => n < 500),
      { seed: 1 },
    );
    expect(counterexample).to.deep.equal([{ n: 500, name: 'aa' }]);
  });

  it('names a field that it cannot generate, and takes an arbitrary for it', () => {
    for (const code of [t.literal('A1'), s.text().check((text) => text === 'A1', 'is unknown')]) {
      const narrow = { required: { lines: s.list(s.object({ required: { code } }), { min: 1 }) } };
      expect(() => validInputs(narrow)).to.throw(s.SpecError, '"lines[].code"');
      const arbitraries = { 'lines[].code': fc.constant('A1') };
      expect(sample(validInputs(narrow, { arbitraries }), 1)[0].lines[0].code).to.equal('A1');
    }
  });

  it('says when the formats cannot carry a required field', () => {
    const upload = { required: { doc: s.file() } };
    expect(() => validInputs(upload, { formats: ['json'] })).to.throw(
      s.SpecError,
      'only multipart',
    );
  });

  it('refuses an arbitrary for no field', () => {
    const arbitraries = { nmae: fc.string() };
    expect(() => validInputs(spec, { arbitraries })).to.throw(s.SpecError, '"nmae"');
  });
});

describe('invalidInputs()', () => {
  it('plants every kind of fault, at every depth', () => {
    const spec = { required: { o: s.object({ required: { n: s.integer() } }) } };
    const planted = sample(invalidInputs(spec), 200).map(({ issue }) =>
      [issue.kind, ...issue.path].join(' '),
    );
    expect([...new Set(planted)]).to.have.members([
      'missing o',
      'invalid o',
      'unexpected unexpected',
      'missing o n',
      'invalid o n',
      'unexpected o unexpected',
    ]);
  });
});

describe('encode()', () => {
  const row = s.object({ required: { n: s.integer() } });
  const spec = { required: { a: s.text(), rows: s.list(row, { element: 'row' }) } };
  const data = { a: '<é&', rows: [{ n: 1 }] };

  it('writes what a client would', () => {
    expect(encode(spec, data, 'form')).to.deep.equal({
      body: 'a=%3C%C3%A9%26&rows%5B0%5D%5Bn%5D=1',
      contentType: 'application/x-www-form-urlencoded',
    });
    expect(encode(spec, data, 'xml').body).to.include(
      '<a>&#60;é&#38;</a><rows><row><n>1</n></row></rows>',
    );
  });

  it("writes multipart that the platform's own reader takes", async () => {
    const doc = testing.testFile('--safe-input-boundary', 'é.txt');
    const { body, contentType } = encode(spec, { ...data, doc }, 'multipart');
    const form = await new Response(body, { headers: { 'content-type': contentType } }).formData();
    expect([form.get('a'), form.get('rows[0][n]')]).to.deep.equal(['<é&', '1']);
    expect([form.get('doc').name, await form.get('doc').text()]).to.deep.equal([
      'é.txt',
      await doc.text(),
    ]);
  });

  it('gives the fields that travel outside the body as sources', () => {
    const required = { id: s.integer(), key: s.text().from('header:x-key'), q: s.text() };
    const placed = { route: 'GET /:id', required };
    const sent = { id: 1, key: 'k', q: 'a b' };
    const { body, contentType, sources } = encode(placed, sent, 'form');
    const input = new s.RawInput(body, { contentType }).parse().with(sources).validate(placed);
    expect({ ...input }).to.deep.equal(sent);
  });

  it('refuses what the format cannot spell', () => {
    expect(() => encode(spec, { a: null }, 'form')).to.throw(s.SpecError, 'null, at "a"');
    expect(() => encode(spec, { a: '\0' }, 'xml')).to.throw(s.SpecError, 'at "a"');
  });
});

describe('safeInputFor()', () => {
  const spec = {
    required: { email: s.email(), age: s.integer({ min: 13 }) },
    optional: { bio: s.text() },
  };

  it('gives a real SafeInput with the other required fields filled in', () => {
    const input = safeInputFor(spec, { age: 40 });
    expect(s.isSafeInput(input)).to.equal(true);
    expect({ ...input }).to.include({ age: 40, bio: null });
    expect(input.email).to.match(/@example\.com$/);
  });

  it('asks for an override of what it cannot generate', () => {
    expect(() => safeInputFor({ required: { a: t.string } })).to.throw(/"a".*overrides/);
  });

  it('validates the overrides', () => {
    expect(() => safeInputFor(spec, { age: 3 })).to.throw(s.InputError, 'at least 13');
  });

  it('runs lookups when it is given services', async () => {
    const required = { user: s.integer().lookup((id, names) => names[id]) };
    expect((await safeInputFor({ required }, { user: 0 }, { services: ['Zoë'] })).user).to.equal(
      'Zoë',
    );
  });
});

describe('checkEndpoint()', () => {
  const repeat = s.endpoint({
    required: { n: s.integer({ max: 9 }) },
    execute: ({ n }) => 'x'.repeat(n),
  });

  it('reports the smallest failing request and the seed', async () => {
    const error = await rejection(checkEndpoint(repeat, { seed: 5 }));
    expect(error)
      .to.be.instanceOf(testing.EndpointCheckError)
      .and.deep.include({ data: { n: -1 }, seed: 5 });
    expect(error.cause).to.be.instanceOf(RangeError);
  });

  it('passes over the errors that are expected', async () => {
    expect(await checkEndpoint(repeat, { seed: 5, expectedErrors: [RangeError] })).to.include({
      executed: 100,
    });
  });

  it('gives fields and the context one user, in whose keys it plants no fault', async () => {
    const seen = [];
    const mine = s.endpoint({
      required: { me: s.object({ required: { id: s.integer() } }).from('user'), n: s.integer() },
      execute: ({ me }, { user }) => seen.push([me.id, user.id]),
    });
    await checkEndpoint(mine, { seed: 1, user: { id: 7, name: 'Zoë' } });
    expect(new Set(seen.flat())).to.deep.equal(new Set([7]));
    await checkEndpoint(mine, { seed: 1 });
    expect(seen.filter(([field, context]) => field !== context)).to.deep.equal([]);
  });

  it('reports an unsound spec, and a check that never reached execute', async () => {
    const unsound = { ...repeat, optional: { a: s.text({ min: 1 }).default('') } };
    const unreached = { ...repeat, required: { n: s.integer().lookup(() => undefined) } };
    expect((await rejection(checkEndpoint(unsound))).message).to.include('default');
    expect((await rejection(checkEndpoint(unreached))).message).to.include('never ran');
  });
});

describe('help with nested data and callers', () => {
  it('safeInputFor() fills in the rest of a nested override', () => {
    const row = s.object({ required: { sku: s.line({ min: 1 }), count: s.integer({ min: 1 }) } });
    const required = { first: row, rows: s.list(row), pay: s.variant('by', { card: row }) };
    const overrides = { first: { count: 7 }, rows: [{ sku: 'a' }], pay: { by: 'card' } };
    const { first, rows, pay } = safeInputFor({ required }, overrides);
    expect([first.count, rows[0].sku, pay.by]).to.deep.equal([7, 'a', 'card']);
    expect([first.sku.length, rows[0].count, pay.count].every((n) => n >= 1)).to.equal(true);
  });

  it("checkEndpoint() takes its user from each run's services", async () => {
    let made = 0;
    const seen = [];
    const execute = ({ me }, { services, user }) => seen.push([me, user, services.id]);
    const spec = { required: { me: s.integer().from('user') }, execute };
    await checkEndpoint(spec, {
      runs: 2,
      services: () => ({ id: ++made }),
      user: async ({ id }) => id,
    });
    expect(seen).to.deep.equal([
      [1, 1, 1],
      [2, 2, 2],
    ]);
  });
});
