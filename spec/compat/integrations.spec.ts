import { expect } from 'chai';
import express from 'express';
import fastify from 'fastify';
import knex from 'knex';
import { createFormControl } from 'react-hook-form';
import { ParsedInput, endpoint, integer } from 'safe-input';
import { handle } from 'safe-input/express';
import { Engine } from 'safe-input/engine';
import { checkEndpoint, checkEngine } from 'safe-input/testing';
import { FORM, JSON_TYPE, rejection } from '../support/requests.ts';
import { listen } from '../support/servers.ts';

const recipe = (name) => import(`./copies/docs/examples/integrations/${name}.ts`);

const GOOD = { email: 'zoe@example.com' };
const SUBSCRIBED = { subscribed: GOOD.email };
const NOT_AN_ADDRESS = 'must be an e-mail address, as name@domain.tld';

describe('the older peers', () => {
  it('are Express 4, whose error handler gets what a handler rejects with', async () => {
    expect(express.application).to.have.property('lazyrouter');
    const failing = handle({ required: {} }, () => Promise.reject(new Error('mine')));
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express counts the parameters
    const onError = (error, _request, response, _next) => response.status(500).send(error.message);
    const app = await listen(express().get('/', failing).use(onError));
    const { body } = await app.send('GET /').finally(app.close);
    expect(body).to.equal('mine');
  });

  it('are Fastify 4', () => {
    expect(fastify().version).to.match(/^4\./);
  });

  it('are fast-check 3', async () => {
    const execute = ({ n }) => 'x'.repeat(n);
    const error = await rejection(
      checkEndpoint(endpoint({ required: { n: integer({ max: 9 }) }, execute }), { seed: 1 }),
    );
    expect(error.data).to.deep.equal({ n: -1 });
    const engine = new Engine({
      endpoints: { repeat: { required: { n: integer({ max: 9 }) }, execute } },
    });
    const { calls } = await rejection(checkEngine(engine, { steps: 3, seed: 1 }));
    expect(calls).to.deep.equal(['await engine.run("repeat", { n: -1 }, { user });']);
  });
});

describe('the recipe for', () => {
  /** `post` gives the status and the parsed body. */
  async function expectSubscriptions(post) {
    expect((await post(JSON_TYPE, JSON.stringify(GOOD))).body).to.deep.equal(SUBSCRIBED);
    expect((await post(FORM, 'email=zoe%40example.com')).body).to.deep.equal(SUBSCRIBED);
    expect((await post('text/xml', `<a email="${GOOD.email}"/>`)).body).to.deep.equal(SUBSCRIBED);
    const { status, body } = await post(JSON_TYPE, '{"email":"zoe"}');
    expect([status, body.errors[0].detail]).to.deep.equal([422, NOT_AN_ADDRESS]);
  }

  async function expectServed(listener) {
    const app = await listen(listener);
    const post = (type, body) => app.send('POST /subscribe', { type, body });
    await expectSubscriptions(post).finally(app.close);
  }

  it('Koa works', async () => {
    await expectServed((await recipe('koa')).app.callback());
  });

  it('NestJS works', async () => {
    const { app } = await recipe('nest');
    await expectServed((await app.init()).getHttpAdapter().getInstance());
  });

  it('h3 works', async () => {
    const { app } = await recipe('h3');
    await expectSubscriptions(async (type, body) => {
      const headers = { 'content-type': type };
      const reply = await app.request('/subscribe', { method: 'POST', headers, body });
      return { status: reply.status, body: await reply.json() };
    });
  });

  it('AWS Lambda works', async () => {
    const { handler } = await recipe('lambda');
    await expectSubscriptions(async (type, text) => {
      const isBase64Encoded = type === FORM;
      const { statusCode, body } = await handler({
        rawQueryString: '',
        headers: { 'content-type': type },
        requestContext: { http: { method: 'POST', sourceIp: '127.0.0.1' } },
        body: isBase64Encoded ? btoa(text) : text,
        isBase64Encoded,
      });
      return { status: statusCode, body: JSON.parse(body) };
    });
  });

  it('a form action works', async () => {
    const { action, serverAction } = await recipe('form-action');
    const submit = (email) => {
      const body = new FormData();
      body.set('$ACTION_ID_7f', '');
      body.set('email', email);
      const request = new Request('http://localhost/?/subscribe', { method: 'POST', body });
      return Promise.all([action({ request }), serverAction(null, body)]);
    };
    expect(await submit(GOOD.email)).to.deep.equal([SUBSCRIBED, SUBSCRIBED]);
    for (const { errors } of await submit('zoe')) {
      expect(errors).to.deep.equal({ email: NOT_AN_ADDRESS });
    }
  });

  it('react-hook-form works', async () => {
    const { resolver } = await recipe('react-hook-form');
    const submit = (defaultValues) =>
      new Promise((resolve, reject) => {
        createFormControl({ resolver, defaultValues })
          .handleSubmit(resolve, resolve)()
          .catch(reject);
      });
    const blank = { ...GOOD, age: '', address: { city: '', zip: '' } };
    const none = { ...GOOD, age: null, address: null };
    expect(await submit({ ...blank, age: '30' })).to.deep.equal({ ...none, age: 30 });
    expect(await submit(blank)).to.deep.equal(none);
    expect((await submit({ ...blank, address: { city: 'Oslo', zip: '' } })).address).to.have.keys(
      'zip',
    );
    expect((await submit({ email: 'zoe' })).email.message).to.equal(NOT_AN_ADDRESS);
  });

  it('TanStack Form works', async () => {
    const { form } = await recipe('tanstack-form');
    await form.handleSubmit();
    expect(form.state.errorMap.onSubmit).to.have.keys('email');
  });

  it('tRPC works', async () => {
    const caller = (await recipe('trpc')).router.createCaller({});
    expect(await caller.subscribe(GOOD)).to.deep.equal(SUBSCRIBED);
    expect(await rejection(caller.subscribe({ email: 'zoe' }))).to.include({
      code: 'BAD_REQUEST',
      message: NOT_AN_ADDRESS,
    });
  });

  it('a query builder works', async () => {
    const { insert, subscribe } = await recipe('query-builder');
    const query = insert(knex({ client: 'pg' }), ParsedInput.from(GOOD).validate(subscribe));
    expect(query.toSQL().bindings).to.deep.equal([GOOD.email, null]);
  });
});
