import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import express from 'express';
import * as s from 'safe-input';
import { runCli } from 'safe-input/cli';
import { AccessError, Engine } from 'safe-input/engine';
import * as forExpress from 'safe-input/express';
import * as forFastify from 'safe-input/fastify';
import { checkEndpoint, checkEngine } from 'safe-input/testing';
import { callbackSites } from '../support/callback-sites.ts';
import { inMemory } from '../support/engines.ts';
import { FORM, rejection } from '../support/requests.ts';
import { ENGINE_SERVERS, listen, listenWithFastify } from '../support/servers.ts';
import { fatalErrorsOf } from '../support/unhandled.ts';
import { CALLBACKS, Known } from './callback-table.ts';

class Failure extends Error {}

const SPEC = { route: 'POST /', required: { v: s.text() }, execute: ({ v }) => v };
const SENT = { type: FORM, body: 'v=a' };

/** Each makes a callback, from one that works. */
const MANNERS = {
  works: (sound) => sound,
  throws: () => () => {
    throw new Failure();
  },
  rejects: () => () => Promise.reject(new Failure()),
  'rejects late': () => () => setImmediate().then(() => Promise.reject(new Failure())),
  'resolves late':
    (sound) =>
    (...parameters) =>
      setImmediate().then(() => sound(...parameters)),
  'gives the wrong type':
    (_, wrong = 42) =>
    () =>
      wrong,
};
const FAILING = ['throws', 'rejects', 'rejects late'];

async function afterLateWork() {
  for (let turn = 0; turn < 3; turn++) await setImmediate();
}

/** Runs `work`, and fails if the process would have ended. */
async function survive(work) {
  const fatal = await fatalErrorsOf(() => work().then(afterLateWork));
  expect(fatal, 'errors that end the process').to.deep.equal([]);
}

async function ask(starting, method = 'POST') {
  const server = await starting;
  const reply = await server
    .send(`${method} /`, method === 'POST' ? SENT : {})
    .finally(server.close);
  return { status: reply.status, text: JSON.stringify(reply) };
}

/** As the status that HTTP would give. An exception that nobody foresaw is in `thrown`. */
function asAnswer(promise) {
  const isRefusal = (error) => error instanceof s.InputError || error instanceof AccessError;
  return promise.then(
    (result) => ({ status: 200, text: JSON.stringify(result) }),
    (error) => (isRefusal(error) ? { status: error.status } : { status: 500, thrown: [error] }),
  );
}

const exitStatusFor = (status) => (status < 400 ? 0 : status === 422 ? 2 : 1);

const overHttp = (start) => ({
  kind: 'http',
  reaches: () => true,
  call: (engine, { caller, serving }, only) =>
    ask(start(engine, { caller: () => caller, ...serving }), only === 'GET' ? 'GET' : 'POST'),
});

const WAYS = {
  ...Object.fromEntries(
    Object.entries(ENGINE_SERVERS).map(([name, start]) => [name, overHttp(start)]),
  ),
  'by name': {
    reaches: (only) => only === undefined,
    call: (engine, { caller }) => asAnswer(engine.run('work', { v: 'a' }, caller)),
  },
  'a replay': {
    reaches: (only) => only === undefined,
    call(engine, { caller: { user, listeners } }) {
      const command = { version: 1, endpoint: 'work', user, data: { v: 'a' } };
      return asAnswer(engine.replay(command, { listeners }));
    },
  },
  'the command line': {
    reaches: (only) => only === undefined || only === 'explained',
    statusFor: exitStatusFor,
    async call(engine, { caller }) {
      let text = '';
      const output = { write: (more) => (text += more) };
      const status = await runCli(engine, ['a'], { ...caller, stdout: output, stderr: output });
      return { status, text };
    },
  },
};

