import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { Engine, json, mapError } from 'safe-input/engine';
import { checkEngine } from 'safe-input/testing';
import { rejection } from '../../support/requests.ts';
import {
  Missing,
  QUICK,
  app,
  errorOf,
  find,
  findOwn,
  id,
  note,
  notesApp,
  runPasted,
  services,
  store,
  title,
} from './notes.ts';

/** Every input that an endpoint was given. */
async function inputsFor(spec, options) {
  const inputs = [];
  const a = { route: 'POST /a', ...spec, execute: (input) => void inputs.push(s.unseal(input)) };
  await checkEngine(new Engine({ endpoints: { a } }), { steps: 5, runs: 150, seed: 1, ...options });
  return inputs;
}

describe('a sequence', () => {
  it('has "steps" calls on one set of fresh services, and there are "runs" of them', async () => {
    const made = [];
    const fresh = () => made[made.push({ calls: 0 }) - 1];
    const a = app.endpoint({
      route: 'POST /a',
      unknown: 'ignore',
      execute: (_, { services }) => ++services.calls,
    });
    const counts = await checkEngine(app.engine({ endpoints: { a } }), {
      services: fresh,
      steps: 7,
      runs: 3,
    });
    expect(made.map(({ calls }) => calls)).to.deep.equal([7, 7, 7]);
    expect(counts).to.deep.equal({ a: { runs: 21, executed: 21, returned: 21 } });
  });

  it('repeats a GET that has succeeded after each DELETE, and at its end', async () => {
    const logs = [];
    const fresh = () => logs[logs.push([]) - 1];
    const logging = (method) => ({
      route: `${method} /a`,
      unknown: 'ignore',
      execute: (_, { services }) => services.push(method),
    });
    const endpoints = { get: logging('GET'), post: logging('POST'), remove: logging('DELETE') };
    await checkEngine(new Engine({ endpoints }), { services: fresh, steps: 8, runs: 30, seed: 1 });
    const fromFirstGet = logs.flatMap((log) => /GET.*/.exec(log.join(' ')) ?? []);
    expect(fromFirstGet.join()).to.include('DELETE');
    for (const log of fromFirstGet) {
      expect(log)
        .to.match(/GET$/)
        .and.not.match(/DELETE (?!GET)/);
    }
  });

  it('tries an endpoint more often if it has seldom returned', async () => {
    const n = s.integer({ min: 0, max: 99 }).lookup((value) => (value % 5 === 4 ? null : value));
    const easy = { route: 'POST /easy', required: { n: s.integer() }, execute: () => 1 };
    const hard = { route: 'POST /hard', required: { n }, execute: () => 1 };
    const arbitraries = { 'hard:n': fc.constantFrom(1, 2, 3, 4, 9) };
    const counts = await checkEngine(new Engine({ endpoints: { easy, hard } }), {
      steps: 20,
      runs: 50,
      seed: 1,
      arbitraries,
    });
    expect(counts.hard.returned).to.be.above(counts.easy.returned / 3);
  });

  it('learns to give real ids to a DELETE that succeeds for any', async () => {
    const hits = [];
    const execute = ({ id }, { services }) => void hits.push(services.notes.delete(id));
    await errorOf({ remove: { execute } }, { stranger: undefined, runs: 100 });
    expect(hits.filter(Boolean).length).to.be.above(0.6 * hits.length);
  });

  it('keeps to the arbitraries that it is given', async () => {
    const inputs = await inputsFor(
      { required: { a: title, b: title } },
      { arbitraries: { a: fc.constant('x') } },
    );
    expect(new Set(inputs.map(({ a }) => a))).to.deep.equal(new Set(['x']));
  });

  it('still sends invalid input', async () => {
    const respond = json({ errorFields: () => Promise.reject(new Error('Crash')) });
    const error = await errorOf({ list: { optional: { n: id }, respond } });
    expect(error.message).to.include('"list" failed on invalid input');
  });

  it('sends each endpoint at most 100 invalid inputs', async () => {
    let refused = 0;
    const advices = [(_, next) => next().catch((error) => (refused++, Promise.reject(error)))];
    await inputsFor({ required: { id }, advices }, { steps: 1, runs: 300 });
    expect(refused).to.be.within(50, 100);
  });

  it('reports an endpoint that never returned', async () => {
    const error = await errorOf({ create: null });
    expect(error).to.be.instanceOf(s.SpecError);
    expect(error.message).to.include('never returned').and.include('"show"');
  });
});

