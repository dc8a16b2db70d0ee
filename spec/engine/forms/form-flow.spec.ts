import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import express from 'express';
import fc from 'fast-check';
import * as s from 'safe-input';
import {
  AccessError,
  defineApp,
  formFlow,
  mapError,
  transaction,
  view as viewOf,
} from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { mount, route } from 'safe-input/fastify';
import { de } from 'safe-input/locales';
import { openApi } from 'safe-input/openapi';
import { checkEngine } from 'safe-input/testing';
import { inMemory } from '../../support/engines.ts';
import { FORM } from '../../support/requests.ts';
import { listen, listenWithFastify } from '../../support/servers.ts';

class Foreign extends Error {}
class Taken extends Error {}

const app = defineApp();
const TOO_LONG = { title: 'x'.repeat(300) };
const view = ({ values, errors, message, data }) =>
  JSON.stringify({ values, errors, message, data });
const error = ({ status }) => `page for ${status}`;

/** The note 1 is Ann's. `send` gives the status, and what the view was given if it has drawn. */
function site(flow, spec = {}, options = {}) {
  const own = app.group({
    advices: [app.authorize()],
    required: { id: s.integer() },
    errors: [mapError(Foreign, 404, 'No such note'), mapError(Taken, 409, 'Taken')],
    provide({ id }, { user }) {
      if (id !== 1 || user !== 'ann') throw new Foreign();
      return { owner: user };
    },
  });
  const edit = own.endpoint({
    route: 'POST /:id',
    limits: { bytes: 200 },
    required: { title: s.line({ min: 2 }) },
    execute: () => 1,
    respond: formFlow({ view, redirect: '/', ...flow }),
    ...spec,
  });
  const caller = ({ headers }) => ({ user: headers.get('user') });
  const served = inMemory({ endpoints: { edit }, ...options }, { caller });
  async function send(route, form, user = 'ann') {
    const { status, headers, body } = await served.send(route, form, { user });
    const isForm = /html/.test(headers['content-type']) && body.startsWith('{');
    return isForm ? { status, ...JSON.parse(body) } : { status, body };
  }
  return { ...served, send };
}

describe('an edit form, after a body that could not be read', () => {
  const initial = () => ({ title: 'Stored' });

  it('is drawn with the stored values, and the message', async () => {
    for (const [form, status] of [
      [TOO_LONG, 413],
      ['title[=1', 400],
      [undefined, 422],
    ]) {
      const page = await site({ initial }).send('POST /1', form);
      expect(page).to.deep.include({ status, values: { title: 'Stored' } });
      expect(page.message).to.be.a('string');
    }
  });

  it('keeps what was typed, if only the query could not be read', async () => {
    const spec = { optional: { from: s.line().from('query') } };
    const page = await site({ initial }, spec).send('POST /1?from=%FF', { title: 'Typed' });
    expect(page).to.deep.include({ status: 400, values: { title: 'Typed' } });
  });

  it('is not drawn for a caller who is refused', async () => {
    const { send } = site({ initial, error });
    expect(await send('POST /1', TOO_LONG, '')).to.deep.equal({
      status: 401,
      body: 'page for 401',
    });
    expect(await send('POST /1', TOO_LONG, 'bob')).to.deep.equal({
      status: 404,
      body: 'page for 404',
    });
  });

  it("is not drawn if a framework has refused the request before the app's hooks", async () => {
    const edit = {
      route: 'POST /',
      optional: { title: s.line() },
      execute: () => 1,
      respond: formFlow({ view, redirect: '/', initial, error }),
    };
    const server = await listenWithFastify((fastify) => fastify.register(route('POST /', edit)));
    const { status, body } = await server
      .send('POST /', { type: 'a', body: 'a' })
      .finally(server.close);
    expect([status, body]).to.deep.equal([415, 'page for 415']);
  });

  it('is not drawn, nor anything called for it, if the request has not passed verify', async () => {
    const { send } = site(
      { initial: expect.fail, load: expect.fail, error },
      { verify: () => false },
    );
    expect((await send('POST /1', { title: 'Tea' })).body).to.equal('page for 401');
    expect((await send('POST /1', TOO_LONG)).body).to.equal('page for 413');
  });

  it('is not drawn beside a handler of your own, which takes any query', async () => {
    const respond = formFlow({ view, redirect: '/', initial: expect.fail, error });
    const spec = { required: { title: s.line() }, limits: { bytes: 20 }, respond };
    const server = await listen(
      express().post(
        '/',
        handle(spec, (_, __, reply) => reply.end('done')),
      ),
    );
    const post = async (title) =>
      (await server.send('POST /?utm=a', { type: FORM, body: `title=${title}` })).body;
    const bodies = [await post('Tea'), await post(TOO_LONG.title)];
    await server.close();
    expect(bodies).to.deep.equal(['done', 'page for 413']);
  });

  it('is not drawn blank if the caller hook fails', async () => {
    const { engine } = site({ initial, error });
    const caller = () => Promise.reject(new Error());
    const server = await listenWithFastify((fastify) =>
      fastify.register(mount(engine, { caller })),
    );
    expect((await server.send('POST /1').finally(server.close)).body).to.equal('page for 500');
  });
});

