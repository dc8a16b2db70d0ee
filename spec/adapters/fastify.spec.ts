import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { brotliCompressSync, createGunzip, deflateSync, gzipSync } from 'node:zlib';
import cors from '@fastify/cors';
import { expect } from 'chai';
import Fastify from 'fastify';
import { SpecError, endpoint, integer, ip } from 'safe-input';
import { Engine } from 'safe-input/engine';
import { mount, route } from 'safe-input/fastify';

const double = endpoint({
  route: 'POST /double',
  required: { n: integer() },
  execute: ({ n }) => n * 2,
});

describe('safe-input/fastify', () => {
  const post = async (app, url) =>
    (await app.inject({ method: 'POST', url, body: { n: 2 } })).json();

  it('gives a handler the input, and leaves other routes their parsers', async () => {
    const app = Fastify().post('/own', (request) => request.body);
    app.register(route('POST /ours', double, (input, request) => [input.n, request.url]));
    expect(await post(app, '/ours')).to.deep.equal([2, '/ours']);
    expect(await post(app, '/own')).to.deep.equal({ n: 2 });
  });

  it('sends a SafeInput that a handler returns or replies with', async () => {
    const app = Fastify().register(route('POST /returned', double, (input) => input));
    app.register(
      route('POST /sent', double, (input, _request, reply) => reply.code(201).send(input)),
    );
    for (const url of ['/returned', '/sent']) expect(await post(app, url)).to.deep.equal({ n: 2 });
  });

  it("mounts under a prefix, beside the app's own routes and its 404", async () => {
    const app = Fastify().post('/api/own', (request) => request.body);
    app.register(mount(new Engine({ endpoints: { double } })), { prefix: '/api' });
    expect(await post(app, '/api/double')).to.equal(4);
    expect(await post(app, '/api/own')).to.deep.equal({ n: 2 });
    expect(await post(app, '/api/none')).to.include({ statusCode: 404 });
  });

  it("passes the app's own exceptions to its error handler", async () => {
    const app = Fastify().setErrorHandler((error, _request, reply) => reply.send([error.message]));
    app.register(route('POST /', double, () => Promise.reject(new Error('a bug'))));
    expect(await post(app, '/')).to.deep.equal(['a bug']);
  });

  it('trusts a proxy when Fastify does', async () => {
    const peer = { required: { peer: ip().from('ip') }, execute: (input) => input.peer };
    const app = Fastify({ trustProxy: true }).register(route('GET /', peer));
    const reply = await app.inject({ url: '/', headers: { 'x-forwarded-for': '192.0.2.1' } });
    expect(reply.json()).to.equal('192.0.2.1');
  });

  const postEncoded = (app, coding, body) => {
    const headers = { 'content-type': 'application/json', 'content-encoding': coding };
    return app.inject({ method: 'POST', url: '/', headers, body });
  };

  it('answers 400 when the stream of a preParsing hook fails, however early', async () => {
    let closed;
    const app = Fastify().addHook('preParsing', async (_request, _reply, payload) => {
      const gunzip = createGunzip();
      closed = new Promise((resolve) => gunzip.on('close', resolve));
      return payload.pipe(gunzip);
    });
    app.register(route('POST /', double, { caller: () => closed }));
    expect((await postEncoded(app, 'gzip', 'not gzip')).json().errors[0].code).to.equal(
      'bad_compression',
    );
  });

  it('decompresses what a hook has passed through, and not what it has decompressed', async () => {
    const through = (stream) =>
      Fastify()
        .addHook('preParsing', async (_request, _reply, payload) => payload.pipe(stream))
        .register(route('POST /', double));
    const codings = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync };
    for (const [coding, compress] of Object.entries(codings)) {
      const reply = await postEncoded(through(new PassThrough()), coding, compress('{"n":2}'));
      expect(reply.json(), coding).to.equal(4);
    }
    const reply = await postEncoded(through(createGunzip()), 'gzip', gzipSync('{"n":2}'));
    expect(reply.json()).to.equal(4);
  });

  it('reads a stream that is given to inject()', async () => {
    const app = Fastify().register(route('POST /', double));
    const reply = await postEncoded(app, 'identity', Readable.from(['{"n"', ':2}']));
    expect(reply.json()).to.equal(4);
  });

  it('waits for a handler that replies later, or with a stream', async () => {
    const slowly = async function* () {
      await once(Readable.from([]).resume(), 'end');
      yield '"done"';
    };
    const handlers = [
      (_input, _request, reply) => void setImmediate(() => reply.send('"done"')),
      (_input, _request, reply) => void reply.send(Readable.from(slowly())),
      async (_input, _request, reply) => void reply.send(Readable.from(slowly())),
      () => Readable.from(slowly()),
    ];
    for (const handler of handlers) {
      expect(await post(Fastify().register(route('POST /', double, handler)), '/')).to.equal(
        'done',
      );
    }
  });

  it('mounts at the root beside other wildcards, in either order', async () => {
    const others = async (app) => {
      await app.register(cors);
      app.get('/*', () => 'a page');
    };
    const ours = (app) => app.register(mount(new Engine({ endpoints: { double } })));
    for (const steps of [
      [others, ours],
      [ours, others],
    ]) {
      const app = Fastify();
      for (const step of steps) await step(app);
      const headers = { origin: 'http://a.example', 'access-control-request-method': 'POST' };
      const ask = (method) => app.inject({ method, url: '/double', headers });
      expect((await ask('OPTIONS')).headers['access-control-allow-origin']).to.equal('*');
      expect([(await ask('GET')).body, (await ask('PUT')).statusCode]).to.deep.equal([
        'a page',
        405,
      ]);
      expect(await post(app, '/double')).to.equal(4);
    }
  });

  it('refuses a route whose parameter a field misspells', () => {
    const spec = { required: { slgu: integer() } };
    expect(() => route('GET /:slug', spec, () => 1)).to.throw(SpecError, 'slgu');
  });
});
