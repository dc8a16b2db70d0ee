import { expect } from 'chai';
import Fastify from 'fastify';
import { endpoint, integer, ip } from 'safe-input';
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
});
