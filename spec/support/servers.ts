import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import express from 'express';
import Fastify from 'fastify';
import { Hono } from 'hono';
import { InputError } from 'safe-input';
import { Engine } from 'safe-input/engine';
import * as forExpress from 'safe-input/express';
import * as forFastify from 'safe-input/fastify';
import * as forFetch from 'safe-input/fetch';
import * as forNode from 'safe-input/node';

const PROBLEM = { 'content-type': 'application/problem+json' };

/** Serves a request listener on a free loopback port. */
export async function listen(listener) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return running(server);
}

export async function listenWithFastify(setUp) {
  const app = Fastify();
  await setUp(app);
  await app.listen({ port: 0, host: '127.0.0.1' });
  return running(app.server);
}

function running(server) {
  const { port } = server.address();
  return {
    server,
    port,
    url: `http://127.0.0.1:${port}`,
    send: (route, options) => send(port, route, options),
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

/** Unlike fetch, this sends the path, headers and body exactly as given. A list is sent chunked. */
export async function send(port, route, { type, body = '', headers = {} } = {}) {
  const [method, path] = route.split(' ');
  const length = Array.isArray(body) ? {} : { 'content-length': Buffer.byteLength(body) };
  const all = { ...(type && { 'content-type': type }), ...length, ...headers };
  const request = httpRequest({ host: '127.0.0.1', port, method, path, headers: all });
  // Before a string, Node would write the headers as UTF-8 too.
  for (const chunk of Array.isArray(body) ? body : [body]) request.write(Buffer.from(chunk));
  const [response] = await once(request.end(), 'response');
  return answerFrom(response.statusCode, response.headers, response);
}

export async function answerFrom(status, headers, stream) {
  const text = Buffer.concat(await stream.toArray()).toString();
  const isJson = /json/.test(headers['content-type']) && text !== '';
  return { status, headers, body: isJson ? JSON.parse(text) : text };
}

const routesOf = (endpoints) =>
  Object.values(endpoints).map((spec) => [...spec.route.split(' '), spec]);

function honoWithRoutes(endpoints) {
  const app = new Hono().onError((error) => {
    if (!(error instanceof InputError)) throw error;
    return Response.json(error.toProblem(), { status: error.status, headers: PROBLEM });
  });
  for (const [method, path, spec] of routesOf(endpoints)) {
    app.on(method, path, async (c) => {
      const input = await forFetch.readInput(c.req.raw, spec, { path: c.req.param() });
      return c.json(await spec.execute(input));
    });
  }
  return app;
}

/** A router of the simplest kind: by method and first segment, with the second as `id`. */
function nodeWithRoutes(endpoints) {
  return async (request, response) => {
    const [, first, id] = request.url.split('?')[0].split('/');
    const [, , spec] = routesOf(endpoints).find(
      ([method, path]) => method === request.method && path.split('/')[1] === first,
    );
    try {
      const path = id ? { id: decodeURIComponent(id) } : {};
      const result = await spec.execute(await forNode.readInput(request, spec, { path }));
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(result));
    } catch (error) {
      response.writeHead(error.status, PROBLEM).end(JSON.stringify(error.toProblem()));
    }
  };
}

/** Every way to serve a whole engine. */
export const ENGINE_SERVERS = {
  'Node, listener()': (engine, options) => listen(forNode.listener(engine, options)),
  'Hono, handler()': (engine, options) => {
    const handle = forFetch.handler(engine, options);
    return listen(
      getRequestListener(new Hono().all('*', (c) => handle(c.req.raw)).fetch, {
        overrideGlobalObjects: false,
      }),
    );
  },
  'Express, mount()': (engine, options) => listen(express().use(forExpress.mount(engine, options))),
  'Fastify, mount()': (engine, options) =>
    listenWithFastify((app) => app.register(forFastify.mount(engine, options))),
};

/** Every way to serve a map of endpoints: through an engine, or route by route. */
export const SERVERS = {
  ...Object.fromEntries(
    Object.entries(ENGINE_SERVERS).map(([name, start]) => [
      name,
      (endpoints) => start(new Engine({ endpoints })),
    ]),
  ),
  'Node, readInput()': (endpoints) => listen(nodeWithRoutes(endpoints)),
  'Hono, readInput()': (endpoints) =>
    listen(getRequestListener(honoWithRoutes(endpoints).fetch, { overrideGlobalObjects: false })),
  'Express, handle()': (endpoints) => {
    const app = express();
    for (const [method, path, spec] of routesOf(endpoints)) {
      const reply = async (input, _request, response) => response.json(await spec.execute(input));
      app[method.toLowerCase()](path, forExpress.handle(spec, reply));
    }
    return listen(app);
  },
  'Fastify, route()': (endpoints) =>
    listenWithFastify((app) => {
      for (const spec of Object.values(endpoints)) app.register(forFastify.route(spec.route, spec));
    }),
};

/** Every way to serve one endpoint at the root, through its advices and its responder. */
export const ENDPOINT_SERVERS = {
  ...Object.fromEntries(
    Object.entries(ENGINE_SERVERS).map(([name, start]) => [
      name,
      (it) => start(new Engine({ endpoints: { it }, onError: () => undefined })),
    ]),
  ),
  'Express, handle()': (it) => listen(express().set('env', 'test').all('/', forExpress.handle(it))),
  'Fastify, route()': (it) =>
    listenWithFastify((app) => app.register(forFastify.route(it.route, it))),
};
