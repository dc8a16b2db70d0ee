// One of the servers of http.mjs, in a process of its own.
import { createServer } from 'node:http';
import { Socket } from 'node:net';
import { RESOURCES, storeFor, userOf } from './http-app.mjs';
import { KINDS } from './http-rows.mjs';

const [name, kindName] = process.argv.slice(2);
const kind = KINDS[kindName];

async function ourEngine() {
  const s = await import('safe-input');
  const { Engine, authorize, json } = await import('safe-input/engine');
  const endpoints = RESOURCES.flatMap((resource) => {
    const { path, title } = resource;
    const store = storeFor(kind, resource);
    const { id, query, body, row } = kind.ours(s, title);
    return [
      {
        route: `GET ${path}`,
        optional: query,
        returns: s.list(row),
        execute: async ({ limit }) => store.page(limit),
      },
      {
        route: `GET ${path}/:id`,
        required: { id },
        returns: row,
        execute: async (input) => store.find(input.id),
      },
      {
        route: `POST ${path}`,
        advices: [authorize()],
        ...body,
        returns: row,
        respond: json({ status: 201 }),
        execute: async (input) => store.add(input),
      },
    ];
  });
  return new Engine({ endpoints: Object.fromEntries(endpoints.map((one) => [one.route, one])) });
}

async function withListener() {
  const { listener } = await import('safe-input/node');
  const caller = ({ headers }) => ({ user: userOf(headers.authorization) });
  return createServer(listener(await ourEngine(), { caller }));
}

async function ourHandler() {
  const { handler } = await import('safe-input/fetch');
  const caller = ({ headers }) => ({ user: userOf(headers.get('authorization')) });
  return handler(await ourEngine(), { caller });
}

async function withFastify() {
  const { default: Fastify } = await import('fastify');
  const app = Fastify({ ajv: { customOptions: { removeAdditional: false } } });
  app.decorateRequest('user', undefined).addHook('onRequest', (request, _reply, done) => {
    request.user = userOf(request.headers.authorization);
    done();
  });
  const onRequest = (request, reply, done) => (request.user ? done() : reply.code(401).send());
  const schemaErrorFormatter = ([{ instancePath, message }]) =>
    Object.assign(new Error(`${instancePath} ${message}`), { statusCode: 422 });
  for (const resource of RESOURCES) {
    const { path, title } = resource;
    const store = storeFor(kind, resource);
    const { params, query: querystring, body, row } = kind.jsonSchema(title);
    app.get(
      path,
      { schema: { querystring, response: { 200: { type: 'array', items: row } } } },
      async ({ query }) => store.page(query.limit),
    );
    app.get(`${path}/:id`, { schema: { params, response: { 200: row } } }, async (request) =>
      store.find(request.params.id),
    );
    app.post(
      path,
      { onRequest, schemaErrorFormatter, schema: { body, response: { 201: row } } },
      async (request, reply) => {
        reply.code(201);
        return store.add(request.body);
      },
    );
  }
  await app.ready();
  return app.server;
}

/** As Hono's guides write it, or else with compiled schemas, and no middleware to go through. */
async function honoHandler({ isTuned = false } = {}) {
  const [{ Hono }, { z }] = await Promise.all([import('hono'), import('zod')]);
  const app = new Hono();
  const identify = (c) => userOf(c.req.header('authorization'));
  if (!isTuned) {
    app.use((c, next) => {
      c.set('user', identify(c));
      return next();
    });
  }
  const userIn = isTuned ? identify : (c) => c.get('user');
  const prepared = (schema) => (isTuned ? z.compile(schema, { strict: true }) : schema);
  for (const resource of RESOURCES) {
    const { path, title } = resource;
    const store = storeFor(kind, resource);
    const given = kind.zod(z, title);
    const schemas = [given.params, given.query, given.body, given.row, z.array(given.row)];
    const [params, query, body, row, page] = schemas.map(prepared);
    app.get(path, async (c) =>
      c.json(page.parse(await store.page(query.parse(c.req.query()).limit))),
    );
    app.get(`${path}/:id`, async (c) =>
      c.json(row.parse(await store.find(params.parse(c.req.param()).id))),
    );
    app.post(path, async (c) => {
      if (!userIn(c)) return c.body(null, 401);
      const { data, error } = body.safeParse(await c.req.json());
      if (error) return c.json({ issues: error.issues }, 422);
      return c.json(row.parse(await store.add(data)), 201);
    });
  }
  return app.fetch;
}

/** Node serves a Fetch handler through Hono's bridge, and Bun by itself. */
async function serving(fetch) {
  const { Bun } = globalThis;
  if (!Bun) return createServer((await import('@hono/node-server')).getRequestListener(fetch));
  const server = Bun.serve({ port: 0, hostname: '127.0.0.1', fetch });
  return { listen: (_port, _host, ready) => ready(), address: () => server };
}

/** The floor: it checks nothing, and sends text that was made beforehand. */
function bare() {
  const row = 'x'.repeat(190);
  const page = row.repeat(25);
  return createServer((request, response) => {
    const body = request.url.includes('?') ? page : row;
    const send = () =>
      response
        .writeHead(200, { 'content-type': 'application/json', 'content-length': body.length })
        .end(body);
    if (request.method === 'GET') send();
    else request.resume().on('end', send);
  });
}

const SERVERS = {
  ours: withListener,
  Fastify: withFastify,
  'ours, Fetch': async () => serving(await ourHandler()),
  'Hono + Zod': async () => serving(await honoHandler()),
  'Hono, tuned': async () => serving(await honoHandler({ isTuned: true })),
  'bare node:http': bare,
};

/** Counts the writes to sockets until the function that it gives is called. */
function countWrites() {
  const kinds = [];
  const { _write, _writev } = Socket.prototype;
  const kindOf = (chunk) =>
    typeof chunk === 'string' ? (chunk === '' ? 'empty' : 'text') : 'bytes';
  Socket.prototype._write = function write(chunk, ...rest) {
    kinds.push(`write(${kindOf(chunk)})`);
    return _write.call(this, chunk, ...rest);
  };
  Socket.prototype._writev = function writev(chunks, done) {
    kinds.push(`writev(${chunks.map(({ chunk }) => kindOf(chunk)).join(', ')})`);
    return _writev.call(this, chunks, done);
  };
  return () => Object.assign(Socket.prototype, { _write, _writev }) && kinds;
}

const server = await SERVERS[name]();
let stopCounting;
const COMMANDS = {
  cpu: () => process.cpuUsage(),
  count: () => Boolean((stopCounting = countWrites())),
  writes: () => stopCounting(),
};
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('message', (command) => process.send(COMMANDS[command]()));
process.on('disconnect', () => process.exit());
