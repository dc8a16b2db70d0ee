// The routes of http.mjs: a request, its reply, and the same rules for the engine and for Fastify.
import * as s from 'safe-input';
import { workload } from './measure.mjs';
import { jsonSchemas } from './peers.mjs';
import { HEADERS, bytesOf, closed, open, string } from './workloads/routes.mjs';
import { specs } from './workloads/specs.mjs';

const ROLES = ['owner', 'admin', 'member'];
const ID = '3f2b8c1e-9d4a-4c6b-8e7f-0a1b2c3d4e5f';

function request(line, headers, body) {
  const lines = Object.entries({ ...headers, 'content-length': body.length }).map(
    ([name, value]) => `${name}: ${value}\r\n`,
  );
  return Buffer.concat([Buffer.from(`${line} HTTP/1.1\r\n${lines.join('')}\r\n`), body]);
}

const greet = ({ name, plan }) => ({ name, plan });

const signup = {
  target: 0.9,
  request: request(
    'POST /signup',
    { host: 'bench', 'content-type': 'application/json' },
    workload('signup.json'),
  ),
  reply: { name: 'Zoë Example', plan: 'pro' },
  endpoint: { ...specs(s).signup, route: 'POST /signup', execute: greet },
  fastify: {
    method: 'POST',
    url: '/signup',
    schema: {
      body: jsonSchemas.signup,
      response: { 200: closed({ name: string(), plan: string() }) },
    },
    handler: ({ body }) => greet(body),
  },
};

const update = {
  target: 1,
  request: request(
    `PUT /teams/42/members/${ID}?notify=false`,
    HEADERS,
    bytesOf({ name: 'Ada Example', role: 'admin', until: '2027-01-05' }),
  ),
  reply: { team: 42, id: ID, name: 'Ada Example', notify: false, key: 'k-0042' },
  endpoint: {
    route: 'PUT /teams/:team/members/:id',
    required: {
      team: s.integer({ min: 1 }),
      id: s.uuid(),
      name: s.text({ min: 1, max: 100 }).trim(),
      role: s.oneOf(ROLES),
      key: s.text().from('header:idempotency-key'),
    },
    optional: {
      notify: s.boolean().default(true).from('query'),
      note: s.text({ max: 500 }),
      until: s.date(),
    },
    execute: ({ team, id, name, notify, key }) => ({ team, id, name, notify, key }),
  },
  fastify: {
    method: 'PUT',
    url: '/teams/:team/members/:id',
    schema: {
      params: closed({ team: { type: 'integer', minimum: 1 }, id: string({ format: 'uuid' }) }),
      querystring: closed({ notify: { type: 'boolean', default: true } }, []),
      headers: open({ 'idempotency-key': string() }),
      body: closed(
        {
          name: string({ minLength: 1, maxLength: 100 }),
          role: { enum: ROLES },
          note: string({ maxLength: 500 }),
          until: string({ format: 'date' }),
        },
        ['name', 'role'],
      ),
      response: {
        200: closed({
          team: { type: 'integer' },
          id: string(),
          name: string(),
          notify: { type: 'boolean' },
          key: string(),
        }),
      },
    },
    handler: ({ params: { team, id }, body, query: { notify }, headers }) => ({
      team,
      id,
      name: body.name.trim(),
      notify,
      key: headers['idempotency-key'],
    }),
  },
};

export const ROUTES = { signup, update };
