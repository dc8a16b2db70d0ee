import { createServer } from 'node:http';
import express from 'express';
import Fastify from 'fastify';
import { endpoint, integer, text, type SafeInput } from 'safe-input';
import { runCli } from 'safe-input/cli';
import { Engine, authorize, json, type Context } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { route } from 'safe-input/fastify';
import { readInput } from 'safe-input/fetch';
import { listener } from 'safe-input/node';
import { openApi } from 'safe-input/openapi';
import { safeInputFor, validInputs } from 'safe-input/testing';
import { exact } from './exact.js';

const greet = endpoint({
  required: { name: text(), by: text().from('user') },
  optional: { times: integer().default(1) },
  rules: [{ fields: ['times'], test: ({ times }) => times > 0, message: 'must be positive' }],
  advices: [authorize((user: { admin: boolean }) => user.admin)],
  execute: (input): string => exact<string>()(input.name).repeat(input.times),
  respond: json({ headers: (result) => ({ etag: exact<string>()(result) }) }),
});

class Add {
  required = { a: integer() };
  optional = { b: integer() };
  unknown = 'ignore';

  execute({ a, b }: SafeInput<Add>, { services }: Context<{ base: number }>) {
    return Promise.resolve(services.base + a + (b ?? 0));
  }
}

const engine = new Engine({ endpoints: { greet, add: new Add() }, services: { base: 1 } });

exact<string>()(await engine.run('greet', { name: 'Zoë' }));
exact<number>()(await engine.as('zoe').add({ a: 1, b: null }));
exact<{ readonly a: number; readonly b: number | null }>()(
  await readInput(new Request(''), new Add()),
);
exact<string>()(greet.execute(safeInputFor(greet, { times: 2 })));
exact<number>()(await runCli(engine, []));
exact<string>()(openApi(engine, { title: '', version: '' }).openapi);
validInputs(greet).map((data) => exact<string>()(data.name));

createServer(listener(engine, { caller: (request) => ({ user: request.headers.from }) }));
express().post(
  '/',
  handle(new Add(), (input, _request, reply) => reply.json(exact<number>()(input.a))),
);
await Fastify().register(route('POST /', new Add(), (input) => exact<number>()(input.a)));
