// Each cell of the README's comparison.
import { expect } from 'chai';
import express from 'express';
import * as s from 'safe-input';
import { handle } from 'safe-input/express';
import { z } from 'zod';
import { FORM, JSON_TYPE, MULTIPART, parts } from '../support/requests.ts';
import { listen, listenWithFastify } from '../support/servers.ts';

const shown = (data) =>
  Object.entries(data)
    .flatMap(([key, value]) => (value === null ? [] : `${key}=${value}`))
    .join(' ');

const STACKS = {
  ours() {
    const spec = { required: { n: s.integer() }, optional: { role: s.text(), id: s.bigInteger() } };
    return listen(
      express().post(
        '/',
        handle(spec, (input, _, response) => response.send(shown(input))),
      ),
    );
  },
  zod() {
    const schema = z.object({
      n: z.int(),
      role: z.string().optional(),
      id: z.coerce.bigint().optional(),
    });
    return listen(
      express().post('/', express.json(), (request, response) => {
        const { data, error } = schema.safeParse(request.body);
        if (error) response.status(422).json({ errors: error.issues });
        else response.send(shown(data));
      }),
    );
  },
  fastify() {
    const properties = {
      n: { type: 'integer' },
      role: { type: 'string' },
      id: { type: 'integer' },
    };
    const schema = { body: { type: 'object', required: ['n'], properties } };
    return listenWithFastify((app) =>
      app
        .setErrorHandler((error, _, reply) =>
          reply.code(error.statusCode).send({ errors: error.validation ?? [error] }),
        )
        .post('/', { schema }, ({ body }) => shown(body)),
    );
  },
};

/** A request, and each stack's values, or its status and number of issues. */
const ROWS = {
  'a repeated key': [
    JSON_TYPE,
    '{"n":1,"role":"user","role":"admin"}',
    '400 ×1',
    'n=1 role=admin',
    'n=1 role=admin',
  ],
  'a 64-bit id': [
    JSON_TYPE,
    '{"n":1,"id":9007199254740993}',
    'n=1 id=9007199254740993',
    'n=1 id=9007199254740992',
    'n=1 id=9007199254740992',
  ],
  'a misspelt key': [JSON_TYPE, '{"n":1,"rolle":"a"}', '422 ×1', 'n=1', 'n=1 rolle=a'],
  null: [JSON_TYPE, '{"n":null}', '422 ×1', '422 ×1', 'n=0'],
  'several invalid fields': [JSON_TYPE, '{"n":"x","role":{}}', '422 ×2', '422 ×2', '400 ×1'],
  'a form': [FORM, 'n=1', 'n=1', '422 ×1', '415 ×1'],
  multipart: [MULTIPART, parts(['name=n', '1']), 'n=1', '422 ×1', '415 ×1'],
};

describe("the README's comparison", () => {
  let apps;
  before(async () => {
    apps = await Promise.all(Object.values(STACKS).map((start) => start()));
  });
  after(() => Promise.all(apps.map((app) => app.close())));

  for (const [row, [type, body, ...wanted]] of Object.entries(ROWS)) {
    it(`is true of ${row}`, async () => {
      const replies = await Promise.all(apps.map((app) => app.send('POST /', { type, body })));
      const got = replies.map(({ status, body }) =>
        status === 200 ? body : `${status} ×${body.errors.length}`,
      );
      expect(got).to.deep.equal(wanted);
    });
  }

  it('is true of tuples, intersections and JSON Schemas', async () => {
    const pair = {
      type: 'array',
      items: [{ type: 'integer' }, { type: 'string' }],
      minItems: 2,
      maxItems: 2,
    };
    const app = await listenWithFastify((fastify) =>
      fastify.post('/', { schema: { body: { allOf: [pair] } } }, () => 'ok'),
    );
    const replies = await Promise.all(
      ['[1,"a"]', '["a",1]'].map((body) => app.send('POST /', { type: JSON_TYPE, body })),
    ).finally(app.close);
    expect(replies.map(({ status }) => status)).to.deep.equal([200, 400]);
    expect(z.intersection(z.tuple([z.int()]), z.array(z.number())).parse([1])).to.deep.equal([1]);
    expect(z.fromJSONSchema({ type: 'integer' }).safeParse('a').success).to.equal(false);
    expect(Object.keys(s).filter((name) => /tuple|intersect|schema/i.test(name))).to.deep.equal([]);
  });
});
