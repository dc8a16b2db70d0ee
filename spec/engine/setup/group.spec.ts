import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import express from 'express';
import fc from 'fast-check';
import * as s from 'safe-input';
import { runCli } from 'safe-input/cli';
import {
  AccessError,
  commandLog,
  defineApp,
  formFlow,
  logging,
  mapError,
  transaction,
} from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { route } from 'safe-input/fastify';
import { readInput } from 'safe-input/fetch';
import { openApi } from 'safe-input/openapi';
import { checkEndpoint, checkEngine, validInputs } from 'safe-input/testing';
import { inMemory } from '../../support/engines.ts';
import { sample } from '../../support/property.ts';
import { FORM, brief, rejection } from '../../support/requests.ts';
import { ENGINE_SERVERS, listen } from '../../support/servers.ts';
import { fatalErrorsOf } from '../../support/unhandled.ts';

const app = defineApp();
const execute = (input) => s.unseal(input);
const pathsOf = (engine) => openApi(engine, { title: '', version: '' }).paths;
const serving = (work, options) => inMemory({ endpoints: { work }, ...options });

async function onCommandLine(engine, words, stdin) {
  let said = '';
  const output = { write: (text) => (said += text) };
  return [await runCli(engine, words, { stdin, stdout: output, stderr: output }), said];
}

describe("a group's fields", () => {
  const team = app
    .group({ prefix: '/teams/:team' })
    .group({ required: { team: s.integer() } })
    .group({ optional: { trace: s.line().from('header:x-trace') } });
  const work = team.endpoint({ route: 'POST /notes', required: { title: s.line() }, execute });
  const { engine, send } = serving(work);
  const values = { team: 7, title: 'Tea', trace: null };

  it('are in the input, in commands and on the command line', async () => {
    const { body } = await send('POST /teams/7/notes', { title: 'Tea' }, { 'x-trace': 'a' });
    expect(body).to.deep.equal({ ...values, trace: 'a' });
    const command = engine.command('work', { team: 7, title: 'Tea' });
    expect(command).to.deep.include({ version: 1, data: { team: 7, title: 'Tea' } });
    expect(await engine.replay(command)).to.deep.equal(values);
    expect(JSON.parse((await onCommandLine(engine, ['7', 'Tea']))[1])).to.deep.equal(values);
    expect((await onCommandLine(engine, ['--help']))[1]).to.match(/<team> <title>[^]*--trace/);
  });

  it('are in OpenAPI and the generators', () => {
    const { parameters } = pathsOf(engine)['/teams/{team}/notes'].post;
    expect(parameters.map((one) => [one.name, one.in, one.schema.type])).to.deep.equal([
      ['team', 'path', 'integer'],
      ['x-trace', 'header', 'string'],
    ]);
    for (const data of sample(validInputs(work), 5)) expect(data.team).to.be.a('number');
  });

  it('come from the query of a GET, or from the sources of the endpoint', async () => {
    const paged = app.group({ optional: { page: s.integer() } });
    const list = paged.endpoint({ route: 'GET /', execute });
    const post = paged.endpoint({ route: 'POST /', sources: ['header'], execute });
    const { send } = inMemory({ endpoints: { list, post } });
    expect((await send('GET /?page=2')).body).to.deep.equal({ page: 2 });
    expect((await send('POST /', undefined, { page: '3' })).body).to.deep.equal({ page: 3 });
  });

  it("keep their place in the path, whatever an endpoint's sources are", async () => {
    const work = team.endpoint({ route: 'GET /', sources: ['query', 'path'], execute });
    expect((await serving(work).send('GET /teams/7?team=8')).status).to.equal(422);
  });

  it('never come from the body', async () => {
    const field = s.line();
    for (const define of [
      () => app.group({ required: { a: field.from('body') } }),
      () => app.group({ optional: { a: field.from('query', 'document') } }),
      () => app.group({ required: { a: field } }).endpoint({ route: 'POST /', execute }),
      () => app.group({ required: { a: field } }).endpoint({ sources: ['body'], execute }),
      () => {
        const group = app.group({ required: { a: s.lazy(() => field.from('body')) } });
        return serving(group.endpoint({ execute }));
      },
    ]) {
      expect(define).to.throw(s.SpecError, /"a" is a field of a group, so it cannot come from/);
    }
    const unrouted = app.group({ optional: { a: field } }).endpoint({ execute });
    const server = await listen(express().post('/{:a}', handle(unrouted)));
    const replies = [
      await server.send('POST /path'),
      await server.send('POST /?a=query'),
      await server.send('POST /', { type: FORM, body: 'a=body' }),
    ];
    await server.close();
    expect(replies.map(({ body }) => body.a ?? body.status)).to.deep.equal(['path', 'query', 422]);
  });

  it('have names of their own', () => {
    const again = { team: s.line().from('query') };
    for (const define of [
      () => team.group({ optional: again }),
      () => team.endpoint({ required: again, execute }),
      () => team.endpoint({ optional: { trace: s.line() }, execute }),
      () => app.group({ required: again, optional: again }),
    ]) {
      expect(define).to.throw(s.SpecError, /"team"|"trace"/);
    }
  });

  it('leave a handler of your own possible', async () => {
    const reply = (input, _request, response) => response.json(input);
    const server = await listen(express().post('/teams/:team/notes', handle(work, reply)));
    const { body } = await server.send('POST /teams/7/notes', { type: FORM, body: 'title=Tea' });
    await server.close();
    expect(body).to.deep.equal(values);
  });
});

