import { createServer } from 'node:http';
import * as http2 from 'node:http2';
import express from 'express';
import Fastify from 'fastify';
import { RawInput, endpoint, integer, object, text, type SafeInput } from 'safe-input';
import { runCli } from 'safe-input/cli';
import { Engine, authorize, json, type Context } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { mount, route } from 'safe-input/fastify';
import { handler, readInput } from 'safe-input/fetch';
import { listener, readInput as readMessage } from 'safe-input/node';
import { openApi } from 'safe-input/openapi';
import { encode, invalidInputs, safeInputFor, validInputs } from 'safe-input/testing';
import { exact } from './exact.js';

export const greet = endpoint({
  required: { name: text(), by: text().from('user') },
  optional: { times: integer().default(1) },
  rules: [{ fields: ['times'], test: ({ times }) => times > 0, message: 'must be positive' }],
  advices: [authorize((user: { admin: boolean }) => user.admin)],
  execute: (input): string => exact<string>()(input.name).repeat(input.times),
  respond: json({ headers: (result) => ({ etag: exact<string>()(result) }) }),
});

export class Add {
  required = { a: integer() };
  optional = { b: integer() };
  unknown = 'ignore';

  execute({ a, b }: SafeInput<Add>, { services }: Context<{ base: number }>) {
    return Promise.resolve(services.base + a + (b ?? 0));
  }
}

export const engine = new Engine({ endpoints: { greet, add: new Add() }, services: { base: 1 } });

// The compiler must be able to name each of these types in a declaration file.
export const bare = endpoint({ optional: { n: integer() } });
export const command = engine.command('add', { a: 1 });
export const served = handler(engine);
export const raw = new RawInput('').tryParse();
export const stamped = text().from('header:x-a').default('a').secret();
export const nested = object(bare).into(Map, 'prototype');
export const reused = [object(greet), object(new Add())];
export const extended = endpoint({
  ...bare,
  required: { id: integer() },
  execute: ({ id, n }) => id + (n ?? 0),
});
export const actor = engine.as('zoe');
export const advice = authorize();
export const responder = json();
export const document = openApi(engine, { title: '', version: '' });
export const valid = validInputs(greet);
export const invalid = invalidInputs(greet);
export const encoded = encode(greet, {}, 'multipart');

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
http2.createServer(listener(engine));
http2.createServer(listener(engine, { caller: (request) => ({ user: request.headers.from }) }));
http2.createServer(
  listener(engine, { caller: ({ authority }: http2.Http2ServerRequest) => ({ user: authority }) }),
);
http2.createServer((request) => void readMessage(request, greet));
await Fastify({ http2: true }).register(route('POST /', greet)).register(mount(engine));
express().post(
  '/',
  handle(new Add(), (input, _request, reply) => reply.json(exact<number>()(input.a))),
);
await Fastify().register(route('POST /', new Add(), (input) => exact<number>()(input.a)));
