import { expect } from 'chai';
import express from 'express';
import * as s from 'safe-input';
import { AccessError, formFlow, json } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { route } from 'safe-input/fastify';
import { de } from 'safe-input/locales';
import { FORM, JSON_TYPE } from '../support/requests.ts';
import { listen, listenWithFastify } from '../support/servers.ts';

const caught = (error) => ({
  caught: error.name,
  code: error.code,
  message: error.issues?.[0].message,
  hasStack: /\n +at /.test(error.stack),
});

/** Each serves one route in an app that has an error handler of its own. */
const APPS = {
  Express: (spec, hasHandler, options) => {
    const handler = hasHandler ? [(input, _request, response) => response.json(input)] : [];
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- Express counts the parameters
    const onError = (error, _request, response, _next) => response.status(418).json(caught(error));
    return listen(
      express()
        .post('/', handle(spec, ...handler, options))
        .use(onError),
    );
  },
  Fastify: (spec, hasHandler, options) =>
    listenWithFastify((app) => {
      app.register(route('POST /', spec, ...(hasHandler ? [(input) => input] : []), options));
      app.setErrorHandler((error, _request, reply) => reply.code(418).send(caught(error)));
    }),
};

const COUNT = { required: { n: s.integer() }, limits: { bytes: 50 }, execute: (input) => input };
const asJson = (body, headers) => ({ type: JSON_TYPE, body, headers });

const BAD_INPUT = {
  invalid: asJson('{"n":"x"}'),
  parse: asJson('{'),
  limit: asJson(' '.repeat(51)),
  unsupported: { type: 'no type at all', body: '1' },
};

for (const [name, start] of Object.entries(APPS)) {
  async function repliesOf(spec, hasHandler, options, ...requests) {
    const app = await start(spec, hasHandler, options);
    return Promise.all(requests.map((request) => app.send('POST /', request))).finally(app.close);
  }

  for (const hasHandler of [true, false]) {
    describe(`${name}, with ${hasHandler ? 'a handler' : 'execute'} and passErrors`, () => {
      const passing = { passErrors: true };

      it("gives every kind of bad input to the app's error handler", async () => {
        const replies = await repliesOf(COUNT, hasHandler, passing, ...Object.values(BAD_INPUT));
        expect(
          replies.map(({ status, body }) => [status, body.caught, body.code, body.hasStack]),
        ).to.deep.equal(Object.keys(BAD_INPUT).map((code) => [418, 'InputError', code, true]));
      });

      it('answers good input as before', async () => {
        const [{ body }] = await repliesOf(COUNT, hasHandler, passing, asJson('{"n":1}'));
        expect(body).to.deep.equal({ n: 1 });
      });

      it("passes the error in the request's language, past any responder", async () => {
        const spec = { ...COUNT, respond: json({ errorFields: { ours: true } }) };
        const request = asJson('{}', { 'accept-language': 'de' });
        const [reply] = await repliesOf(
          spec,
          hasHandler,
          { ...passing, languages: { de } },
          request,
        );
        expect(reply.body.message).to.equal('Diese Angabe ist erforderlich');
        expect(reply.headers).to.include({ 'content-language': 'de' });
      });

      it('is off unless it is asked for', async () => {
        const replies = await repliesOf(COUNT, hasHandler, {}, ...Object.values(BAD_INPUT));
        expect(replies.map(({ status }) => status)).to.deep.equal([422, 400, 413, 415]);
      });
    });
  }

  describe(`${name}, with a handler beside the spec's responder`, () => {
    it('has the responder word every kind of bad input, and nothing else', async () => {
      const respond = json({
        status: 201,
        successFields: { ok: true },
        errorFields: { ok: false },
      });
      const requests = [...Object.values(BAD_INPUT), asJson('{"n":1}')];
      const replies = await repliesOf({ ...COUNT, respond }, true, {}, ...requests);
      expect(replies.map(({ status, body }) => [status, body.ok])).to.deep.equal([
        ...[422, 400, 413, 415].map((status) => [status, false]),
        [200, undefined],
      ]);
    });

    it('draws a form again with what was typed', async () => {
      const respond = formFlow({
        view: ({ values, errors }) => `${values.n}: ${errors.n}`,
        redirect: '/',
      });
      const [{ status, body }] = await repliesOf(
        { ...COUNT, respond },
        true,
        {},
        { type: FORM, body: 'n=x' },
      );
      expect([status, body.slice(0, 10)]).to.deep.equal([422, 'x: must be']);
    });

    it('is told all that the caller hook knows', async () => {
      const required = { ip: s.text().from('ip'), who: s.text().from('user') };
      const caller = async () => ({ ip: '192.0.2.9', user: 'zoe' });
      const [{ body }] = await repliesOf({ required }, true, { caller }, asJson('{}'));
      expect(body).to.deep.equal({ ip: '192.0.2.9', who: 'zoe' });
    });

    it('leaves any other exception to the app', async () => {
      const fail = (error) => () => Promise.reject(error);
      const { left } = s.ParsedInput.from({}).tryValidate(COUNT);
      for (const [spec, options, wanted] of [
        [{ required: { n: s.integer().lookup(fail(new AccessError(403))) } }, {}, 'AccessError'],
        [{ required: { m: s.text() }, respond: fail(new RangeError('late')) }, {}, 'RangeError'],
        [COUNT, { caller: fail(left) }, 'InputError'],
      ]) {
        const [{ status, body }] = await repliesOf(spec, true, options, asJson('{"n":1}'));
        expect([status, body.caught]).to.deep.equal([418, wanted]);
      }
      const failing = { required: { n: s.integer().lookup(fail(new Error('down'))) } };
      const [{ headers }] = await repliesOf(
        failing,
        true,
        { languages: { de } },
        asJson('{"n":1}'),
      );
      expect(headers).not.to.have.property('content-language');
    });
  });
}

describe('passErrors', () => {
  it('must be a boolean', () => {
    expect(() => handle(COUNT, { passErrors: 'yes' })).to.throw(s.SpecError, 'passErrors');
  });
});

describe('a route whose files come from a parser of its own', () => {
  it('can look into them', async () => {
    const parse = ({ bytes }) => ({ photo: new File([bytes], 'a') });
    const spec = {
      parsers: [{ mediaTypes: ['text/plain'], textual: true, parse }],
      required: { photo: s.file({ types: ['image/gif'], sniff: true }) },
      execute: ({ photo }) => ({ type: photo.type }),
    };
    const handler = (input, _request, response) => response.json(spec.execute(input));
    const app = await listen(express().post('/a', handle(spec)).post('/b', handle(spec, handler)));
    const sent = ['/a', '/b'].map((path) =>
      app.send(`POST ${path}`, { type: 'text/plain', body: 'GIF89a' }),
    );
    for (const { body } of await Promise.all(sent).finally(app.close)) {
      expect(body).to.deep.equal({ type: 'image/gif' });
    }
  });
});