describe('provide', () => {
  const refuse = () => {
    throw new AccessError(403);
  };
  const twice = async (_call, next) => [await next(), await next()];

  /** Each map and lookup gives a new object, which says how many there have been. */
  function counting({ outside = [], inside = [] }) {
    const counts = { maps: 0, lookups: 0, own: 0, provides: 0 };
    const row = s
      .integer()
      .map(() => ++counts.maps)
      .lookup((_, { name }) => ({ number: ++counts.lookups, name }));
    const group = app.group({
      advices: outside,
      required: { row: row.from('query') },
      provide: ({ row }) => ({ seen: row, name: `provided ${++counts.provides}` }),
    });
    const work = group.endpoint({
      advices: inside,
      required: { own: s.integer().map(() => ++counts.own) },
      execute: ({ row }, { services }) => ({ ...row, isSeen: row === services.seen }),
    });
    const { engine } = serving(work, { services: { name: 'engine' } });
    return engine.run('work', { row: 5, own: 6 }).then((result) => ({ result, counts }));
  }
  const row = (number, isSeen = true, name = 'engine') => ({ number, name, isSeen });

  it('shares each value with execute, which is made once wherever a log is', async () => {
    const logged = [];
    const logs = [
      logging(({ input }) => logged.push(input)),
      commandLog(({ data }) => logged.push(data)),
    ];
    for (const advices of [{}, { outside: logs }, { inside: logs }]) {
      expect(await counting(advices)).to.deep.equal({
        result: row(1),
        counts: { maps: 1, lookups: 1, own: 1, provides: 1 },
      });
    }
    expect(logged).to.deep.equal(Array(4).fill({ row: 5, own: 6 }));
  });

  it('runs again with its lookups for each attempt of an advice around it', async () => {
    const together = (_call, next) => Promise.all([next(), next()]);
    for (const retry of [twice, together]) {
      const { result, counts } = await counting({ outside: [logging(() => 0), retry] });
      expect(result).to.deep.equal([row(1), row(2)]);
      expect(counts.provides).to.equal(2);
    }
  });

  it('leaves nothing of an attempt that failed before execute to the next', async () => {
    let calls = 0;
    const failOnce = (_call, next) => (calls++ === 0 ? Promise.reject(new Error()) : next());
    const retry = (_call, next) => next().catch(() => next());
    const { result } = await counting({ outside: [logging(() => 0), retry], inside: [failOnce] });
    expect(result).to.deep.equal(row(2));
  });

  it("leaves an inner advice's second attempt the values that it has seen", async () => {
    expect(await counting({ inside: [twice] })).to.deep.equal({
      result: [row(1), row(1)],
      counts: { maps: 1, lookups: 1, own: 2, provides: 1 },
    });
  });

  it('runs again between two groups, with the fields of the inner one alone', async () => {
    let lookups = 0;
    const field = s.integer().lookup(() => ++lookups);
    const work = app
      .group({ required: { a: field }, provide: () => ({}) })
      .group({ advices: [twice], required: { b: field }, provide: () => ({}) })
      .endpoint({ execute });
    expect(await serving(work).engine.run('work', { a: 0, b: 0 })).to.deep.equal([
      { a: 1, b: 2 },
      { a: 1, b: 3 },
    ]);
  });

  it('has the context that execute has', async () => {
    const events = [];
    const provide = (_, { notify, signal }) => notify('seen', signal.aborted);
    const { engine } = serving(app.group({ provide }).endpoint({ execute }));
    await engine.run('work', {}, { listeners: { seen: (one) => events.push(one) } });
    expect(events).to.deep.equal([false]);
  });

  it('reads a field as the endpoint would', async () => {
    const page = s.object({ optional: { size: s.integer() } });
    const group = app.group({ required: { page }, provide: () => ({}) });
    for (const lenient of [{ unknown: 'ignore' }, { ignore: ['page[x]'] }]) {
      const { send } = serving(group.endpoint({ route: 'GET /', ...lenient, execute }));
      expect((await send('GET /?page[size]=1&page[x]=2')).body).to.deep.equal({
        page: { size: 1 },
      });
    }
  });

  it('has its fields from every source, although the body cannot be read', async () => {
    const from = (source) => s.line().from(source);
    const required = { a: from('user'), b: from('context'), c: from('env'), d: from('path:id') };
    const work = app
      .group({ prefix: '/:id', required, provide: refuse })
      .endpoint({ route: 'POST /', execute });
    const caller = () => ({ user: 'a', context: { b: 'b' } });
    const { send } = inMemory({ endpoints: { work }, env: { c: 'c' } }, { caller });
    expect((await send('POST /%C3%A9', 'a[=1')).status).to.equal(403);
  });

  it('does not run for a request that has not passed verify', async () => {
    const verify = (_raw, { headers }) => 'signed' in headers;
    const work = app
      .group({ provide: refuse })
      .endpoint({ route: 'POST /', verify, limits: { bytes: 20 }, execute });
    const { send } = serving(work);
    const replies = [
      await send('POST /', 'a=1'),
      await send('POST /', `a=${'1'.repeat(30)}`),
      await send('POST /', 'a[=1', { signed: '1' }),
    ];
    expect(replies.map(({ status }) => status)).to.deep.equal([401, 413, 403]);
  });

  it("looks its fields up with what the group's advices pass on", async () => {
    const { result } = await counting({ outside: [transaction('name', (work) => work('tx'))] });
    expect(result).to.deep.equal(row(1, true, 'tx'));
  });

  it('joins the services for inner advices, lookups and execute, and for nothing else', async () => {
    class Services {
      own() {
        return 'own';
      }
    }
    const [services, seen] = [new Services(), []];
    const note = (call, next) => (seen.push({ ...call.services }), next());
    const work = app
      .group({ advices: [note], provide: (_, { user }) => ({ a: user }) })
      .group({ advices: [note], provide: () => undefined })
      .group({ provide: (_, { services }) => ({ b: `${services.a}!` }) })
      .endpoint({
        required: { n: s.integer().lookup((_, { b }) => b) },
        execute: ({ n }, { services }) => [n, services.own()],
      });
    const { engine } = serving(work, { services });
    expect(await engine.as('ann').work({ n: 1 })).to.deep.equal(['ann!', 'own']);
    expect([...seen, { ...services }]).to.deep.equal([{}, { a: 'ann' }, {}]);
  });

  it('sees the fields of its own group and the outer ones, sealed', async () => {
    const seen = [];
    const field = s.line().from('query');
    const work = app
      .group({ required: { a: field } })
      .group({ required: { then: field }, provide: (input) => void seen.push(input) })
      .group({ required: { c: field } })
      .endpoint({ execute: () => 1 });
    await serving(work).engine.run('work', { a: 'a', then: 'b', c: 'c' });
    expect(s.unseal(seen[0])).to.deep.equal({ a: 'a', then: 'b' });
    expect(() => seen[0].c).to.throw('its own group and the outer ones');
  });

  it('is not called with a field that is bad or not found', async () => {
    const team = s.integer().lookup((id) => (id === 1 ? id : null), { status: 404 });
    const filter = s.object({ optional: { a: s.line() } });
    const group = app.group({
      prefix: '/:team',
      required: { team },
      optional: { filter },
      provide: refuse,
    });
    const { send } = serving(group.endpoint({ route: 'GET /', execute }));
    const statuses = [];
    for (const path of ['/x', '/2', '/1?filter[b]=1', '/1?filter[a]=%FF', '/1?other=1']) {
      statuses.push((await send(`GET ${path}`)).status);
    }
    expect(statuses).to.deep.equal([422, 404, 422, 400, 403]);
  });

  it('refuses before a query that it does not read is found too long', async () => {
    const work = app.group({ provide: refuse }).endpoint({ route: 'GET /', execute });
    expect((await serving(work).send(`GET /?${'a&'.repeat(20_000)}`)).status).to.equal(403);
  });

  it('leaves the fault of an unreadable input, if its own field may have been in that', async () => {
    for (const kind of ['required', 'optional']) {
      const work = app
        .group({ [kind]: { a: s.line() }, provide: refuse })
        .endpoint({ required: { b: s.line() }, execute });
      const [status, said] = await onCommandLine(serving(work).engine, ['b', '-'], ['{"a":']);
      expect([status, said.includes('JSON')]).to.deep.equal([2, true]);
    }
  });

  it('refuses before JSON that is no object, or an argument that is too deep', async () => {
    const work = app
      .group({ required: { a: s.line() }, provide: refuse })
      .endpoint({ optional: { b: s.anyJson() }, limits: { depth: 2 }, execute });
    const { engine } = serving(work);
    for (const words of [
      ['x', '-'],
      ['x', '--b.c.d.e=1'],
    ]) {
      expect((await onCommandLine(engine, words, ['[1]']))[1]).to.include('not allowed');
    }
  });

  it('lets nobody in by giving a verdict', async () => {
    for (const verdict of [false, true, null, new Response(), new AccessError(403), []]) {
      const work = app.group({ provide: () => verdict }).endpoint({ execute });
      expect(await rejection(serving(work).engine.run('work'))).to.be.instanceOf(s.SpecError);
    }
    expect(() => app.group({ provide: undefined })).to.throw(s.SpecError, 'provide');
  });

  it('does not drop services that are no object', async () => {
    const work = app.group({ provide: () => ({ a: 1 }) }).endpoint({ execute });
    const error = await rejection(serving(work, { services: () => 1 }).engine.run('work'));
    expect(error.message).to.include('must be an object');
  });

  it('cannot be skipped', async () => {
    const group = app.group({ required: { a: s.line().from('query') }, provide: refuse });
    const work = group.endpoint({ route: 'GET /', execute });
    expect(() => handle(work, () => 1)).to.throw(s.SpecError, '"provide"');
    expect(() => route('GET /', work, () => 1)).to.throw(s.SpecError, '"provide"');
    const read = readInput(new Request('http://localhost/?a=1'), work);
    expect((await rejection(read)).message).to.include('"provide"');
    expect((await serving({ ...work }).send('GET /?a=1')).status).to.equal(403);
    expect(() => serving({ ...work, required: {} })).to.throw(s.SpecError, 'lacks "a"');
    const advices = work.advices.map((advice) => (call, next) => advice(call, next));
    expect((await serving({ ...work, advices }).send('GET /?a=1')).status).to.equal(500);
  });

  it("guards an empty form, which needs none of the endpoint's own fields", async () => {
    const work = app
      .group({ provide: () => ({}) })
      .group({
        advices: [app.authorize()],
        required: { team: s.line().from('query') },
        provide: ({ team }) => (team === 'mine' ? {} : refuse()),
      })
      .endpoint({
        route: 'POST /',
        required: { key: s.line().from('header') },
        execute,
        respond: formFlow({ view: () => 'page', redirect: '/' }),
      });
    const { engine, send } = inMemory({ endpoints: { work } }, { caller: () => ({ user: 1 }) });
    expect((await send('GET /?team=mine')).body).to.equal('page');
    expect((await send('GET /?team=theirs')).status).to.equal(403);
    const { parameters, security, responses } = pathsOf(engine)['/'].get;
    expect(parameters.map(({ name }) => name)).to.deep.equal(['team']);
    expect(security).to.have.length(1);
    expect(responses).to.have.property('default');
  });

  it('leaves a stream to the caller, and releases that of an attempt before', async () => {
    const streams = [];
    const last = async (call, next) => (await twice(call, next))[1];
    const work = app.group({ advices: [last], provide: () => ({}) }).endpoint({
      execute: () => streams[streams.push(Readable.from(['a'])) - 1],
    });
    await serving(work).engine.run('work');
    expect(streams.map(({ destroyed }) => destroyed)).to.deep.equal([true, false]);
  });

  it('runs in the checks, where a refusal is no crash', async () => {
    const work = app
      .group({
        required: { team: s.oneOf(['mine', 'theirs']).from('query') },
        provide: ({ team }, { user }) => (team === 'mine' ? { member: user } : refuse()),
      })
      .endpoint({ route: 'GET /', execute: (_, { services }) => services.member.length });
    const options = { user: 'ann', seed: 1, runs: 20 };
    const counts = [await checkEndpoint(work, options)];
    counts.push((await checkEngine(serving(work).engine, options)).work);
    for (const { executed, runs } of counts) expect(executed).to.be.within(1, runs - 1);

    const arbitraries = { team: fc.constant('theirs') };
    const refused = await rejection(checkEndpoint(work, { ...options, arbitraries }));
    expect(refused.message).to.include('its group refused the call');
    const broken = app.group({ provide: (_, { user }) => user.a.b }).endpoint({ execute });
    expect((await rejection(checkEndpoint(broken, options))).message).to.include('crash');
  });

  it('is no crash in checkEndpoint either if a lookup of its group finds nothing', async () => {
    const team = s.oneOf(['mine', 'none']).lookup((name) => (name === 'mine' ? name : null));
    const work = app.group({ required: { team }, provide: () => ({}) }).endpoint({ execute });
    expect((await checkEndpoint(work, { seed: 1, runs: 20 })).executed).to.be.within(1, 19);
  });

  it('is not run to write a command', () => {
    const { engine } = serving(app.group({ provide: refuse }).endpoint({ execute }));
    expect(engine.command('work').endpoint).to.equal('work');
  });

  it('reports the issues of the rest once the caller is admitted', async () => {
    const work = app.group({ required: { a: s.integer() }, provide: () => ({}) }).endpoint({
      required: { b: s.integer() },
      rules: [{ fields: ['a', 'b'], test: ({ a, b }) => a < b, message: 'is too small' }],
      execute,
    });
    const error = await rejection(serving(work).engine.run('work', { a: 2, b: 1, c: 0 }));
    expect(brief(error)).to.have.members(['b rule', 'c unexpected']);
  });
});