describe("a responder's own show", () => {
  it('is given no secret of what initial gave', async () => {
    const show = (values, about) => ({
      status: 200,
      headers: {},
      body: JSON.stringify([values, about.result]),
    });
    const respond = Object.assign(() => expect.fail(), {
      show,
      initial: () => ({ title: 'Tea', pin: '1' }),
    });
    const { body } = await site({}, { respond, optional: { pin: s.text().secret() } }).send(
      'GET /1',
    );
    expect(JSON.parse(body)).to.deep.equal([{ title: ['Tea'] }, { title: ['Tea'] }]);
  });
});

describe("a form's query", () => {
  it('may have undeclared keys, unless the spec or the engine sets "unknown"', async () => {
    const statusWith = async (spec, options) =>
      (await site({}, spec, options).send('POST /1?utm_source=a&b[=%FF', { title: 'Tea' })).status;
    expect(await statusWith()).to.equal(303);
    expect(await statusWith({ unknown: { body: 'reject' } })).to.equal(303);
    expect(await statusWith({ unknown: 'reject' })).to.equal(400);
    expect(await statusWith({}, { defaults: { unknown: { query: 'reject' } } })).to.equal(400);
    expect((await site().send('POST /1', { title: 'Tea', more: '' })).status).to.equal(422);
  });

  it('has its issue in the message, however many inputs have one', async () => {
    const required = Object.fromEntries([...'abcdefg'].map((name) => [name, s.integer()]));
    for (const languages of [undefined, { de }]) {
      const { serve } = site({}, { required, unknown: 'reject' }, { languages });
      const headers = { user: 'ann', 'accept-language': 'de' };
      const reply = await serve(
        new Request('http://a/1?utm_source=a', { method: 'POST', headers }),
      );
      expect((await reply.json()).message).to.include('utm_source');
    }
  });
});

