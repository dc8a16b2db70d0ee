import { expect } from 'chai';
import * as s from 'safe-input';
import { authorize, commandLog, defineApp, formFlow, json, mapError } from 'safe-input/engine';
import { inMemory } from '../../support/engines.ts';
import { ENGINE_SERVERS } from '../../support/servers.ts';

const echo = { route: 'POST /echo', required: { a: s.text() }, execute: s.unseal };

class Taken extends Error {}
const taken = mapError(Taken, 409, 'has already been taken', { field: 'user.email' });
const throwing = (error) => () => Promise.reject(error);

describe("an engine's defaults", () => {
  const defaults = {
    unknown: 'ignore',
    limits: { bytes: 9 },
    respond: json({ status: 202 }),
    parsers: [s.formParser()],
  };

  it('hold for each endpoint that has no setting of its own', async () => {
    const own = { ...echo, route: 'POST /own', unknown: 'reject', limits: { depth: 3 } };
    const { send } = inMemory({ endpoints: { echo, own }, defaults });
    expect(await send('POST /echo', 'a=1&b=2')).to.deep.include({ status: 202, body: { a: '1' } });
    expect(
      (await send('POST /echo', 'a=1', { 'content-type': 'application/json' })).status,
    ).to.equal(415);
    expect((await send('POST /own', 'a=1&b=2')).status).to.equal(422);
    expect((await send('POST /own', 'a=123456789')).status).to.equal(413);
  });

  it('leave a class its getters and private members', async () => {
    class Signed {
      #key = 'k';
      route = 'POST /';
      uploads = new Map();
      returns = ['its own'];
      get required() {
        return echo.required;
      }
      verify(_, { headers }) {
        return headers.key === this.#key;
      }
      execute() {
        return this.#key;
      }
    }
    const { send } = inMemory({ endpoints: { signed: new Signed() }, defaults });
    expect((await send('POST /', 'a=1', { key: 'k' })).body).to.equal('k');
  });
});

describe('errorBody', () => {
  const errorBody = ({ status, errors }) => ({ failed: status, at: errors?.[0].pointer });
  const endpoints = {
    echo,
    mine: { route: 'GET /mine', advices: [authorize()], execute() {} },
    taken: { route: 'GET /taken', execute: throwing(new Taken()) },
    crash: { route: 'GET /crash', execute: throwing(new Error('hunter2')) },
  };

  for (const [name, start] of Object.entries(ENGINE_SERVERS)) {
    it(`gives every error its body in ${name}`, async () => {
      const app = await start(inMemory({ endpoints, errorBody, errors: [taken] }).engine);
      const routes = ['POST /echo', 'GET /mine', 'GET /taken', 'GET /crash', 'PUT /echo'];
      const replies = await Promise.all(routes.map((route) => app.send(route))).finally(app.close);
      expect(replies.map(({ body }) => body)).to.deep.equal([
        { failed: 422, at: '#/a' },
        { failed: 401 },
        { failed: 409, at: '#/user/email' },
        { failed: 500 },
        { failed: 405 },
      ]);
      expect(replies[1].headers).to.include({
        'www-authenticate': 'Bearer',
        'content-type': 'application/json',
      });
      expect(replies[4].headers.allow).to.equal('POST');
    });
  }

  it("words the router's 404, and is itself guarded", async () => {
    expect((await inMemory({ endpoints, errorBody }).send('GET /nope')).body).to.deep.equal({
      failed: 404,
    });
    const { send, reported } = inMemory({ endpoints, errorBody: ({ nothing }) => nothing.here });
    expect((await send('GET /nope')).status).to.equal(500);
    expect(reported[0]).to.be.instanceOf(TypeError);
  });
});

