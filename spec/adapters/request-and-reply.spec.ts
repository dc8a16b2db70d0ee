import { expect } from 'chai';
import express from 'express';
import * as s from 'safe-input';
import { Engine, formFlow, json, mapError } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { route } from 'safe-input/fastify';
import { FORM } from '../support/requests.ts';
import { ENGINE_SERVERS, listen, listenWithFastify } from '../support/servers.ts';

class Busy extends Error {}

const marking = (call, next) => {
  const { method, url, headers, setHeader } = call.http;
  setHeader('X-Seen', `${method} ${url} ${headers['x-id']} ${call.ip} ${call.context?.tenant}`);
  setHeader('set-cookie', 'seen=1');
  return next();
};

for (const [name, serve] of Object.entries(ENGINE_SERVERS)) {
  describe(`the request and the reply in ${name}`, () => {
    const told = [];
    const endpoints = {
      put: {
        route: 'PUT /',
        required: { n: s.integer() },
        returns: s.object({ required: { n: s.integer() } }),
        execute({ n }) {
          if (n === 429) throw new Busy();
          if (n === 500) throw new Error('bug');
          return { n, sid: 'a b;c', isNew: n === 1 };
        },
        respond: json({
          status: (_, { result }) => (result.isNew ? 201 : 200),
          statuses: [200, 201],
          headers: ({ n }, { http }) => ({ Location: `/größe/${n}/表?by=${http.method}` }),
          cookies: (_, { result }) => ({ sid: { value: result.sid, maxAge: 60 }, old: null }),
        }),
      },
      form: {
        route: 'POST /form',
        required: { n: s.integer() },
        execute: () => 0,
        respond: formFlow({ view: (_, { http }) => `${http.method} ${http.url}`, redirect: '/' }),
      },
    };
    let app;
    before(async () => {
      const errors = [
        mapError(Busy, 429, 'Slow down', { headers: () => ({ 'Retry-After': '7' }) }),
      ];
      const onError = (_, about) => told.push([JSON.stringify(about), about.http.headers['x-id']]);
      const caller = () => ({ ip: '1.2.3.4', context: { tenant: 'acme' } });
      app = await serve(new Engine({ endpoints, advices: [marking], errors, onError }), { caller });
    });
    after(() => app.close());
    const put = (body, type = FORM) => app.send('PUT /?', { type, body, headers: { 'x-id': '7' } });

    it('takes its status, headers and cookies from the whole result', async () => {
      const { status, headers, body } = await put('n=1');
      expect([status, body, (await put('n=2')).status]).to.deep.equal([201, { n: 1 }, 200]);
      expect(headers.location).to.equal('/gr%C3%B6%C3%9Fe/1/%E8%A1%A8?by=PUT');
      expect(headers['set-cookie']).to.deep.equal([
        'seen=1',
        'sid=a%20b%3Bc; Max-Age=60; Path=/; HttpOnly; SameSite=Lax',
        'old=; Max-Age=0; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT; HttpOnly; SameSite=Lax',
      ]);
    });

    it("has an advice's headers on every error", async () => {
      const replies = [
        await put('{', 'application/json'),
        await put('n=x'),
        await put('n=429'),
        await put('n=500'),
      ];
      expect(replies.map(({ status }) => status)).to.deep.equal([400, 422, 429, 500]);
      for (const { headers } of replies) {
        expect(headers['x-seen']).to.match(/^PUT \/\?? 7 1.2.3.4 acme$/);
        expect(headers['set-cookie']).to.deep.equal(['seen=1']);
      }
      expect(replies[2].headers['retry-after']).to.equal('7');
      expect(told).to.deep.equal([['{"endpoint":"put"}', '7']]);
    });

    it("is given to a form's view", async () => {
      const pages = [await app.send('GET /form?a'), await app.send('POST /form')];
      expect(pages.map(({ body }) => body)).to.deep.equal(['GET /form?a', 'POST /form']);
    });
  });
}

describe('a single route', () => {
  it("has an advice's headers on the framework's own 500", async () => {
    const spec = { advices: [marking], execute: () => Promise.reject(new Error('bug')) };
    const apps = [
      await listen(express().set('env', 'test').get('/', handle(spec))),
      await listenWithFastify((app) => app.register(route('GET /', spec))),
    ];
    for (const app of apps) {
      const { status, headers } = await app.send('GET /').finally(app.close);
      expect([status, headers['x-seen']]).to.deep.equal([
        500,
        'GET / undefined 127.0.0.1 undefined',
      ]);
    }
  });

  it("of Fastify puts what a handler returns through `returns`, unless that is an error's body", async () => {
    const spec = {
      required: { id: s.bigInteger() },
      returns: s.object({ required: { id: s.bigInteger() } }),
    };
    const handler = async ({ id }, _request, reply) =>
      id > 0n ? { id, hash: 'x' } : reply.code(404) && { error: 'none' };
    const app = await listenWithFastify((own) => own.register(route('GET /:id', spec, handler)));
    const replies = [await app.send('GET /1'), await app.send('GET /0').finally(app.close)];
    expect(replies.map(({ body }) => body)).to.deep.equal([{ id: '1' }, { error: 'none' }]);
  });
});
