import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { Agent, request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import express from 'express';
import Fastify from 'fastify';
import * as s from 'safe-input';
import { Engine, authorize } from 'safe-input/engine';
import { handle, mount } from 'safe-input/express';
import { mount as mountInFastify, route } from 'safe-input/fastify';
import { discardUploads, listener, readInput, saveFile } from 'safe-input/node';
import { MULTIPART, latin1, parts } from '../support/requests.ts';
import { scratchFolder } from '../support/scratch.ts';
import { ENGINE_SERVERS, listen, listenWithFastify } from '../support/servers.ts';

const VIDEO = randomBytes(300_000);
const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');
const filePart = (name, bytes = VIDEO, type = 'video/mp4') => [
  `name="${name}"; filename="../x"\r\nContent-Type: ${type}`,
  bytes.toString('latin1'),
];
const form = (...list) => ({ type: MULTIPART, body: latin1(parts(...list)) });

async function until(holds) {
  for (let tries = 0; !holds(); tries++) {
    expect(tries, `rounds of waiting for ${holds}`).to.be.below(2000);
    await pause(5);
  }
}

describe('uploads to a directory', () => {
  const scratch = scratchFolder();
  const directory = () => join(scratch(), 'incoming');
  const stored = () => (fs.existsSync(directory()) ? fs.readdirSync(directory()) : []);
  const real = { write: fs.write, writev: fs.writev };
  let app, reported, written;

  /** Puts a stand-in between the files and the disk. */
  function onDisk(intercept) {
    for (const name of Object.keys(real)) {
      fs[name] = (descriptor, data, ...rest) => {
        written += [data].flat().reduce((size, piece) => size + piece.length, 0);
        intercept(() => real[name](descriptor, data, ...rest), rest.at(-1));
      };
    }
  }

  beforeEach(() => {
    [reported, written] = [[], 0];
    onDisk((write) => write());
  });
  afterEach(async () => {
    Object.assign(fs, real);
    await until(() => stored().length === 0).finally(() => app?.close());
  });

  const describeFile = async (file) => ({
    hash: hashOf(await file.bytes()),
    modes: stored().map((name) => [
      /^safe-input-[\da-f-]+$/.test(name),
      fs.statSync(join(directory(), name)).mode & 0o777,
    ]),
  });
  const specWith = (more) => ({
    route: 'POST /',
    uploads: { directory: directory() },
    required: { video: s.file({ maxBytes: 20_000_000, types: ['video/*'] }) },
    execute: ({ video }) => describeFile(video),
    ...more,
  });
  const engineOf = (spec, more) =>
    new Engine({ endpoints: { spec }, onError: (error) => reported.push(error), ...more });
  const serve = async (spec, more) =>
    (app = await listen(listener(engineOf(specWith(spec), more))));
  const ON_DISK = { hash: hashOf(VIDEO), modes: [[true, 0o600]] };

  function startUpload(length, options) {
    const headers = { 'content-type': MULTIPART, 'content-length': length };
    const request = httpRequest({
      host: '127.0.0.1',
      port: app.port,
      method: 'POST',
      headers,
      ...options,
    });
    return request.on('error', () => undefined);
  }

  const servers = {
    ...Object.fromEntries(
      Object.entries(ENGINE_SERVERS)
        .filter(([name]) => !name.startsWith('Hono'))
        .map(([name, start]) => [name, (spec) => start(engineOf(spec))]),
    ),
    'Express, handle()': (spec) => {
      // It replies after it has returned, as a handler with callbacks does.
      const reply = (input, _, response) =>
        void pause(5).then(async () => response.json(await spec.execute(input)));
      return listen(express().post('/', handle(spec, reply)));
    },
    'Fastify, route()': (spec) =>
      listenWithFastify((fastify) => fastify.register(route('POST /', spec))),
  };
  for (const [name, start] of Object.entries(servers)) {
    it(`are private files until the reply, in ${name}`, async () => {
      app = await start(specWith());
      expect((await app.send('POST /', form(filePart('video')))).body).to.deep.equal(ON_DISK);
      expect((await app.send('POST /', form(filePart('video'), ['name=x', '']))).status).to.equal(
        422,
      );
    });
  }

  it('give the same answers as uploads in memory', async () => {
    const rows = s.list(s.object({ required: { f: s.file({ maxBytes: 100_000 }) } }));
    const optional = {
      rows,
      größe: s.file(),
      meta: s.embeddedJson(s.text()),
      photo: s.file({ types: ['image/png'], sniff: true }),
    };
    const execute = (input) =>
      JSON.stringify(s.unseal(input), (_, value) => (value instanceof File ? value.size : value));
    const spec = specWith({
      required: {},
      optional,
      ignore: ['spare'],
      execute,
      limits: { multipartBytes: 700_000 },
    });
    const memory = { ...spec, route: 'POST /memory', uploads: undefined };
    app = await listen(listener(new Engine({ endpoints: { spec, memory } })));
    const json = Buffer.from(JSON.stringify('x'.repeat(200_000)));
    const bodies = [
      form(filePart('rows[0][f]', VIDEO.subarray(0, 100_000)), filePart('spare')),
      form(filePart('rows[f]'), filePart('other')),
      form(
        filePart(Buffer.from('größe').toString('latin1')),
        filePart('meta', json, 'application/json'),
      ),
      form(filePart('photo', Buffer.concat([latin1('\x89PNG\r\n\x1a\n'), VIDEO]), 'image/png')),
      form(filePart('photo', VIDEO, 'image/png'), filePart('meta')),
      form(filePart('a'), filePart('b'), filePart('c')),
      { type: MULTIPART, body: form(filePart('größe')).body.subarray(0, -9) },
      { type: MULTIPART },
    ];
    const statuses = [];
    for (const body of bodies) {
      const [spooled, plain] = [
        await app.send('POST /', body),
        await app.send('POST /memory', body),
      ];
      expect(spooled.body).to.deep.equal(plain.body);
      statuses.push(spooled.status);
    }
    expect(statuses).to.deep.equal([200, 422, 200, 200, 422, 413, 400, 200]);
  });

  it('leave a small file in memory, as they do a compressed or a signed body', async () => {
    const inMemory = { ...ON_DISK, modes: [] };
    await serve();
    expect(
      (await app.send('POST /', form(filePart('video', Buffer.from('hi'))))).body.modes,
    ).to.deep.equal([]);
    const zipped = {
      type: MULTIPART,
      body: gzipSync(form(filePart('video')).body),
      headers: { 'content-encoding': 'gzip' },
    };
    expect((await app.send('POST /', zipped)).body).to.deep.equal(inMemory);
    await app.close();
    await serve(
      { uploads: undefined, verify: () => true },
      { defaults: { uploads: specWith().uploads } },
    );
    expect((await app.send('POST /', form(filePart('video')))).body).to.deep.equal(inMemory);
    expect(() => s.endpoint(specWith({ verify: () => true }))).to.throw(s.SpecError, 'verify');
  });

  it("take the body itself, and the engine's default directory", async () => {
    const required = { video: s.file({ types: ['video/mp4'] }).from('document') };
    await serve({ required, uploads: undefined }, { defaults: { uploads: specWith().uploads } });
    expect((await app.send('POST /', { type: 'video/mp4', body: VIDEO })).body).to.deep.equal(
      ON_DISK,
    );
  });

  it('write nothing that no field takes, or past maxBytes', async () => {
    await serve({ required: { video: s.file({ maxBytes: 100_000, types: ['video/*'] }) } });
    const { body } = await app.send(
      'POST /',
      form(filePart('other'), filePart('video', VIDEO, 'text/plain')),
    );
    expect([body.errors.length, written]).to.deep.equal([2, 0]);
    expect((await app.send('POST /', form(filePart('video')))).body.errors[0].code).to.equal(
      'file_too_big',
    );
    expect(written).to.be.at.most(100_000);
  });

  it('write nothing for a caller who is not signed in', async () => {
    await serve({ advices: [authorize()] });
    expect([(await app.send('POST /', form(filePart('video')))).status, written]).to.deep.equal([
      401, 0,
    ]);
  });

  it('are moved into place without a copy, and written there from memory', async () => {
    const target = join(scratch(), 'kept');
    async function execute({ video }) {
      const [before] = stored().map((name) => fs.statSync(join(directory(), name)).ino);
      await saveFile(video, target);
      return before === fs.statSync(target).ino;
    }
    await serve({ execute });
    for (const bytes of [VIDEO, Buffer.from('hi')]) {
      expect((await app.send('POST /', form(filePart('video', bytes)))).body).to.equal(
        bytes === VIDEO,
      );
      expect(hashOf(fs.readFileSync(target))).to.equal(hashOf(bytes));
    }
  });

  it('are gone after a crash in execute', async () => {
    await serve({ execute: () => Promise.reject(new Error(`with ${stored().length} file`)) });
    expect((await app.send('POST /', form(filePart('video')))).status).to.equal(500);
    expect(reported[0].message).to.equal('with 1 file');
  });

  it('are gone after an abort', async () => {
    await serve();
    const request = startUpload(10_000_000);
    request.write(form(filePart('video')).body.subarray(0, -99));
    await until(() => stored().length === 1);
    request.destroy();
  });

  it('outlast a client that leaves while execute runs', async () => {
    const { body } = form(filePart('video'));
    let result;
    async function execute({ video }) {
      request.destroy();
      await pause(50);
      result = await describeFile(video);
    }
    await serve({ execute });
    const request = startUpload(body.length).end(body);
    await until(() => result);
    expect(result).to.deep.equal(ON_DISK);
  });

  it('make a full disk a 500 that names no path', async () => {
    await serve();
    onDisk((_, done) =>
      setImmediate(done, Object.assign(new Error(`ENOSPC: ${directory()}`), { code: 'ENOSPC' })),
    );
    const { status, body } = await app.send('POST /', form(filePart('video')));
    expect([status, body.detail, reported[0].cause.code]).to.deep.equal([500, undefined, 'ENOSPC']);
    expect(reported[0].message).not.to.include(directory());
  });

  it('stop reading while the disk is behind', async () => {
    const waiting = [];
    onDisk((write) => waiting.push(write));
    await serve();
    const { body } = form(filePart('video', Buffer.alloc(16_000_000)));
    const request = startUpload(body.length).end(body);
    const [incoming] = await once(app.server, 'request');
    await until(() => waiting.length > 0 && incoming.isPaused());
    await pause(50);
    expect(incoming.socket.bytesRead).to.be.below(2_000_000);
    onDisk((write) => write());
    for (const write of waiting) write();
    expect((await once(request, 'response'))[0].statusCode).to.equal(200);
  });

  it('from readInput() stay until they are discarded, or the connection closes', async () => {
    const spec = specWith();
    app = await listen(async (request, response) => {
      await readInput(request, spec);
      if (request.url === '/tidy') await discardUploads(request);
      response.end();
    });
    const { body } = form(filePart('video'));
    const agent = new Agent({ keepAlive: true });
    for (const [path, left] of [
      ['/tidy', 0],
      ['/', 1],
    ]) {
      (await once(startUpload(body.length, { path, agent }).end(body), 'response'))[0].resume();
      expect(stored()).to.have.length(left);
    }
    agent.destroy();
  });

  it('are gone when a client leaves a pipelined request', async () => {
    const slow = { route: 'GET /', execute: () => pause(100) };
    let isDone;
    const spec = specWith({ execute: () => (isDone = true) });
    app = await listen(listener(new Engine({ endpoints: { slow, spec } })));
    const { body } = form(filePart('video'));
    const socket = connect(app.port, '127.0.0.1');
    socket.write('GET / HTTP/1.1\r\nHost: x\r\n\r\nPOST / HTTP/1.1\r\nHost: x\r\n');
    socket.write(`Content-Type: ${MULTIPART}\r\nContent-Length: ${body.length}\r\n\r\n`);
    socket.write(body);
    await until(() => isDone);
    socket.destroy();
  });

  for (const [style, plugin] of Object.entries({
    'an engine': (spec) => mountInFastify(engineOf(spec)),
    'a handler that returns its reply': (spec) =>
      route('POST /', spec, async (input, _, reply) => reply.send(await spec.execute(input))),
    'a handler that replies later': (spec) =>
      route('POST /', spec, (input, _, reply) => void spec.execute(input).then(() => reply.send())),
  })) {
    it(`are gone when an HTTP/2 client of Fastify leaves ${style}`, async () => {
      let held;
      async function execute() {
        held = stored().length;
        session.destroy();
        await pause(30);
      }
      app = Fastify({ http2: true }).register(plugin(specWith({ execute })));
      const session = connectHttp2(await app.listen({ port: 0, host: '127.0.0.1' }));
      session
        .request({ ':method': 'POST', 'content-type': MULTIPART })
        .on('error', () => undefined)
        .end(form(filePart('video')).body);
      await until(() => held === 1);
    });
  }

  it('can be saved twice, to files that are private and apart', async () => {
    const targets = ['one', 'two'].map((name) => join(scratch(), name));
    fs.writeFileSync(targets[1], 'old', { mode: 0o644 });
    await serve({
      execute: ({ video }) => Promise.all(targets.map((path) => saveFile(video, path))),
    });
    await app.send('POST /', form(filePart('video')));
    fs.writeFileSync(targets[0], 'changed');
    expect([
      hashOf(fs.readFileSync(targets[1])),
      fs.statSync(targets[1]).mode & 0o777,
    ]).to.deep.equal([ON_DISK.hash, 0o600]);
  });

  it('leave the 401 as it is for a body that was already parsed', async () => {
    const engine = engineOf(specWith({ advices: [authorize()] }));
    app = await listen(
      express().use(express.json(), mount(engine, { parsedBody: ({ body }) => body })),
    );
    expect((await app.send('POST /', { type: 'application/json', body: '{}' })).status).to.equal(
      401,
    );
  });
});