describe("a form's load", () => {
  const load = ({ id }, { services }) => Promise.resolve([id, services.owner]);
  const data = [1, 'ann'];

  it('gives the view its data, for the GET and beside what was typed', async () => {
    const { send } = site({ load, initial: () => ({ title: 'Stored' }) });
    expect(await send('GET /1')).to.deep.include({ data, values: { title: 'Stored' } });
    expect(await send('POST /1', { title: 'x' })).to.deep.include({
      status: 422,
      data,
      values: { title: 'x' },
    });
    expect(await send('POST /1', TOO_LONG)).to.deep.include({ status: 413, data });
  });

  it('does not run after a success', async () => {
    expect((await site({ load: expect.fail }).send('POST /1', { title: 'Tea' })).status).to.equal(
      303,
    );
  });

  it('runs inside the advices, and not in the transaction that has failed', async () => {
    let count = 0;
    const advices = [transaction('tx', (work) => work(++count))];
    const execute = () => Promise.reject(new Taken());
    const { send } = site({ load: (_, { services }) => services.tx }, { advices, execute });
    expect(await send('POST /1', { title: 'Tea' })).to.include({
      status: 409,
      message: 'Taken',
      data: 2,
    });
  });

  it('is never run, nor its form shown, for a caller who is refused', async () => {
    const refused = { execute: () => Promise.reject(new AccessError(403)) };
    const { send, reported } = site({ load: expect.fail, error }, refused);
    const bodies = [];
    for (const user of ['', 'bob']) {
      bodies.push((await send('GET /1', undefined, user)).body);
      bodies.push((await send('POST /1', { title: 'x' }, user)).body);
    }
    bodies.push((await send('POST /1', { title: 'Tea' })).body);
    expect(bodies).to.deep.equal([401, 401, 404, 404, 403].map((status) => error({ status })));
    expect(reported).to.deep.equal([]);
  });

  it('gives way to the error of a field that it needs', async () => {
    const required = {
      title: s.line({ min: 2 }),
      page: s
        .integer()
        .from('query')
        .lookup(() => null, { status: 404 }),
    };
    const { send } = site({ load }, { required });
    expect((await send('POST /1?page=1', { title: 'x' })).body).to.include({ status: 404 });
    expect((await send('POST /1?page=%FF', { title: 'Tea' })).body).to.include({ status: 400 });
  });

  it('does not count as a run of execute in a check', async () => {
    const execute = () => Promise.reject(new Taken());
    const { engine } = site({ load }, { execute });
    const arbitraries = { id: fc.constant(1) };
    const { edit } = await checkEngine(engine, {
      user: 'ann',
      arbitraries,
      runs: 4,
      seed: 1,
      excused: ['edit'],
    });
    expect(edit.returned).to.equal(0);
  });

  it('is described in OpenAPI with what its GET needs', () => {
    const respond = formFlow({ view, redirect: '/', load });
    const required = { page: s.integer().from('query') };
    const it = app.endpoint({
      route: 'POST /',
      advices: [app.authorize()],
      required,
      execute: () => 1,
      respond,
    });
    const { get } = openApi({ endpoints: { it } }, { title: '', version: '' }).paths['/'];
    expect([get.parameters.length, get.security.length]).to.deep.equal([1, 1]);
  });

  it('is an error, and no blank form, if an advice drops its result', async () => {
    const advices = [(_call, next) => next().then(() => ({}))];
    expect((await site({ load }, { advices }).send('GET /1')).status).to.equal(500);
  });

  it('releases a stream that the outermost advice gives in place of its result', async () => {
    let released = 0;
    const stream = () => new ReadableStream({ cancel: () => void released++ });
    const advices = [(call, next) => (call.showsForm ? stream() : next())];
    const { send } = site({ load }, {}, { advices });
    expect((await send('GET /1')).status).to.equal(500);
    expect((await send('POST /1', { title: 'x' })).status).to.equal(500);
    await setImmediate();
    expect(released).to.equal(2);
  });

  it('cannot stand beside a handler of your own', () => {
    const spec = { required: {}, respond: formFlow({ view, redirect: '/', load }) };
    expect(() => handle(spec, () => 1)).to.throw(s.SpecError, '"load"');
  });
});

describe("a form's error page", () => {
  it('is told the language, as any view is', async () => {
    const say = (_, { language }) => language;
    const plain = { route: 'GET /', execute: () => 1, respond: viewOf(say) };
    const silent = { route: 'GET /silent', execute: () => 1, respond: viewOf(String) };
    const own = inMemory({ endpoints: { plain, silent }, languages: { de } });
    const headers = { 'accept-language': 'de' };
    const { serve } = site({ error: say }, {}, { languages: { de } });
    expect(await (await serve(new Request('http://a/1', { headers }))).text()).to.equal('de');
    const page = await own.send('GET /', undefined, headers);
    expect([page.body, page.headers.vary]).to.deep.equal(['de', 'Accept-Language']);
    expect((await own.send('GET /silent', undefined, headers)).headers).to.not.have.property(
      'vary',
    );
    expect((await inMemory({ endpoints: { plain } }).send('GET /')).body).to.equal('en');
  });

  it('stands in place of the problem document, also in OpenAPI', async () => {
    const headers = { 'cache-control': 'no-store' };
    const { serve, engine } = site({ error, headers });
    const reply = await serve(new Request('http://a/1'));
    expect([reply.status, await reply.text()]).to.deep.equal([401, 'page for 401']);
    expect(Object.fromEntries(reply.headers))
      .to.include(headers)
      .and.have.property('www-authenticate');
    const { responses } = openApi(engine, { title: '', version: '' }).paths['/{id}'].get;
    expect(responses.default.content).to.have.keys('text/html');
  });

  it('does not take the place of what was typed', async () => {
    const page = await site({ error }).send('POST /1', { title: 'Typed' }, '');
    expect(page).to.deep.include({ status: 401, values: { title: 'Typed' } });
  });
});
