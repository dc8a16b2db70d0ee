// One of the servers of http.mjs, in a process of its own.
import { createServer } from 'node:http';
import { Socket } from 'node:net';
import { RESOURCES, STATES, storeFor, userOf } from './http-app.mjs';

async function ourEngine() {
  const s = await import('safe-input');
  const { Engine, authorize, json } = await import('safe-input/engine');
  const endpoints = RESOURCES.flatMap((resource) => {
    const { path, title } = resource;
    const store = storeFor(resource);
    const [state, tags] = [s.oneOf(STATES), s.list(s.text())];
    const owner = s.object({ required: { id: s.integer(), name: s.text() } });
    const required = {
      id: s.integer(),
      [title]: s.text(),
      state,
      price: s.number(),
      createdAt: s.dateTime(),
      note: s.text().nullable(),
      tags,
      owner,
    };
    const row = s.object({ required });
    return [
      {
        route: `GET ${path}`,
        optional: { limit: s.integer({ min: 1, max: 100 }).default(25) },
        returns: s.list(row),
        execute: async ({ limit }) => store.page(limit),
      },
      {
        route: `GET ${path}/:id`,
        required: { id: s.integer({ min: 1 }) },
        returns: row,
        execute: async ({ id }) => store.find(id),
      },
      {
        route: `POST ${path}`,
        advices: [authorize()],
        required: { [title]: s.text({ min: 1, max: 100 }), state, tags },
        optional: { note: s.text() },
        returns: row,
        respond: json({ status: 201 }),
        execute: async (input) => store.add(input[title], input.state, input.note),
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

async function withHandler() {
  const { handler } = await import('safe-input/fetch');
  const { getRequestListener } = await import('@hono/node-server');
  const caller = ({ headers }) => ({ user: userOf(headers.get('authorization')) });
  return createServer(getRequestListener(handler(await ourEngine(), { caller })));
}

async function withFastify() {
  const { default: Fastify } = await import('fastify');
  const app = Fastify({ ajv: { customOptions: { removeAdditional: false } } });
  const closed = (properties, required = Object.keys(properties)) => ({
    type: 'object',
    properties,
    required,
    additionalProperties: false,
  });
  const [integer, text] = [{ type: 'integer' }, { type: 'string' }];
  const [state, tags, note] = [
    { ...text, enum: STATES },
    { type: 'array', items: text },
    { type: ['string', 'null'] },
  ];
  app.decorateRequest('user', undefined).addHook('onRequest', (request, _reply, done) => {
    request.user = userOf(request.headers.authorization);
    done();
  });
  const onRequest = (request, reply, done) => (request.user ? done() : reply.code(401).send());
  const schemaErrorFormatter = ([{ instancePath, message }]) =>
    Object.assign(new Error(`${instancePath} ${message}`), { statusCode: 422 });
  for (const resource of RESOURCES) {
    const { path, title } = resource;
    const store = storeFor(resource);
    const row = closed({
      id: integer,
      [title]: text,
      state,
      price: { type: 'number' },
      createdAt: { ...text, format: 'date-time' },
      note,
      tags,
      owner: closed({ id: integer, name: text }),
    });
    const querystring = closed(
      { limit: { ...integer, minimum: 1, maximum: 100, default: 25 } },
      [],
    );
    const params = closed({ id: { ...integer, minimum: 1 } });
    const body = closed({ [title]: { ...text, minLength: 1, maxLength: 100 }, state, tags, note }, [
      title,
      'state',
      'tags',
    ]);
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
      async ({ body: sent }, reply) => {
        reply.code(201);
        return store.add(sent[title], sent.state, sent.note ?? null);
      },
    );
  }
  await app.ready();
  return app.server;
}

async function withHono() {
  const [{ Hono }, { getRequestListener }, { z }] = await Promise.all(
    ['hono', '@hono/node-server', 'zod'].map((name) => import(name)),
  );
  const app = new Hono().use((c, next) => {
    c.set('user', userOf(c.req.header('authorization')));
    return next();
  });
  for (const resource of RESOURCES) {
    const { path, title } = resource;
    const store = storeFor(resource);
    const [state, tags] = [z.enum(STATES), z.array(z.string())];
    const row = z.object({
      id: z.int(),
      [title]: z.string(),
      state,
      price: z.number(),
      createdAt: z.date(),
      note: z.string().nullable(),
      tags,
      owner: z.object({ id: z.int(), name: z.string() }),
    });
    const page = z.array(row);
    const query = z.strictObject({ limit: z.coerce.number().int().min(1).max(100).default(25) });
    const params = z.object({ id: z.coerce.number().int().min(1) });
    const body = z.strictObject({
      [title]: z.string().min(1).max(100),
      state,
      tags,
      note: z.string().nullish(),
    });
    app.get(path, async (c) =>
      c.json(page.parse(await store.page(query.parse(c.req.query()).limit))),
    );
    app.get(`${path}/:id`, async (c) =>
      c.json(row.parse(await store.find(params.parse(c.req.param()).id))),
    );
    app.post(path, async (c) => {
      if (!c.get('user')) return c.body(null, 401);
      const { data, error } = body.safeParse(await c.req.json());
      if (error) return c.json({ issues: error.issues }, 422);
      return c.json(row.parse(await store.add(data[title], data.state, data.note ?? null)), 201);
    });
  }
  return createServer(getRequestListener(app.fetch));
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
  'Hono + Zod': withHono,
  'ours, Fetch': withHandler,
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

const server = await SERVERS[process.argv[2]]();
let stopCounting;
const COMMANDS = {
  cpu: () => process.cpuUsage(),
  count: () => Boolean((stopCounting = countWrites())),
  writes: () => stopCounting(),
};
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('message', (command) => process.send(COMMANDS[command]()));
process.on('disconnect', () => process.exit());