describe("a group's errors", () => {
  class Gone extends Error {}
  class Busy extends Error {}
  const fail = (type) => () => Promise.reject(new type());
  const outer = app.group({ errors: [mapError(Gone, 410, 'outer'), mapError(Busy, 423, 'busy')] });
  const inner = outer.group({
    errors: [mapError(Gone, 409, 'inner'), mapError(Gone, 409, 'later')],
  });
  const endpoints = {
    none: app.endpoint({ route: 'GET /none', execute: fail(Gone) }),
    outer: outer.endpoint({ route: 'GET /outer', execute: fail(Gone) }),
    inner: inner.endpoint({ route: 'GET /inner', execute: fail(Gone) }),
    guard: inner.group({ provide: fail(Busy) }).endpoint({ route: 'GET /guard', execute }),
    other: inner.endpoint({ route: 'GET /other', execute: fail(RangeError) }),
  };
  const errors = [mapError(Gone, 404, 'engine'), mapError(RangeError, 416, 'range')];
  const { engine, send } = inMemory({ endpoints, errors });

  it("are asked from the inside out, and before the engine's", async () => {
    const replies = await Promise.all(Object.keys(endpoints).map((name) => send(`GET /${name}`)));
    expect(replies.map(({ status }) => status)).to.deep.equal([404, 410, 409, 423, 416]);
    expect(await onCommandLine(engine, ['inner'])).to.deep.equal([1, 'inner\n']);
  });

  it('are listed in OpenAPI for its endpoints alone, as is the 403 of a guard', () => {
    const listed = Object.values(pathsOf(engine)).map(({ get }) =>
      [403, 404, 409, 410].filter((status) => status in get.responses).join(),
    );
    expect(listed).to.deep.equal([
      '404',
      '404,410',
      '404,409,410',
      '403,404,409,410',
      '404,409,410',
    ]);
  });

  it('are expected by checkEndpoint', async () => {
    expect(await checkEndpoint(endpoints.inner, { runs: 2 })).to.include({ executed: 2 });
    expect((await rejection(checkEndpoint(endpoints.other))).message).to.include('crash');
    for (const mapper of [mapError(Gone, 500, 'broken'), fail(Busy)]) {
      const work = app.group({ errors: [mapper] }).endpoint({ execute: fail(Gone) });
      const fatal = await fatalErrorsOf(() => rejection(checkEndpoint(work)).then(setImmediate));
      expect(fatal).to.deep.equal([]);
    }
  });
});

describe('call.http.path', () => {
  const show = ({ http: { url, path } }) => Promise.resolve({ url, path });
  const work = app.endpoint({ route: 'GET /teams/:team', advices: [show], execute });

  it('is the path that was routed, while url is as it was sent', async () => {
    const start = ENGINE_SERVERS['Node, listener()'];
    const server = await start(serving(work).engine, { prefix: '/api' });
    const url = '/api/teams/mine/../th%65irs?a=1';
    const { body } = await server.send(`GET ${url}`).finally(server.close);
    expect(body).to.deep.equal({ url, path: '/teams/theirs' });
  });

  it("is the whole normalized path on a framework's own route", async () => {
    const server = await listen(express().get('/api/teams/:team', handle(work)));
    const { body } = await server.send('GET /api/teams/th%65irs?a').finally(server.close);
    expect(body.path).to.equal('/api/teams/theirs');
  });
});