/** The status of the answer, and the class of the error that `onError` or the caller is given. */
function outcomeOf(row, manner, kind = 'other') {
  const { status = 200, wrongType = 500, isSync, observes } = row;
  if (manner === 'gives the wrong type') {
    const given = wrongType[kind] ?? wrongType;
    return { status: given, error: given === 500 ? Error : undefined };
  }
  if (isSync && manner !== 'works' && manner !== 'throws') {
    return { status: 500, error: s.SpecError };
  }
  if (!FAILING.includes(manner)) return { status, shows: row.shows };
  return { status: observes ? status : 500, error: Failure };
}

async function tryRow(row, manner, name, way) {
  const sound = typeof row.gives === 'function' ? row.gives : () => row.gives;
  const misbehaving = MANNERS[manner](sound, row.wrong);
  let calls = 0;
  const parts = row.use((...parameters) => (calls++, misbehaving(...parameters)));
  const reported = [];
  const engine = new Engine({
    endpoints: { work: { ...SPEC, ...parts.spec } },
    onError: (error) => reported.push(error),
    ...parts.engine,
  });
  let answer;
  await survive(async () => {
    answer = await way.call(
      engine,
      { ...parts, caller: { user: 'zoe', ...parts.caller } },
      row.only,
    );
  });
  expect(calls > 0, `${name}: whether it was called`).to.equal(way.reaches(row.only));
  if (calls === 0) return;

  const { status, error, shows } = outcomeOf(row, manner, way.kind);
  expect(answer.status, name).to.equal(way.statusFor?.(status) ?? status);
  if (shows) expect(answer.text, name).to.include(shows);
  const told = [...reported, ...(answer.thrown ?? [])];
  // An exception that its mapper failed on is reported too.
  const unexplained = told.filter((one) => one instanceof Known);
  expect(unexplained, name).to.have.length(Number(row.only === 'explained' && status === 500));
  const others = told.filter((one) => !unexplained.includes(one));
  expect(others, name).to.have.length(error ? 1 : 0);
  if (error) expect(others[0], name).to.be.instanceOf(error);
}

/** With a handler of one's own, the framework's error handler stands in for `onError`. */
const ROUTES = {
  Express(handler, options, onError, before = []) {
    const route = forExpress.handle(SPEC, handler, options);
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express counts the parameters
    const answer = (error, _request, response, _next) => response.sendStatus(onError(error));
    return listen(express().post('/', before, route).use(answer));
  },
  Fastify: (handler, options, onError) =>
    listenWithFastify((app) =>
      app
        .setErrorHandler((error, _request, reply) => reply.code(onError(error)).send())
        .register(forFastify.route('POST /', SPEC, handler, options)),
    ),
};

const replyTo = (_input, _request, response) => response.send('reply');

async function tryRoute(manner, start) {
  const reported = [];
  const onError = (error) => reported.push(error) && 500;
  const { status } = await ask(start(onError));
  expect([status, reported.length]).to.deep.equal(FAILING.includes(manner) ? [500, 1] : [200, 0]);
}

/** Runs `work` with console.error silenced, and gives what that was told. */
async function loggedErrorsOf(work) {
  const [logged, { error }] = [[], console];
  console.error = (one) => logged.push(one);
  await work()
    .then(afterLateWork)
    .finally(() => (console.error = error));
  return logged;
}

