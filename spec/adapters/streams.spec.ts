import { once } from 'node:events';
import { createReadStream, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { connect as connectHttp2, createServer as createHttp2Server } from 'node:http2';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import express from 'express';
import Fastify from 'fastify';
import * as s from 'safe-input';
import { Engine, asIs, events, mapError } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { mount, route } from 'safe-input/fastify';
import { listener } from 'safe-input/node';
import { MULTIPART, parts, rejection } from '../support/requests.ts';
import { ENGINE_SERVERS, listen, listenWithFastify } from '../support/servers.ts';

class Gone extends Error {}

async function until(holds) {
  for (let tries = 0; !holds(); tries++) {
    if (tries > 2000) expect.fail(`it never came true: ${holds}`);
    await setTimeout(2);
  }
}

function overHttp1(app) {
  const open = (method, path, headers) =>
    httpRequest({ host: '127.0.0.1', port: app.port, method, path, headers, agent: false });
  return {
    close: app.close,
    start(method, path, { headers, body } = {}) {
      const request = open(method, path, headers)
        .on('error', () => undefined)
        .end(body);
      const reply = once(request, 'response').then(([stream]) => ({
        status: stream.statusCode,
        headers: stream.headers,
        stream,
      }));
      return { reply, leave: () => request.destroy() };
    },
  };
}

async function overHttp2(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const session = connectHttp2(`http://127.0.0.1:${server.address().port}`);
  return {
    close: () => new Promise((resolve) => server.close(resolve) && session.destroy()),
    start(method, path, { headers, body } = {}) {
      const stream = session
        .request({ ':method': method, ':path': path, ...headers })
        .on('error', () => undefined);
      if (body) stream.end(body);
      const reply = once(stream, 'response').then(([got]) => ({
        status: got[':status'],
        headers: got,
        stream,
      }));
      return { reply, leave: () => stream.destroy() };
    },
  };
}

const SERVERS = {
  ...Object.fromEntries(
    Object.entries(ENGINE_SERVERS).map(([name, start]) => [
      name,
      async (engine) => overHttp1(await start(engine)),
    ]),
  ),
  'Node over HTTP/2': (engine) => overHttp2(createHttp2Server(listener(engine))),
  async 'Fastify over HTTP/2'(engine) {
    const app = Fastify({ http2: true }).register(mount(engine));
    await app.ready();
    return overHttp2(app.server);
  },
};

const textOf = async (stream) => Buffer.concat(await stream.toArray()).toString();

async function* letters() {
  yield 'a';
  yield Uint8Array.of(0x62);
  yield 'ç';
}

for (const [name, serve] of Object.entries(SERVERS)) {
  describe(`a streamed reply in ${name}`, () => {
    let client, reported;
    afterEach(() => client.close());

    async function start(execute, { respond = asIs(), method = 'GET', init, ...more } = {}) {
      reported = [];
      const endpoints = {
        it: { route: `${method === 'POST' ? method : 'GET'} /`, execute, respond, ...more },
      };
      const errors = [mapError(Gone, 410, 'It is gone')];
      client = await serve(
        new Engine({ endpoints, errors, onError: (error) => reported.push(error) }),
      );
      return client.start(method, '/', init);
    }

    /** A web stream of 64 kB chunks with no end. */
    function endless(state) {
      const pull = (controller) => controller.enqueue(new Uint8Array(2 ** 16).fill(++state.pulls));
      return new ReadableStream({ pull, cancel: () => void (state.isCancelled = true) });
    }

    const sources = {
      'an async generator': letters,
      'a Node stream': () => Readable.from(letters()),
      'a web stream': () => ReadableStream.from(letters()),
      'a Response': () => new Response(new Blob(['abç']).stream()),
      'a Blob': () => new Blob(['abç']),
    };
    for (const [source, execute] of Object.entries(sources)) {
      it(`sends ${source}`, async () => {
        const { headers, stream } = await (
          await start(execute, { respond: asIs({ mediaType: 'text/csv' }) })
        ).reply;
        expect([headers['content-type'], await textOf(stream)]).to.deep.equal(['text/csv', 'abç']);
      });
    }

    it('may come from a responder of your own', async () => {
      const respond = ({ result }) => ({ status: 202, headers: {}, body: result });
      const { status, stream } = await (await start(letters, { respond })).reply;
      expect([status, await textOf(stream)]).to.deep.equal([202, 'abç']);
    });

    for (const [source, wrap] of [
      ['a stream', (body) => body],
      ['a Response', (body) => new Response(body)],
    ]) {
      it(`pulls ${source} no faster than it is read, and cancels it when the client leaves`, async () => {
        const state = { pulls: 0 };
        const { reply, leave } = await start(() => wrap(endless(state)));
        await reply;
        let before;
        while (before !== state.pulls && state.pulls < 1000) {
          [before] = [state.pulls, await setTimeout(50)];
        }
        expect(state.pulls).to.be.below(1000);
        leave();
        await until(() => state.isCancelled);
        expect(reported).to.deep.equal([]);
      });
    }

    it('is cancelled by a HEAD', async () => {
      const state = { pulls: 0 };
      expect((await (await start(() => endless(state), { method: 'HEAD' })).reply).status).to.equal(
        200,
      );
      await until(() => state.isCancelled);
    });

    for (const method of ['GET', 'HEAD']) {
      it(`gives a File's type, length and name to a ${method}`, async () => {
        const file = new File(['abç'], 'größe "1"\r\n/%41.txt', { type: 'text/plain' });
        expect((await (await start(() => file, { method })).reply).headers).to.include({
          'content-type': 'text/plain',
          'content-length': '4',
          'content-disposition': `attachment; filename="gr__e _1_____41.txt"; filename*=UTF-8''gr%C3%B6%C3%9Fe%20%221%22___%2541.txt`,
        });
      });
    }

    it('is an ordinary error if it fails before its first byte', async () => {
      const pull = () => Promise.reject(new Gone());
      const { status, stream } = await (await start(() => new ReadableStream({ pull }))).reply;
      expect([status, JSON.parse(await textOf(stream)).detail]).to.deep.equal([410, 'It is gone']);
    });

    it('is a 500 for a missing file, also while an advice takes its time', async () => {
      const advices = [async (_call, next) => [await next(), await setTimeout(20)][0]];
      const { status } = await (
        await start(() => createReadStream('/no/such/file'), { advices })
      ).reply;
      expect([status, reported.map(({ code }) => code)]).to.deep.equal([500, ['ENOENT']]);
    });

    for (const delay of [0, 30]) {
      it(`never looks complete if it fails ${delay} ms after its first byte`, async () => {
        const { reply } = await start(async function* execute() {
          yield 'a';
          if (delay > 0) await setTimeout(delay);
          throw new Gone();
        });
        const { status, stream } = await reply;
        expect(status).to.equal(200);
        expect(await rejection(textOf(stream))).to.be.instanceOf(Error);
        expect(reported).to.have.length(1);
      });
    }

    it('never looks complete if it is longer than it says', async () => {
      const respond = asIs({ headers: { 'content-length': '2' } });
      const { stream } = await (await start(letters, { respond })).reply;
      await rejection(textOf(stream));
      expect(reported.join()).to.include('Content-Length');
    });

    it('has its signal aborted when the client leaves, which is no error', async () => {
      let signal;
      const { reply, leave } = await start((_, context) =>
        setTimeout(60_000, 0, { signal: (signal = context.signal) }),
      );
      reply.catch(() => undefined);
      await until(() => signal);
      expect(signal.aborted).to.equal(false);
      leave();
      await until(() => signal.aborted);
      await setTimeout(10);
      expect(reported).to.deep.equal([]);
    });

    it('opens an event stream that has nothing to say yet, and ends its generator', async () => {
      let hasEnded = false;
      async function* execute(_, { signal }) {
        try {
          yield await once(signal, 'abort');
        } finally {
          hasEnded = true;
        }
      }
      const { reply, leave } = await start(execute, { respond: events() });
      expect((await reply).headers['content-type']).to.equal('text/event-stream');
      leave();
      await until(() => hasEnded);
    });

    it("outlives its request's upload no longer than it must", async () => {
      const directory = mkdtempSync(join(tmpdir(), 'safe-input-'));
      const content = 'x'.repeat(3_000_000);
      const init = {
        headers: { 'content-type': MULTIPART },
        body: parts(['name="f"; filename="a"', content]),
      };
      const more = { method: 'POST', init, required: { f: s.file() }, uploads: { directory } };
      const { reply } = await start(async function* execute({ f }) {
        yield 'late ';
        await setTimeout(30);
        yield* f.stream();
      }, more);
      expect((await textOf((await reply).stream)).length).to.equal(content.length + 5);
      await until(() => readdirSync(directory).length === 0);
      rmSync(directory, { recursive: true });
    });
  });
}

describe('a streamed reply', () => {
  const spec = { route: 'GET /', execute: letters, respond: asIs() };

  it('is sent by a single route of Express or Fastify', async () => {
    const apps = [
      await listen(express().get('/', handle(spec))),
      await listenWithFastify((app) => app.register(route('GET /', spec))),
    ];
    for (const app of apps) {
      expect((await app.send('GET /').finally(app.close)).body).to.equal('abç');
    }
  });

  it('resets an HTTP/1.0 connection when it fails, since closing it would end the body', async () => {
    async function* execute() {
      yield 'a';
      // Node's own client takes a reset that comes with the data for an end.
      throw await setTimeout(30, new Gone());
    }
    const app = await listen(
      listener(new Engine({ endpoints: { it: { ...spec, execute } }, onError: () => 0 })),
    );
    const socket = connect(app.port, '127.0.0.1');
    socket.write('GET / HTTP/1.0\r\n\r\n');
    expect((await rejection(socket.toArray()).finally(app.close)).code).to.equal('ECONNRESET');
  });
});
