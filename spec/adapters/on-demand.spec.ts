import { once } from 'node:events';
import { ServerResponse } from 'node:http';
import { connect } from 'node:net';
import { inspect } from 'node:util';
import { expect } from 'chai';
import express from 'express';
import fc from 'fast-check';
import * as s from 'safe-input';
import { Engine, asIs, authorize, json } from 'safe-input/engine';
import { mount } from 'safe-input/express';
import { handler, readInput } from 'safe-input/fetch';
import { listener } from 'safe-input/node';
import { inMemory } from '../support/engines.ts';
import { forAll } from '../support/property.ts';
import { JSON_TYPE, rejection } from '../support/requests.ts';
import { listen } from '../support/servers.ts';

// The short cuts that a usual request takes must give what the long way would.

describe('the headers of a web Request', () => {
  const headers = { 'x-api-key': 'k', cookie: 'sid=1', 'content-type': 'application/json' };
  const required = { key: s.text().from('header:X-Api-Key'), sid: s.text().from('cookie') };

  async function answer(advice) {
    const it = { route: 'POST /', required, advices: [advice], execute: (input) => input };
    const request = new Request('http://localhost/', { method: 'POST', headers, body: '{}' });
    let listings = 0;
    request.headers[Symbol.iterator] = () => (listings++, request.headers.entries());
    const reply = await inMemory({ endpoints: { it } }).serve(request);
    return { body: await reply.json(), listings };
  }

  it('are not listed to read a body, a header or a cookie, or to run an advice', async () => {
    const body = { key: 'k', sid: '1' };
    expect(await answer((_call, next) => next())).to.deep.equal({ body, listings: 0 });
  });

  it('are one plain map for an advice that asks, also in a copy of the request', async () => {
    let seen;
    const { listings } = await answer(({ http }, next) => {
      seen = [http.headers, { ...http }.headers];
      return next();
    });
    expect([seen, listings]).to.deep.equal([[headers, headers], 1]);
  });

  it('are shown when the request is logged', async () => {
    let logged;
    await answer(({ http }, next) => ((logged = inspect(http)), next()));
    expect(logged).to.include("'x-api-key': 'k'");
  });

  it('have nothing under a name that they could not hold', async () => {
    const optional = { host: s.text().from('header::authority') };
    expect((await readInput(new Request('http://localhost/'), { optional })).host).to.equal(null);
  });

  it('give a field what a map of them gives, however the names are spelled', () => {
    const words = fc.array(fc.constantFrom('a', 'B'), { minLength: 1, maxLength: 6 });
    const signs = fc.array(fc.constantFrom('-', '_'), { minLength: 6, maxLength: 6 });
    forAll([words, signs, fc.array(signs, { maxLength: 3 })], (parts, declared, sent) => {
      const spelled = (between) => parts.reduce((name, word, at) => name + between[at] + word);
      const header = new Headers(sent.map((between, at) => [spelled(between), `v${at}`]));
      const spec = { optional: { v: s.list(s.text()).from(`header:${spelled(declared)}`) } };
      const read = (given) => s.ParsedInput.from({}).with({ header: given }).validate(spec).v;
      expect(read(header)).to.deep.equal(read(Object.fromEntries(header)));
    });
  });
});

describe("a header that Node's server keeps only once", () => {
  it('has both its lines, whatever the case of their names', async () => {
    const required = { token: s.text().from('header:authorization') };
    const it = { route: 'GET /', required, execute: ({ token }) => token };
    const app = await listen(listener(new Engine({ endpoints: { it } })));
    const socket = connect(app.port, '127.0.0.1');
    socket.write('GET / HTTP/1.0\r\nAuthorization: a\r\nAUTHORIZATION: b\r\n\r\n');
    expect(String(Buffer.concat(await socket.toArray().finally(app.close)))).to.include('"a, b"');
  });
});

describe('a request with no body', () => {
  it('is still verified', async () => {
    const it = { route: 'GET /', verify: () => false, execute: () => 1 };
    expect((await inMemory({ endpoints: { it } }).send('GET /')).status).to.equal(401);
  });

  it('is still refused for its transfer coding', async () => {
    const { send } = inMemory({ endpoints: { it: { route: 'GET /', execute: () => 1 } } });
    const headers = { 'transfer-encoding': 'gzip, chunked' };
    expect((await send('GET /', undefined, headers)).status).to.equal(501);
  });

  it('is still refused as a part of a PUT', async () => {
    const it = { route: 'PUT /', execute: () => 1 };
    const app = await listen(listener(new Engine({ endpoints: { it } })));
    const headers = { 'content-range': 'bytes */9' };
    expect((await app.send('PUT /', { headers }).finally(app.close)).status).to.equal(400);
  });

  it('is still an empty file, if it has a type', async () => {
    const required = { content: s.file().from('document') };
    const it = { route: 'POST /', required, execute: ({ content }) => content.size };
    const app = await listen(listener(new Engine({ endpoints: { it } })));
    expect((await app.send('POST /', { type: 'text/plain' }).finally(app.close)).body).to.equal(0);
  });
});