describe('an engine over HTTP', () => {
  it('serves under a prefix, which no dot segment or longer name gets past', async () => {
    const { send } = inMemory(
      { endpoints: { echo, root: { route: 'GET /', execute: () => 1 } } },
      { prefix: '/api/' },
    );
    const routes = [
      'POST /api/echo',
      'GET /api',
      'POST /echo',
      'POST /apiecho',
      'POST /api/../echo',
    ];
    const replies = await Promise.all(routes.map((route) => send(route)));
    expect(replies.map(({ status }) => status)).to.deep.equal([422, 200, 404, 404, 404]);
  });

  it("answers with a lookup's own status, once the input is valid", async () => {
    const required = {
      id: s.integer().lookup(() => null, { status: 404 }),
      team: s.text().lookup(() => null),
    };
    const { send } = inMemory({
      endpoints: { move: { route: 'PUT /:id', required, execute() {} } },
    });
    expect((await send('PUT /7', 'team=a')).body).to.include({ status: 404, title: 'Not Found' });
    expect((await send('PUT /x', 'team=a')).status).to.equal(422);
  });

  it("takes a 401's challenge from the scheme", async () => {
    const basic = { scheme: { type: 'http', scheme: 'basic' } };
    for (const [advice, wanted] of [
      [authorize(undefined, basic), /^Basic realm=/],
      [defineApp({ ...basic, challenge: 'Token' }).authorize(), /^Token$/],
    ]) {
      const { send } = inMemory({ endpoints: { echo }, advices: [advice] });
      expect((await send('POST /echo')).headers['www-authenticate']).to.match(wanted);
    }
  });
});

describe('an edit form', () => {
  const stored = {
    title: 'Hello',
    day: new Date(2020, 0, 15),
    words: ['x', 'y'],
    theme: { name: 'dark', apiKey: 'hunter2' },
    either: { n: 2 },
    at: new Date('2024-06-01T10:20:00Z'),
    price: '4.50',
    draft: false,
    tags: ['a', 'b'],
    rows: [{ n: 1n }],
    password: 'hunter2',
    hash: 'x',
    note: null,
  };
  const commands = [];
  const edit = {
    route: 'POST /posts/:post',
    advices: [authorize(), commandLog((command) => commands.push(command))],
    required: {
      post: s.integer().lookup((id) => (id === 1 ? stored : null), { status: 404 }),
      title: s.line(),
    },
    optional: {
      price: s.decimal({ locale: 'de' }),
      at: s.dateTime({ zone: 'Europe/Berlin' }),
      day: s.date(),
      words: s.list(s.line(), { separator: ',' }),
      theme: s.embeddedJson(s.object({ required: { name: s.line() } })),
      either: s.anyOf([s.line(), s.object({ required: { n: s.integer() } })]),
      draft: s.checkbox(),
      tags: s.list(s.line()),
      note: s.line(),
      rows: s.list(s.object({ required: { n: s.bigInteger() } })),
      password: s.text().secret(),
    },
    execute: ({ title }) => (title === 'Taken' ? Promise.reject(new Taken()) : title),
    respond: formFlow({
      view: JSON.stringify,
      redirect: '/done',
      initial: ({ post }) => post,
      headers: { 'cache-control': 'no-store' },
    }),
  };
  const caller = ({ headers }) => ({ user: headers.get('user') });
  const { send } = inMemory({ endpoints: { edit }, errors: [taken] }, { caller });
  const asZoe = (route, form) => send(route, form, { user: 'zoe' });

  it('starts from the stored values of its declared inputs, less the secrets', async () => {
    const { body, headers } = await asZoe('GET /posts/1?from=list');
    expect(JSON.parse(body).lists).to.deep.equal({
      title: ['Hello'],
      price: ['4,50'],
      day: ['2020-01-15'],
      words: ['x,y'],
      theme: ['{"name":"dark"}'],
      'either[n]': ['2'],
      at: ['2024-06-01T12:20'],
      tags: ['a', 'b'],
      'rows[0][n]': ['1'],
    });
    expect([headers['cache-control'], commands]).to.deep.equal(['no-store', []]);
  });

  it('is behind the advices and the lookups', async () => {
    expect([
      (await send('GET /posts/1')).status,
      (await asZoe('GET /posts/2')).status,
    ]).to.deep.equal([401, 404]);
  });

  it('shows a mapped error at its field', async () => {
    const { status, body } = await asZoe('POST /posts/1', 'title=Taken');
    expect(status).to.equal(409);
    expect(JSON.parse(body)).to.deep.include({
      errors: { 'user[email]': 'has already been taken' },
      message: 'user.email has already been taken',
    });
  });
});
