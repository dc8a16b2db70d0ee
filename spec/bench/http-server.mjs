// One of the servers of http.mjs, in a process of its own.
import { createServer } from 'node:http';
import Fastify from 'fastify';
import * as safeInput from 'safe-input';
import { Engine } from 'safe-input/engine';
import { listener } from 'safe-input/node';
import { jsonSchemas } from './peers.mjs';
import { specs } from './workloads/specs.mjs';

const greet = ({ name, plan }) => ({ name, plan });

async function withFastify() {
  const app = Fastify({ ajv: { customOptions: { removeAdditional: false } } });
  const reply = {
    type: 'object',
    properties: { name: { type: 'string' }, plan: { type: 'string' } },
  };
  const schema = { body: jsonSchemas.signup, response: { 200: reply } };
  await app.post('/signup', { schema }, ({ body }) => greet(body)).ready();
  return app.server;
}

function withEngine() {
  const signup = { ...specs(safeInput).signup, route: 'POST /signup', execute: greet };
  return createServer(listener(new Engine({ endpoints: { signup } })));
}

const server = process.argv[2] === 'Fastify' ? await withFastify() : withEngine();
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