describe('the Fetch adapter', () => {
  it('rejects, and does not throw, for what is no Request', async () => {
    const serve = handler(new Engine({ endpoints: {} }));
    expect(await rejection(serve({}))).to.be.instanceOf(TypeError);
  });

  it('reads the rawBody of a GET', async () => {
    const request = new Request('http://localhost/', { headers: { 'content-type': JSON_TYPE } });
    const spec = { required: { a: s.integer().from('body') } };
    const rawBody = Buffer.from('{"a":1}');
    expect((await readInput(request, spec, { rawBody })).a).to.equal(1);
  });

  it('does not trust the length of an encoded body', async () => {
    const codings = [
      { 'transfer-encoding': 'chunked' },
      { 'content-encoding': 'identity' },
      { 'transfer-encoding': '', 'content-encoding': 'identity' },
    ];
    for (const coding of codings) {
      const body = new ReadableStream({ pull: (to) => to.enqueue(new Uint8Array(2 ** 16)) });
      const headers = { 'content-type': 'application/json', 'content-length': '2', ...coding };
      const init = { method: 'POST', headers, body, duplex: 'half' };
      const request = new Request('http://localhost/', init);
      request.arrayBuffer = () => expect.fail('it would never end');
      expect((await rejection(readInput(request, { required: {} }))).status).to.equal(413);
    }
  });
});

describe('an outcome that is logged', () => {
  it('shows nothing of the request or the settings, at any depth', async () => {
    let logged;
    const respond = (outcome) => ((logged = inspect(outcome, { depth: null })), json()(outcome));
    const it = { route: 'POST /', required: { pin: s.text() }, respond, execute: () => 1 };
    const { send } = inMemory({ endpoints: { it }, env: { KEY: 'hidden' } });
    await send('POST /', { pin: 'hidden' }, { authorization: 'hidden' });
    expect(logged).to.include('result: 1').and.not.include('hidden');
  });
});

describe('an authorize() that comes first', () => {
  it('is not moved there from behind another advice', async () => {
    const advices = [(_call, next) => next().catch(({ status }) => status), authorize()];
    const engine = new Engine({ endpoints: { it: { advices, execute: () => 1 } } });
    expect(await engine.run('it', {})).to.equal(401);
  });

  it('runs as an advice if it has a test, or is wrapped', async () => {
    const usual = authorize();
    const wrapped = Object.assign((call, next) => usual(call, next).then(() => 'wrapped'), usual);
    const run = (advice) =>
      new Engine({ endpoints: { it: { advices: [advice], execute: () => 1 } } }).as('zoe').it({});
    expect(await run(wrapped)).to.equal('wrapped');
    expect((await rejection(run(authorize(() => false)))).status).to.equal(403);
  });
});

describe("a whole reply over Node's server", () => {
  const greet = { route: 'GET /', execute: () => 'Zoë', respond: asIs() };
  const engine = new Engine({ endpoints: { greet } });

  it('finishes, and leaves its connection ready, also behind another', async () => {
    const serve = listener(engine);
    const finished = [];
    const app = await listen((request, response) => {
      finished.push(once(response, 'finish'));
      serve(request, response);
    });
    const socket = connect(app.port, '127.0.0.1');
    const line = (method, more = '') => `${method} / HTTP/1.1\r\nHost: a\r\n${more}\r\n`;
    socket.write(line('GET') + line('HEAD') + line('GET', 'Connection: close\r\n'));
    const text = String(Buffer.concat(await socket.toArray()));
    await Promise.all(finished).finally(app.close);
    expect(text.match(/200 OK|Zoë/g)).to.deep.equal(['200 OK', 'Zoë', '200 OK', '200 OK', 'Zoë']);
  });

  /** The reply, from a response that other code has been at. */
  async function replyAfter(change) {
    const serve = listener(engine);
    const app = await listen((request, response) => {
      change(response);
      serve(request, response);
    });
    const socket = connect(app.port, '127.0.0.1');
    socket.write('GET / HTTP/1.1\r\nHost: a\r\nConnection: close\r\n\r\n');
    const bytes = Buffer.concat(await socket.toArray().finally(app.close));
    const end = bytes.indexOf('\r\n\r\n');
    return { head: bytes.toString('latin1', 0, end), body: bytes.toString('utf8', end + 4) };
  }

  it('is given to an end() that other code has replaced, also on a prototype', async () => {
    const { end } = ServerResponse.prototype;
    const ended = [];
    function watching(...given) {
      ended.push(String(given[0]));
      return end.apply(this, given);
    }
    await replyAfter((response) => (response.end = watching));
    await replyAfter(() => (ServerResponse.prototype.end = watching)).finally(
      () => delete ServerResponse.prototype.end,
    );
    expect(ended).to.deep.equal(['Zoë', 'Zoë']);
  });

  it('is not lost to a write() that other code has delayed', async () => {
    const { body } = await replyAfter((response) => {
      const write = response.write.bind(response);
      response.write = (...given) => Boolean(setImmediate(write, ...given));
    });
    expect(body).to.equal('Zoë');
  });

  it('has a head in Latin-1, whoever wrote it', async () => {
    const changes = [
      (response) => (response.statusMessage = 'Très bien'),
      (response) => {
        const writeHead = response.writeHead.bind(response);
        response.writeHead = (status, own) => writeHead(status, { ...own, 'x-a': 'Très bien' });
      },
    ];
    for (const change of changes) expect((await replyAfter(change)).head).to.include('Très bien');
  });

  it('keeps a header of other middleware that is not ASCII', async () => {
    const naming = (_request, response, next) => (response.setHeader('x-name', 'Zoë'), next());
    const app = await listen(express().use(naming, mount(engine)));
    expect((await app.send('GET /').finally(app.close)).headers['x-name']).to.equal('Zoë');
  });
});
