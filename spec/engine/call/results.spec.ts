import { createReadStream } from 'node:fs';
import { PassThrough, Readable } from 'node:stream';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { runCli } from 'safe-input/cli';
import { Engine, asIs, events, formFlow, json, transaction, view } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { checkEngine } from 'safe-input/testing';
import { forAllAsync } from '../../support/property.ts';
import { ENDPOINT_SERVERS } from '../../support/servers.ts';
import { fatalErrorsOf } from '../../support/unhandled.ts';

const fail = () => Promise.reject(new Error('It is down'));

/** Gives a, b and c, a moment apart. `state.isOpen` holds until it has been read or released. */
function webStream(state) {
  const letters = [...'abc'];
  const close = () => void (state.isOpen = false);
  async function pull(queue) {
    await setTimeout(1);
    if (!state.isOpen) return;
    if (letters.length > 0) queue.enqueue(Buffer.from(letters.shift()));
    else queue.close(close());
  }
  return new ReadableStream({ pull, cancel: close }, { highWaterMark: 0 });
}

const SOURCES = {
  'a web stream': webStream,
  'a Node stream': (state) => Readable.fromWeb(webStream(state), { highWaterMark: 0 }),
  'a Response': (state) => new Response(webStream(state)),
  'a Response labelled deflate': (state) =>
    new Response(webStream(state), { headers: { 'content-encoding': 'deflate' } }),
  'a web stream made from a full Node stream': (state) =>
    Readable.toWeb(new PassThrough().end('abc').on('close', () => (state.isOpen = false))),
  'a missing file': (state) =>
    createReadStream('/no/such/file').on('close', () => (state.isOpen = false)),
  'a cursor'(state) {
    const reader = webStream(state).getReader();
    const iterator = { next: () => reader.read(), return: () => reader.cancel().then(Object) };
    return { [Symbol.asyncIterator]: () => iterator };
  },
  'a generator'(state) {
    // It holds nothing until it starts.
    state.isOpen = false;
    return (async function* generate() {
      state.isOpen = true;
      yield* webStream(state);
    })();
  },
};

async function* passedOn(source) {
  yield* source instanceof Response ? source.body : source;
}

const wrapping = (outcome) =>
  outcome.ok ? { status: 200, headers: {}, body: passedOn(outcome.result) } : json()(outcome);

const RESPONDERS = {
  asIs: asIs(),
  wrapping,
  slow: asIs({ headers: () => setTimeout(5, {}) }),
  json: json(),
  events: events(),
  view: view(() => 'page'),
  formFlow: formFlow({ view: () => 'page', redirect: '/' }),
  'failing cookies': asIs({ cookies: fail }),
  'a late bad status': async (outcome) => ({ ...wrapping(outcome), status: 0 }),
  'a bad status': (outcome) => ({ ...wrapping(outcome), status: 0 }),
  failing: fail,
};
const SENDS_ALL = ['asIs', 'wrapping', 'slow'];

/** Work that an advice has left running. */
const late = [];

const ADVICES = {
  'commits slowly': transaction('tx', (work) => work().then(() => setTimeout(5))),
  retries: (_call, next) => next().then(() => next()),
  pipes: async (_call, next) => passedOn(await next()),
  async 'pipes as Node does'(_call, next) {
    const source = await next();
    return source instanceof Readable ? source.pipe(new PassThrough()) : source;
  },
  'fails to commit': transaction('tx', (work) => work().then(fail)),
  replaces: (_call, next) => next().then(() => 'other'),
  'gives up first': async (_call, next) => void late.push(setTimeout(5).then(next).catch(Object)),
};
const KEEPS_ALL = ['commits slowly', 'retries', 'pipes', 'pipes as Node does'];

