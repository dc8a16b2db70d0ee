import { expect } from 'chai';
import express from 'express';
import { endpoint, integer, list, text, unseal } from 'safe-input';
import { Engine, authorize } from 'safe-input/engine';
import * as forExpress from 'safe-input/express';
import * as forFastify from 'safe-input/fastify';
import { handler } from 'safe-input/fetch';
import { ENGINE_SERVERS, listen, listenWithFastify } from '../support/servers.ts';

const named = (route, optional = {}) =>
  endpoint({ route, optional, execute: (input) => [route, ...Object.values(unseal(input))] });

const engine = new Engine({
  endpoints: {
    me: { ...named('GET /p/me'), advices: [authorize()] },
    person: named('GET /p/:id', { id: text() }),
    tags: named('GET /tags/:tags/:ids', { tags: list(text()), ids: list(integer()) }),
    cafe: named('GET /café'),
    escaped: named('GET /%7euser/na%c3%afve/%41'),
    files: named('GET /files/**:rest', { rest: text() }),
  },
});

const ANSWERS = {
  '/p/m%65': 401,
  '/%70/%6D%65': 401,
  '/p/x/../me': 401,
  '/p/./me': 401,
  '/p/x/%2e%2E/me': 401,
  '/p\\me': 401,
  '/p/me#x': 401,
  '/p/m%2565': ['GET /p/:id', 'm%65'],
  '/p/a%2fb': ['GET /p/:id', 'a/b'],
  '/p/a%2Cb': ['GET /p/:id', 'a,b'],
  '/tags/a%2cb,c%2Fd/1%2C2': ['GET /tags/:tags/:ids', ['a,b', 'c/d'], [1, 2]],
  '/p/...': ['GET /p/:id', '...'],
  '/caf%c3%a9': ['GET /café'],
  '/caf%C3%A9': ['GET /café'],
  '/~user/na%C3%AFve/A': ['GET /%7euser/na%c3%afve/%41'],
  '/files/a/../b/.c': ['GET /files/**:rest', 'b/.c'],
  '/files/../../x': 404,
  '/files/%2E%2e/x': 404,
};

async function answerTo(app, path) {
  const { status, body } = await app.send(`GET ${path}`);
  return status === 200 ? body : status;
}

/** Hono's server refuses some of these paths itself, so the Fetch adapter is called directly. */
function withoutServer() {
  const send = async (line) => {
    const reply = await handler(engine)(new Request(line.replace('GET ', 'http://example.test')));
    return { status: reply.status, body: await reply.json() };
  };
  return { send, close: () => undefined };
}

const servers = { ...ENGINE_SERVERS, 'Hono, handler()': withoutServer };

for (const [name, start] of Object.entries(servers)) {
  describe(`paths: ${name}`, () => {
    let app;
    before(async () => (app = await start(engine)));
    after(() => app.close());

    for (const [path, wanted] of Object.entries(ANSWERS)) {
      it(`routes ${path}`, async () => expect(await answerTo(app, path)).to.deep.equal(wanted));
    }
  });
}

describe('dot segments beside a framework', () => {
  const any = named('GET /');
  const starts = {
    Express: () =>
      listen(
        express().use('/api', forExpress.mount(engine)).get('/own/*rest', forExpress.handle(any)),
      ),
    Fastify: () =>
      listenWithFastify((app) =>
        app
          .register(forFastify.mount(engine), { prefix: '/api' })
          .register(forFastify.route('GET /own/*', any)),
      ),
  };
  for (const [name, start] of Object.entries(starts)) {
    it(`lead neither out of a prefix nor into a wildcard in ${name}`, async () => {
      const app = await start();
      const paths = ['/api/x/../p/7', '/api/../p/7', '/own/a', '/own/../a', '/own/%2e%2e/a'];
      const answers = await Promise.all(paths.map((path) => answerTo(app, path))).finally(
        app.close,
      );
      expect(answers).to.deep.equal([['GET /p/:id', '7'], 404, ['GET /'], 404, 404]);
    });
  }
});