describe('the values of a sequence', () => {
  it('include the bounds of a number, and those of 32 bits', async () => {
    const inputs = await inputsFor({ required: { n: s.integer({ min: -7, max: 1e12 }) } });
    expect(inputs.map(({ n }) => n)).to.include.members([-7, 0, 2 ** 31, 1e12]);
  });

  it('include the longest text, other scripts, and what means something to other code', async () => {
    const texts = (await inputsFor({ required: { a: s.text({ max: 50 }) } }, { runs: 400 })).map(
      ({ a }) => a,
    );
    const wanted = [
      'a'.repeat(50),
      '😀'.repeat(50),
      '',
      '日本語',
      'a/b',
      '(',
      "O'Brien",
      'constructor',
      '__proto__',
    ];
    expect(texts).to.include.members(wanted);
  });

  it('include empty lists and repeated items', async () => {
    const lists = (await inputsFor({ required: { a: s.list(s.uuid()) } })).map(({ a }) => a);
    expect(lists.filter(({ length }) => length === 0).length).to.be.above(lists.length / 4);
    expect(lists.filter(([a, b]) => a && a === b).length).to.be.above(lists.length / 10);
  });

  it('include a partial update with nothing, and one with null', async () => {
    const fields = Object.fromEntries(Array.from('abcdefgh', (name) => [name, id.nullable()]));
    const inputs = await inputsFor({ optional: s.partial(fields) }, { runs: 400 });
    const sent = inputs.map((input) => Object.values(s.provided(input)));
    expect(sent).to.deep.include([]).and.deep.include([null]);
  });

  it('are as before without "steps"', async () => {
    const inputs = await inputsFor(
      { required: { a: s.text({ max: 50 }) } },
      { steps: undefined, runs: 1000 },
    );
    expect(inputs.map(({ a }) => a)).to.not.include('日本語');
  });
});