async function textOf(result) {
  if (typeof result !== 'object') return result;
  const chunks = [];
  for await (const chunk of passedOn(result)) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

const engineFor = (it) => new Engine({ endpoints: { it }, onError: () => 0 });

/** Each gives the text that its caller got, if it reads all of it. */
const OVER_HTTP = {
  ...Object.fromEntries(
    Object.entries(ENDPOINT_SERVERS).flatMap(([name, start]) =>
      ['GET', 'HEAD'].map((method) => [
        `${name}, ${method}`,
        async (it) => {
          const app = await start(it);
          const { body } = await app.send(`${it.route.replace('GET', method)}`).finally(app.close);
          return method === 'GET' ? body : undefined;
        },
      ]),
    ),
  ),
  async 'a client that leaves'(it) {
    const request = new Request('http://localhost/', { method: it.route.split(' ')[0] });
    await (await handler(engineFor(it))(request)).body?.cancel();
  },
};

const BY_NAME = {
  'by name': (it) => engineFor(it).run('it').then(textOf),
  'a replay': (it) =>
    engineFor(it).replay({ version: 1, endpoint: 'it', user: null, data: {} }).then(textOf),
};

const WAYS = {
  ...OVER_HTTP,
  ...BY_NAME,
  async 'the command line'(it) {
    let text = '';
    const stdout = { write: (more) => (text += Buffer.from(more)) };
    await runCli(engineFor(it), ['it'], { stdout, stderr: { write: Object } });
    return text;
  },
  checkEngine: async (it) =>
    void (await checkEngine(engineFor({ ...it, route: undefined }), { runs: 1, seed: 1 })),
};

const oneOf = (map) => fc.constantFrom(...Object.keys(map));

describe('the streams of a call', () => {
  it('are read or released, and no error is unhandled, over random calls', async function () {
    this.timeout(120_000);
    const advices = fc.array(oneOf(ADVICES), { maxLength: 2 });
    const all = [oneOf(SOURCES), oneOf(RESPONDERS), advices, oneOf(WAYS), fc.boolean()];
    let whole = 0;
    await forAllAsync(
      all,
      async (source, responder, names, way, hasReturns) => {
        // By name, a stream that an advice has made answers for the others. The manual says so.
        const isPiped = names.some((name) => name.startsWith('pipes'));
        const dropsOne = ['retries', 'replaces', 'gives up first'].some((name) =>
          names.includes(name),
        );
        fc.pre(!(way in BY_NAME && isPiped && dropsOne));
        const states = [];
        const it = {
          route: responder === 'formFlow' ? 'POST /' : 'GET /',
          execute: () => SOURCES[source](states[states.push({ isOpen: true }) - 1]),
          respond: RESPONDERS[responder],
          advices: names.map((name) => ADVICES[name]),
          ...(hasReturns && !SENDS_ALL.includes(responder) && { returns: s.text() }),
        };
        let text;
        const fatal = await fatalErrorsOf(async () => {
          text = await WAYS[way](it).catch(() => 'failed');
          while (late.length > 0) await late.shift();
          for (let tries = 0; tries < 200 && states.some(({ isOpen }) => isOpen); tries++) {
            await setTimeout(2);
          }
          await setImmediate();
        });
        expect(fatal).to.deep.equal([]);
        expect(states.filter(({ isOpen }) => isOpen)).to.deep.equal([]);

        const isSent = SENDS_ALL.includes(responder) || !(way in OVER_HTTP);
        const isKept = names.every((name) => KEEPS_ALL.includes(name));
        if (text === undefined || !isSent || !isKept || source === 'a missing file') return;
        if (way === 'checkEngine') return;
        expect(text, 'none is released too early').to.equal('abc');
        whole++;
      },
      500,
    );
    expect(whole).to.be.above(40);
  });

  it('stay open by name, if the result holds them', async () => {
    for (const wrap of [
      (body) => ({ all: [{ body }] }),
      (body) => ({ open: () => body }),
      (body) => ({
        get all() {
          return [{ body }];
        },
      }),
    ]) {
      const state = { isOpen: true };
      const advices = [async (_call, next) => wrap(await next())];
      const result = await engineFor({ execute: () => webStream(state), advices }).run('it');
      expect(await textOf(result.open?.() ?? result.all[0].body)).to.equal('abc');
    }
  });

  it('stay open by name, if the result asks for them later', async () => {
    const advices = [async (_call, next) => ({ open: next })];
    const result = await engineFor({ execute: () => webStream({ isOpen: true }), advices }).run(
      'it',
    );
    expect(await textOf(await result.open())).to.equal('abc');
  });

  /** The statuses of GETs, each read to its end. The process must live. */
  async function statusesOf(spec, count = 1) {
    const serve = handler(engineFor({ route: 'GET /', respond: asIs(), ...spec }));
    const statuses = [];
    const fatal = await fatalErrorsOf(async () => {
      while (statuses.length < count) {
        const reply = await serve(new Request('http://localhost/'));
        statuses.push(
          await reply.text().then(
            () => reply.status,
            () => 'broken',
          ),
        );
      }
      await setTimeout(20);
    });
    expect(fatal).to.deep.equal([]);
    return statuses;
  }

  it('fail the reply that they are piped into', async () => {
    const execute = () => createReadStream('/no/such/file');
    for (const first of [[], ['commits slowly']]) {
      const advices = ['pipes as Node does', ...first].map((name) => ADVICES[name]);
      expect(await statusesOf({ execute, advices })).to.deep.equal([500]);
    }
  });

  it('are released inside a result that cannot be sent', async () => {
    const execute = () => ({ all: [1, 2].map(() => createReadStream('/no/such/file')) });
    for (const returns of [undefined, s.text()]) {
      expect(await statusesOf({ execute, returns, respond: json() })).to.deep.equal([500]);
    }
  });

  it("include a responder's own, if its reply cannot be sent", async () => {
    const state = { isOpen: true };
    const respond = async () => ({ status: 0, headers: {}, body: webStream(state) });
    expect([await statusesOf({ execute: String, respond }), state.isOpen]).to.deep.equal([
      [500],
      false,
    ]);
  });

  it('are released when the one that is sent breaks', async () => {
    const state = { isOpen: true };
    async function* breaks() {
      yield 'a';
      await fail();
    }
    const spec = {
      execute: () => webStream(state),
      advices: [(_call, next) => next().then(breaks)],
    };
    expect([await statusesOf(spec), state.isOpen]).to.deep.equal([['broken'], false]);
  });

  it('are released from the outside in', async () => {
    const order = [];
    const named = (name) => ({
      [Symbol.asyncIterator]: () => ({ next: fail, return: () => order.push(name) }),
    });
    const advices = [(_call, next) => next().then(() => named('outer'))];
    await statusesOf({ execute: () => named('inner'), advices, respond: view(String) });
    expect(order).to.deep.equal(['outer', 'inner']);
  });

  it('leave a Response that an advice caches whole', async () => {
    let cached;
    const advices = [async (_call, next) => (cached ??= await next()).clone()];
    expect(await statusesOf({ execute: () => new Response('a'), advices }, 2)).to.deep.equal([
      200, 200,
    ]);
  });

  it('are released if the client leaves before a Response has its first bytes', async () => {
    const leaving = new AbortController();
    let isCancelled = false;
    const source = {
      pull: () => void setImmediate().then(() => leaving.abort()),
      cancel: () => void (isCancelled = true),
    };
    const execute = () =>
      new Response(new ReadableStream(source), { headers: { 'content-encoding': 'gzip' } });
    await handler(engineFor({ route: 'GET /', execute, respond: asIs() }))(
      new Request('http://localhost/', { signal: leaving.signal }),
    );
    expect(isCancelled).to.equal(true);
  });

  it('are not opened a second time to be released', async () => {
    let opened = 0;
    const shared = { [Symbol.asyncIterator]: () => (opened++, passedOn(['a'])) };
    const serve = handler(engineFor({ route: 'GET /', execute: () => shared, respond: asIs() }));
    expect(await (await serve(new Request('http://localhost/'))).text()).to.equal('a');
    expect(opened).to.equal(1);
  });
});