/** The functions that are not called within an engine's call, each with its own check. */
const OTHER_CALLBACKS = {
  onError: {
    sites: ['EngineOptions.onError'],
    async check(manner) {
      for (const way of Object.values(WAYS)) {
        const work = { ...SPEC, execute: (_, { notify }) => notify('done') ?? 'result' };
        const engine = new Engine({ endpoints: { work }, onError: MANNERS[manner](() => 0) });
        const caller = { user: 'zoe', listeners: { done: MANNERS.throws() } };
        const logged = await loggedErrorsOf(async () => {
          expect((await way.call(engine, { caller })).text).to.include('result');
        });
        expect(logged).to.have.length(Number(FAILING.includes(manner)));
      }
    },
  },
  "a route's handler": {
    sites: ['handle.handler', 'route.handler'],
    async check(manner) {
      // Express waits for its handler to reply, whatever that returns.
      const names = manner === 'gives the wrong type' ? ['Fastify'] : ['Express', 'Fastify'];
      for (const name of names) {
        await tryRoute(manner, (onError) => ROUTES[name](MANNERS[manner](replyTo), {}, onError));
      }
    },
  },
  parsedBody: {
    sites: ['ParsedBodyOption.parsedBody'],
    async check(manner) {
      const parsedBody = MANNERS[manner](({ body }) => body);
      const start = (onError) =>
        ROUTES.Express(replyTo, { parsedBody }, onError, express.urlencoded());
      if (manner !== 'gives the wrong type') return tryRoute(manner, start);
      expect((await ask(start(expect.fail))).status).to.equal(400);
    },
  },
  "the command line's output": {
    sites: ['Output.write'],
    async check(manner) {
      const output = { write: MANNERS[manner](() => true) };
      const { engine, reported } = inMemory({ endpoints: { work: SPEC } });
      const status = await runCli(engine, ['a'], { stdout: output, stderr: output });
      expect([status, reported.length]).to.deep.equal(FAILING.includes(manner) ? [1, 1] : [0, 0]);
    },
  },
  lazy: {
    sites: ['lazy.get'],
    async check(manner) {
      const v = s.lazy(MANNERS[manner](s.text));
      const start = () => new Engine({ endpoints: { work: { ...SPEC, required: { v } } } });
      if (manner === 'works') return expect(await start().run('work', { v: 'a' })).to.equal('a');
      expect(start).to.throw(manner === 'throws' ? Failure : s.SpecError);
    },
  },
  "a check's services and user": {
    sites: ['CommonOptions.services', 'CommonOptions.user'],
    async check(manner) {
      const { engine } = inMemory({ endpoints: { work: SPEC } });
      for (const option of ['services', 'user']) {
        const options = { runs: 4, seed: 1, [option]: MANNERS[manner](() => 'given') };
        for (const check of [
          () => checkEndpoint(SPEC, options),
          () => checkEngine(engine, options),
        ]) {
          await (FAILING.includes(manner) ? rejection(check()) : check());
        }
      }
    },
  },
  'the options of a check in sequences': {
    sites: ['EngineCheckOptions.headers', 'EngineCheckOptions.stranger'],
    async check(manner) {
      const { engine } = inMemory({ endpoints: { work: SPEC } });
      for (const option of ['services', 'user', 'stranger', 'headers']) {
        const options = { services: () => ({}), [option]: MANNERS[manner](() => ({ a: 'b' })) };
        const checked = checkEngine(engine, { ...options, steps: 2, runs: 2, seed: 1 });
        const isWrong = option === 'headers' && manner === 'gives the wrong type';
        await (FAILING.includes(manner) || isWrong ? rejection(checked) : checked);
      }
    },
  },
};

const NEVER_THE_USERS = [
  // Classes, which are only compared with.
  ...['mapError.type', 'CheckOptions.expectedErrors'],
  // Our own functions, which a unit test passes back to an advice, a responder or a parser.
  ...['Call.command', 'Call.values', 'advise.next', 'Context.notify', 'Http.setHeader'],
  ...['Outcome.submitted', 'ParserInput.text'],
];

describe("a user's function", () => {
  it('has a row, wherever the API takes one', function () {
    this.timeout(60_000);
    const rows = Object.values({ ...CALLBACKS, ...OTHER_CALLBACKS });
    const listed = new Set([...rows.flatMap(({ sites }) => sites), ...NEVER_THE_USERS]);
    expect(callbackSites()).to.deep.equal([...listed].sort());
  });

  for (const manner of Object.keys(MANNERS)) {
    describe(`that ${manner}`, () => {
      for (const [place, row] of Object.entries(CALLBACKS)) {
        it(`as ${place}`, async () => {
          for (const [name, way] of Object.entries(WAYS)) await tryRow(row, manner, name, way);
        });
      }
      for (const [place, { check }] of Object.entries(OTHER_CALLBACKS)) {
        it(`as ${place}`, () => survive(() => check(manner)));
      }
    });
  }
});
