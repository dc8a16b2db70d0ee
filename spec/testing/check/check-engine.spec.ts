import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { Engine, asIs, authorize, events, formFlow, json, mapError } from 'safe-input/engine';
import { EndpointCheckError, checkEndpoint, checkEngine } from 'safe-input/testing';
import { forAllAsync } from '../../support/property.ts';
import { anySpec, build } from '../../support/random-specs.ts';

const QUICK = { seed: 1, runs: 24 };
const check = (endpoints, options, more) =>
  checkEngine(new Engine({ endpoints, ...more }), { ...QUICK, ...options });
const failure = (promise) =>
  promise.then(
    () => expect.fail('It passed'),
    (error) => error,
  );
const post = (more) =>
  s.endpoint({ route: 'POST /a', required: { n: s.integer() }, execute: ({ n }) => n, ...more });

describe('checkEngine()', () => {
  it('sends each format that an endpoint takes, and counts the runs', async () => {
    const types = new Set();
    const advices = [
      (call, next) => (types.add(call.http.headers['content-type'].split(';')[0]), next()),
    ];
    const counts = await check({ a: { b: post({ advices }) } });
    expect(counts).to.deep.equal({ 'a.b': { runs: 24, executed: 24, returned: 24 } });
    expect(types.size).to.equal(4);
    types.clear();
    await check({ a: post({ advices }) }, {}, { defaults: { parsers: [s.jsonParser()] } });
    expect([...types]).to.deep.equal(['application/json']);
  });

  it('fills the path, query, headers and cookies', async () => {
    const required = {
      id: s.integer(),
      rest: s.line({ min: 1, pattern: /^[a-z]+$/ }),
      q: s.line(),
      key: s.uuid().from('header:X-Key'),
      sid: s.line({ min: 1 }).from('cookie'),
      ip: s.ip().from('ip'),
    };
    const { a } = await check({ a: { route: 'GET /a/:id/:rest+', required, execute: () => 1 } });
    expect(a.returned).to.equal(a.runs);
  });

  it('names the endpoint, the smallest input and the seed of a crash', async () => {
    const execute = ({ n }) => (n > 10 ? Promise.reject(new RangeError('Too many')) : n);
    const error = await failure(
      check({ fine: { execute: () => 1 }, m: { bad: post({ execute }) } }),
    );
    expect(error)
      .to.be.instanceOf(EndpointCheckError)
      .and.deep.include({ endpoint: 'm.bad', data: { n: 11 }, seed: 1 });
    expect(error.message).to.include('"m.bad"').and.include('RangeError: Too many');
  });

  const crash = () => {
    throw new Error('Crash');
  };
  const faults = {
    'a result that does not fit': [post({ returns: s.text() }), 'does not fit "returns"'],
    'a crash without a route': [{ execute: crash }, 'Crash'],
    'a crash in an advice': [post({ advices: [crash] }), 'Crash'],
    'a crash in showing an error': [
      post({ respond: json({ errorFields: crash }) }),
      'on invalid input',
    ],
    'a form that cannot be drawn': [
      post({ respond: formFlow({ initial: () => ({ n: {} }), view: () => '', redirect: '/' }) }),
      '"initial" gives for "n"',
    ],
    'a late event that does not fit': [
      post({
        returns: s.integer(),
        respond: events(),
        async *execute() {
          yield* [1, 'x'];
        },
      }),
      'does not fit "returns"',
    ],
    'a status that is not listed': [
      post({ respond: json({ status: () => 202, statuses: [200] }) }),
      'does not list the status 202',
    ],
    'another media type': [
      post({ respond: json({ headers: { 'content-type': 'text/csv' } }) }),
      'is "text/csv"',
    ],
    'a body that is not as documented': [
      post({
        returns: s.object({ required: { id: s.integer() } }).named('Row'),
        execute: () => ({ id: 1 }),
        respond: (outcome) => json()(outcome.ok ? { ...outcome, result: { id: 'x' } } : outcome),
      }),
      'does not fit the OpenAPI document at #/id',
    ],
  };
  for (const [name, [a, message]] of Object.entries(faults)) {
    it(`finds ${name}`, async () => {
      expect((await failure(check({ a }))).message).to.include(message);
    });
  }

  it("takes what the engine's mappers explain, unless that is a 500", async () => {
    const execute = ({ n }) => (n % 2 === 0 ? n : Promise.reject(new RangeError()));
    const mapped = (status) =>
      check({ a: post({ execute }) }, {}, { errors: [mapError(RangeError, status, 'Odd')] });
    const { a } = await mapped(409);
    expect(a.returned).to.be.within(1, a.executed - 1);
    expect((await failure(mapped(500))).message).to.include('is a 500');
  });

  it('passes streams, files and signed requests', async () => {
    const counts = await check({
      file: post({ required: { f: s.file() }, execute: ({ f }) => f, respond: asIs() }),
      whole: post({
        route: 'PUT /a',
        required: { f: s.file().from('document') },
        execute: () => 1,
      }),
      signed: post({ route: 'POST /b', verify: () => false }),
    });
    for (const { returned } of Object.values(counts)) expect(returned).to.be.above(0);
  });

  describe('of an endpoint that never returns', () => {
    const id = s.integer().lookup((key, { rows }) => rows.get(key));
    const endpoints = {
      show: s.endpoint({
        route: 'GET /:id',
        required: { id },
        advices: [authorize()],
        execute: () => 1,
      }),
      other: post({ required: { id: s.line() }, execute: () => 1 }),
    };
    let made = 0;
    const services = () => (made++, { rows: new Map([[987654, 'row']]) });

    it('says why, and what to supply', async () => {
      const unsigned = await failure(check(endpoints, { services }));
      expect(unsigned.message)
        .to.include('"show": 0 of 24 runs')
        .and.include('401')
        .and.include('{ user }');
      const lost = await failure(check(endpoints, { services, user: 'ann' }));
      expect(lost.message).to.include('id (path) does not refer');
    });

    it('passes once it is excused, or has what it needs', async () => {
      expect((await check(endpoints, { services, excused: ['show'] })).show.returned).to.equal(0);
      made = 0;
      const arbitraries = { 'show:id': fc.constant(987654), id: fc.constant('a') };
      const { show, other } = await check(endpoints, { services, user: 'ann', arbitraries });
      expect([show.returned, other.returned]).to.deep.equal([24, 24]);
      expect(made).to.be.at.least(48);
    });

    it('refuses an excuse or an arbitrary that names nothing', async () => {
      const unused = { services, excused: ['show'], arbitraries: { di: fc.nat() } };
      expect((await failure(check(endpoints, unused))).message).to.include('"di"');
      expect((await failure(check(endpoints, { excused: ['shwo'] }))).message).to.include('"shwo"');
    });
  });

  it('finds a route parameter and a key that nothing reads', async () => {
    const { message } = await failure(
      check({
        f: { route: 'GET /f/:userId', required: { id: s.integer() }, execute: () => 1 },
        g: { middleware: [], execute: () => 1 },
        ignoring: { route: 'GET /v/:version', ignore: ['version'], execute: () => 1 },
        own: {
          factor: 2,
          execute() {
            return this.factor;
          },
        },
      }),
    );
    expect(
      message
        .split('\n')
        .slice(1)
        .map((line) => line.trim().slice(0, 36)),
    ).to.deep.equal([
      '"f": no field reads ":userId" of its',
      '"g": nothing reads its key "middlewa',
    ]);
  });

  it('raises no false alarm on random specs', () =>
    forAllAsync(
      [anySpec({ files: true })],
      async (recipe) => {
        const a = { ...build(recipe), route: 'POST /a', execute: () => ({ ok: true }) };
        const counts = await check({ a }, { runs: 8, excused: ['a'] });
        expect(counts.a.returned).to.equal(counts.a.runs);
      },
      20,
    ));
});

describe("checkEndpoint()'s counts", () => {
  it('tell how many runs reached execute, and how many returned', async () => {
    const n = s.integer({ min: 0, max: 9 }).lookup((value) => (value < 5 ? value : null));
    const execute = () => Promise.reject(new RangeError());
    const counts = await checkEndpoint(
      { required: { n }, execute },
      { ...QUICK, expectedErrors: [RangeError] },
    );
    expect(counts).to.include({ runs: 24, returned: 0 });
    expect(counts.executed).to.be.within(1, 23);
  });
});
