import { expect } from 'chai';
import express from 'express';
import * as s from 'safe-input';
import { Engine } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { route } from 'safe-input/fastify';
import * as forFetch from 'safe-input/fetch';
import * as forNode from 'safe-input/node';
import { ENGINE_SERVERS, listen, listenWithFastify } from '../support/servers.ts';

const services = { secrets: new Map([['a,é', 'key']]) };
const PATH = '/hooks/:tenant';

function hook() {
  const seen = [];
  const spec = {
    route: `POST ${PATH}`,
    required: { tenant: s.text() },
    verify(_raw, request) {
      seen.push(request);
      const { params, headers } = request;
      if (params.tenant === 'down') throw new Error('The store is down');
      return request.services.secrets.get(params.tenant) === headers['x-key'];
    },
    execute: () => 'done',
  };
  return { spec, seen };
}

/** As a router of the user's would call `readInput`. */
const reading = (read) => (spec) =>
  listen(async (request, response) => {
    const path = { tenant: decodeURIComponent(request.url.split('/')[2]) };
    const input = read(request, spec, { path, services });
    response
      .writeHead(
        await input.then(
          () => 200,
          ({ status = 500 }) => status,
        ),
      )
      .end();
  });

const inExpress =
  (...handler) =>
  (spec) =>
    listen(
      express()
        .set('env', 'test')
        .post(PATH, handle(spec, ...handler, { services })),
    );
const inFastify =
  (...handler) =>
  (spec) =>
    listenWithFastify((app) => app.register(route(spec.route, spec, ...handler, { services })));

const WAYS = {
  ...Object.fromEntries(
    Object.entries(ENGINE_SERVERS).map(([name, start]) => [
      name,
      (spec) => start(new Engine({ endpoints: { spec }, services, onError: () => 0 })),
    ]),
  ),
  'Node, readInput()': reading(forNode.readInput),
  'Fetch, readInput()': reading(({ url, headers }, ...others) =>
    forFetch.readInput(
      new Request(`http://localhost${url}`, { method: 'POST', headers }),
      ...others,
    ),
  ),
  'Express, with execute': inExpress(),
  'Express, with a handler': inExpress((_input, _request, response) => response.end()),
  'Fastify, with execute': inFastify(),
  'Fastify, with a handler': inFastify(() => 'done'),
};

describe('verify', () => {
  for (const [name, start] of Object.entries(WAYS)) {
    it(`finds a tenant's secret under ${name}, and its exception is a 500`, async () => {
      const { spec, seen } = hook();
      const app = await start(spec);
      const statuses = [];
      for (const tenant of ['a%2C%C3%A9', 'other', 'down']) {
        const reply = await app.send(`POST /hooks/${tenant}`, { headers: { 'x-key': 'key' } });
        statuses.push(reply.status);
      }
      await app.close();
      expect(statuses).to.deep.equal([200, 401, 500]);
      expect(seen[0].params).to.deep.equal({ tenant: 'a,é' });
      expect(seen[0].services).to.equal(services);
    });
  }

  it('is given a wildcard as text, no absent parameter, and an empty map if there is no path', async () => {
    const given = [];
    const spec = { required: {}, verify: (_raw, { params }) => given.push(params) > 0 };
    const request = () => new Request('http://localhost/', { method: 'POST' });
    await forFetch.readInput(request(), spec, { path: { rest: ['a', 'b'], id: undefined } });
    await forFetch.readInput(request(), spec);
    expect(given).to.deep.equal([{ rest: 'a/b' }, {}]);
  });

  it('is not asked about a path that cannot be decoded', async () => {
    const { spec, seen } = hook();
    const serve = forFetch.handler(new Engine({ endpoints: { spec }, services }));
    const reply = await serve(new Request('http://localhost/hooks/%E9', { method: 'POST' }));
    expect([reply.status, seen]).to.deep.equal([400, []]);
  });
});