describe('a failing sequence', () => {
  const byUuid = (crashesAt) => ({
    list: null,
    remove: null,
    create: {
      required: { title: s.text({ max: 500 }), size: s.integer({ min: 0 }) },
      optional: { tags: s.list(title) },
      returns: undefined,
      execute(input, { services, user }) {
        const made = { ...s.unseal(input), id: randomUUID(), owner: user };
        services.notes.set(made.id, made);
        return { 'the note': made };
      },
    },
    show: {
      required: { id: s.uuid() },
      returns: undefined,
      execute(input, context) {
        if (crashesAt(findOwn(context, input.id))) throw new RangeError('Too much');
        return {};
      },
    },
  });

  it('shrinks to the smallest values, and has the last call as its data', async () => {
    const error = await errorOf(byUuid(({ size }) => size > 10));
    expect(error.calls).to.have.length(2);
    expect(error.calls[0]).to.equal(
      'const result1 = await engine.run("create", { title: "", size: 11 }, { user }); // POST /notes: 200',
    );
    expect(error).to.include({ endpoint: 'show', seed: 1 });
    expect(error.data).to.have.keys('id');
    expect(error.cause).to.be.instanceOf(RangeError);
    expect(error.message)
      .to.include(error.calls.join('\n    '))
      .and.include('RangeError: Too much');
  });

  const TEXTS = {
    'a long text': ({ title }) => title.length > 300,
    'a line break': ({ title }) => /[\n\u2028]/.test(title),
    'a quote': ({ title }) => /["\\]/.test(title),
  };
  for (const [what, crashesAt] of Object.entries(TEXTS)) {
    it(`can be pasted into a test, with new ids and ${what}`, async () => {
      const { calls } = await errorOf(byUuid(crashesAt));
      expect(calls.join(''))
        .to.have.length.below(400)
        .and.not.match(/[\n\u2028]/);
      const engine = notesApp(byUuid(crashesAt), { services: services() });
      expect(await rejection(runPasted(calls, engine))).to.be.instanceOf(RangeError);
    });
  }

  it("says which calls are the stranger's", async () => {
    const error = await errorOf({
      show: { execute: (input, { services }) => find(services, input.id) },
    });
    expect(error.calls[1]).to.equal(
      'await assert.rejects(engine.run("show", { id: result1.id }, { user: stranger })); // GET /notes/1: 200',
    );
  });

  it('takes the parameters of a Location from the results that gave them', async () => {
    const { calls } = await errorOf({
      comment: {
        route: 'POST /notes/:id/comments',
        required: { id },
        returns: s.object({ required: { id } }),
        execute: (input, context) => ({ id: 70, note: findOwn(context, input.id).id }),
        respond: json({
          headers: (_, { result }) => ({ location: `/notes/${result.note}/comments/70` }),
        }),
      },
      showComment: {
        route: 'GET /notes/:id/comments/:comment',
        required: { id, comment: id },
        execute: () => Promise.reject(new Missing()),
      },
    });
    expect(calls.at(-1)).to.include('{ id: result1.id, comment: result2.id }');
  });

  it('expects a refusal that has shown a secret to stay one', async () => {
    const a = {
      route: 'POST /a',
      required: { key: s.uuid().secret() },
      execute: ({ key }) => Promise.reject(new Missing(key)),
    };
    const errors = [mapError(Missing, 404, (error) => error.message)];
    const engine = new Engine({ endpoints: { a }, errors });
    const { calls } = await rejection(checkEngine(engine, { steps: 2, seed: 1 }));
    expect(calls.join()).to.match(/^await assert\.rejects\(/);
  });

  it('can be pasted with a file in it', async () => {
    const execute = ({ file }) => (file.size > 2 ? Promise.reject(new RangeError(file.type)) : 1);
    const required = { file: s.file({ types: ['image/png'] }) };
    const engine = new Engine({ endpoints: { a: { route: 'POST /a', required, execute } } });
    const { calls } = await rejection(checkEngine(engine, { steps: 2, seed: 1 }));
    expect(await rejection(runPasted(calls, engine)))
      .to.be.instanceOf(RangeError)
      .and.include({ message: 'image/png' });
  });

  it('expects a refusal in the middle of it', async () => {
    function execute(input, context) {
      const found = findOwn(context, input.id);
      if (found.isLocked) throw new RangeError('Locked twice');
      found.isLocked = true;
      throw new Missing();
    }
    const changes = { lock: { route: 'POST /notes/:id/lock', required: { id }, execute } };
    const { calls } = await errorOf(changes);
    const engine = notesApp(changes, { services: services() });
    expect(await rejection(runPasted(calls, engine))).to.be.instanceOf(RangeError);
  });

  it('does not shrink into another fault', async () => {
    const calls = { fresh: 0 };
    const fresh = () => ({ isFirst: calls.fresh++ === 0, ready: false });
    const endpoints = {
      prepare: { execute: (_, { services }) => (services.ready = true) },
      early: { execute: (_, { services }) => assert(services.isFirst || services.ready) },
      late: {
        execute: (_, { services }) => assert((services.late = (services.late ?? 0) + 1) < 9),
      },
    };
    const error = await rejection(
      checkEngine(new Engine({ endpoints }), { services: fresh, steps: 200, seed: 1 }),
    );
    expect(error.endpoint).to.equal('late');
  });

  it("is the first user's alone, if the stranger has no part in the fault", async () => {
    const execute = (input, { services }) => find(services, input.id).missing.member;
    const { calls } = await errorOf({ show: { execute } });
    expect(calls.join()).to.not.include('stranger');
  });

  it('may end in a map that crashes', async () => {
    const required = { id, pattern: s.text().map((text) => new RegExp(text)) };
    const error = await errorOf({ find: { route: 'POST /find/:id', required, execute: () => 1 } });
    expect(error.endpoint).to.equal('find');
    expect(error.cause).to.be.instanceOf(SyntaxError);
  });

  it('is repeated by its seed, call for call', async () => {
    async function callsFor(seed) {
      const seen = [];
      const advices = [({ http }, next) => (seen.push(http.url), next())];
      const engine = notesApp({}, { advices });
      await checkEngine(engine, { ...QUICK, runs: 10, seed, excused: ['show', 'remove'] });
      return seen;
    }
    const first = await callsFor(5);
    expect(await callsFor(5)).to.deep.equal(first);
    expect(await callsFor(6)).to.not.deep.equal(first);
  });

  it('is reported whole if it does not happen again', async () => {
    let calls = 0;
    const execute = () => (++calls === 3 ? Promise.reject(new Error('Once')) : 1);
    const error = await rejection(
      checkEngine(new Engine({ endpoints: { a: { execute } } }), { steps: 5 }),
    );
    expect(error.calls).to.have.length(3);
  });
});

describe('the option "skip"', () => {
  const BROKEN = {
    deleted: ['remove', { remove: { execute: (input, context) => findOwn(context, input.id) } }],
    named: [
      'create',
      { create: { execute: (input, context) => ({ ...store(context, input), id: 1000 }) } },
    ],
    secret: [
      'create',
      { create: { required: { title, key: s.text().secret() }, returns: undefined } },
    ],
  };

  for (const [check, [endpoint, changes]] of Object.entries(BROKEN)) {
    it(`switches off "${check}", everywhere or for one endpoint, and nothing else`, async () => {
      expect(await errorOf(changes, { skip: [check] })).to.equal(undefined);
      expect(await errorOf(changes, { skip: [`${endpoint}:${check}`] })).to.equal(undefined);
      const others = [...Object.keys(BROKEN).filter((name) => name !== check), `list:${check}`];
      expect((await errorOf(changes, { skip: others })).calls).to.not.equal(undefined);
    });
  }
});

describe('the option "headers"', () => {
  async function headersSeen(options, required = {}) {
    const seen = [];
    const advices = [({ http, user }, next) => (seen.push({ ...http.headers, user }), next())];
    const a = { route: 'GET /a/:id', required: { id, ...required }, execute: () => 1, advices };
    await checkEngine(new Engine({ endpoints: { a } }), { runs: 4, seed: 1, ...options });
    return seen;
  }

  it('adds a map to each request, in place of a generated header and beside generated cookies', async () => {
    const headers = { 'X-Token': 'given', cookie: 'sid=1', absent: undefined };
    const seen = await headersSeen(
      { headers },
      { token: title.from('header:x-token'), theme: id.from('cookie') },
    );
    expect(seen.every((one) => one['x-token'] === 'given' && !('absent' in one))).to.equal(true);
    expect(seen[0].cookie).to.match(/^sid=1; theme=\d+$/);
  });

  it('may be a function of the services and of whoever calls', async () => {
    const seen = await headersSeen({
      services: () => ({ key: 'k' }),
      user: 'zoe',
      stranger: async ({ key }) => `bob of ${key}`,
      steps: 2,
      headers: async ({ key }, user) => ({ token: `${key} ${user}` }),
    });
    expect(new Set(seen.map(({ token, user }) => `${token} for ${user}`))).to.deep.equal(
      new Set(['k zoe for zoe', 'k bob of k for bob of k']),
    );
  });
});

describe('checkEngine() refuses', () => {
  const MISTAKES = [
    [{ steps: 0 }, '"steps" must be a whole number'],
    [{ steps: 1.5 }, '"steps" must be a whole number'],
    [{ steps: undefined }, '"stranger" needs "steps"'],
    [{ services: services() }, '"steps" needs "services" as a function'],
    [{ shared: ['shwo'] }, '"shared" names "shwo", which is no endpoint'],
    [{ shared: 'show' }, '"shared" must be a list'],
    [{ skip: ['gone'] }, '"skip" names "gone", which is no check'],
    [{ skip: ['shwo:named'] }, '"skip" names "shwo:named"'],
    [{ stranger: undefined, shared: ['show'] }, '"shared" needs "stranger"'],
    [{ stranger: 'zoe' }, '"stranger" must be another user'],
    [{ headers: 'a: b' }, '"headers" must be a map'],
    [{ headers: { a: 1 } }, 'In "headers", "a" must be text'],
  ];
  for (const [options, message] of MISTAKES) {
    it(JSON.stringify(options), async () => {
      const error = await errorOf({}, options);
      expect(error).to.be.instanceOf(s.SpecError);
      expect(error.message).to.include(message);
    });
  }
});

describe("under misfits: 'report', a broken bound fails the check", () => {
  for (const route of ['GET /a', undefined]) {
    for (const steps of [undefined, 2]) {
      it(`${route ? 'by route' : 'by name'}, ${steps ? 'in a sequence' : 'alone'}`, async () => {
        const a = { route, returns: note, execute: () => ({ id: 0, title: 'a' }) };
        const engine = new Engine({ endpoints: { a }, misfits: 'report' });
        const error = await rejection(checkEngine(engine, { steps, runs: 2 }));
        expect(error.message).to.include('result.id must be at least 1');
      });
    }
  }
});
