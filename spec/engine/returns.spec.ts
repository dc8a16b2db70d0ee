import { expect } from 'chai';
import fc from 'fast-check';
import * as t from 'io-ts';
import * as s from 'safe-input';
import { json } from 'safe-input/engine';
import { checkEndpoint, validInputs } from 'safe-input/testing';
import { inMemory } from '../support/engines.ts';
import { sample } from '../support/property.ts';
import { anySpec, build } from '../support/random-specs.ts';
import { rejection } from '../support/requests.ts';

async function written(returns, result, more) {
  const app = inMemory({
    endpoints: { get: { route: 'GET /', returns, execute: () => result, ...more } },
  });
  return { ...app, ...(await app.send('GET /')) };
}

describe('returns', () => {
  const user = s.object({
    required: { name: s.line() },
    optional: { bio: s.text() },
    unknown: 'reject',
  });
  const row = { name: 'Zoë', passwordHash: 'x' };
  const shown = { name: 'Zoë', bio: null };

  it('writes only declared members, in every kind of container', async () => {
    const fields = {
      one: user,
      all: s.list(user),
      map: s.record(user),
      late: s.lazy(() => user),
      tagged: s.variant('is', { user }),
      either: s.anyOf([s.integer(), user]),
    };
    const result = {
      one: row,
      all: [row],
      map: { a: row },
      late: row,
      tagged: { ...row, is: 'user' },
      either: row,
      other: 1,
    };
    const { body, engine } = await written(s.object({ required: fields }), result);
    expect(body).to.deep.equal({
      one: shown,
      all: [shown],
      map: { a: shown },
      late: shown,
      tagged: { ...shown, is: 'user' },
      either: shown,
    });
    expect(await engine.run('get')).to.equal(result);
  });

  it('reads getters, passes over toJSON, and writes dates and bigints', async () => {
    class Account {
      id = 2n ** 64n;
      at = new Date(0);
      get name() {
        return 'Zoë';
      }
      toJSON() {
        return row;
      }
    }
    const required = { id: s.bigInteger(), at: s.dateTime(), name: s.line() };
    const { body } = await written(s.object({ required }), new Account());
    expect(body).to.deep.equal({
      id: '18446744073709551616',
      at: '1970-01-01T00:00:00.000Z',
      name: 'Zoë',
    });
  });

  it('takes the alternative that keeps most', async () => {
    const full = s.object({ required: { name: s.line(), age: s.integer() } });
    expect((await written(s.anyOf([user, full]), { ...row, age: 3 })).body).to.deep.equal({
      name: 'Zoë',
      age: 3,
    });
  });

  it('counts only what the result itself has, as it has it', async () => {
    const [id, paged] = [
      { required: { id: s.integer() } },
      { optional: { page: s.integer().default(1), size: s.integer().default(9) } },
    ];
    for (const [branches, result] of [
      [[s.object(paged), s.object(id)], { id: 1 }],
      [
        [s.object(id), s.object({ ...id, optional: { tags: s.list(s.text()) } })],
        { id: 1, tags: [] },
      ],
      [[s.bigInteger(), s.text()], '007'],
    ]) {
      expect((await written(s.anyOf(branches), result)).body).to.deep.equal(result);
    }
  });

  it('reads a value once for each alternative, however deep it lies', async () => {
    const step = (op) => s.object({ required: { op: s.oneOf([op]), left: s.lazy(() => tree) } });
    const tree = s.anyOf([step('and'), step('or'), s.integer()]);
    let reads = 0;
    let result = {
      op: 'or',
      get left() {
        return ++reads;
      },
    };
    for (let depth = 0; depth < 12; depth++) result = { op: 'or', left: result };
    expect((await written(tree, result)).status).to.equal(200);
    expect(reads).to.be.below(50);
  });

  it("gives a responder's callbacks no more than it writes", async () => {
    const respond = json({ headers: (result) => ({ 'x-keys': Object.keys(result).join() }) });
    expect((await written(user, row, { respond })).headers['x-keys']).to.equal('name,bio');
  });

  it('makes a misfit a 500 for onError, which names the member and not its value', async () => {
    const cyclic = {};
    cyclic.next = cyclic;
    const chain = s.object({ optional: { next: s.lazy(() => chain) } });
    for (const [returns, result, reason] of [
      [s.list(user), [{ name: ['hunter2'] }], 'result.0.name must be text'],
      [s.object({ required: { a: s.text().nullable() } }), { b: '' }, 'result.a is required'],
      [user, undefined, 'result is required'],
      [user, new Map(), 'result must be an object'],
      [s.list(user, { max: 0 }), [row], 'at most 0'],
      [chain, cyclic, 'cyclic'],
    ]) {
      const { status, body, reported } = await written(returns, result);
      expect([status, body.detail]).to.deep.equal([500, undefined]);
      expect(reported[0].message).to.include(reason).and.not.include('hunter2');
    }
  });

  it('of null sends no content', async () => {
    expect(await written(null, row)).to.include({ status: 204, body: '' });
  });

  it('refuses a field that could not keep members back', async () => {
    for (const returns of [t.type({ a: t.string }), s.file(), s.list(s.integer().map(String))]) {
      expect(await rejection(written(returns, {}))).to.be.instanceOf(s.SpecError);
    }
  });

  it('is checked by checkEndpoint()', async () => {
    const spec = {
      required: { n: s.integer() },
      returns: s.integer({ min: 0 }),
      execute: ({ n }) => n,
    };
    const error = await rejection(checkEndpoint(spec, { seed: 1 }));
    expect([error.data, error.cause.message]).to.deep.equal([
      { n: -1 },
      'The result does not fit "returns": result must be at least 0',
    ]);
  });

  it('takes whatever the same field gives as input, and writes it as the input is written', async () => {
    const specs = anySpec({ expressible: true }).filter(
      (recipe) => !/anyOf/.test(JSON.stringify(recipe)),
    );
    for (const spec of sample(specs, 100).map((recipe) => build(recipe))) {
      for (const data of sample(validInputs(spec), 3)) {
        const input = s.ParsedInput.from(data).validate(spec);
        expect((await written(s.object(spec), input)).body, fc.stringify(data)).to.deep.equal(
          JSON.parse(JSON.stringify(input)),
        );
      }
    }
  });
});
