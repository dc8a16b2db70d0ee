// One of the servers of http.mjs, in a process of its own.
import { createServer } from 'node:http';
import Fastify from 'fastify';
import { Engine } from 'safe-input/engine';
import { listener } from 'safe-input/node';
import { ROUTES } from './http-routes.mjs';

async function withFastify() {
  const app = Fastify({ ajv: { customOptions: { removeAdditional: false } } });
  for (const { fastify } of Object.values(ROUTES)) app.route(fastify);
  await app.ready();
  return app.server;
}

function withEngine() {
  const endpoints = Object.entries(ROUTES).map(([name, { endpoint }]) => [name, endpoint]);
  return createServer(listener(new Engine({ endpoints: Object.fromEntries(endpoints) })));
}

const server = process.argv[2] === 'Fastify' ? await withFastify() : withEngine();
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('disconnect', () => process.exit());
