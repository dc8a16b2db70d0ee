import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { asIs, json } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { inMemory } from '../support/engines.ts';
import { inEveryAdapter, inEveryEngineAdapter } from '../support/every-adapter.ts';
import { times } from '../support/requests.ts';

async function* slowly(...chunks) {
  for (const chunk of chunks) yield await setTimeout(5, Buffer.from(chunk));
}
const ownResponse = (chunks, headers) => () =>
  new Response(ReadableStream.from(slowly(...chunks)), { headers });

inEveryAdapter("a reply's headers", (serve) => {
  const get = async (execute, respond = asIs()) =>
    (await serve({ execute, respond })).send('GET /');

  it("keep the length of an app's own Response", async () => {
    const zipped = gzipSync('abcd');
    const encoded = { 'content-length': zipped.length, 'content-encoding': 'gzip' };
    for (const [execute, length] of [
      [ownResponse(['ab', 'cd'], { 'content-length': '4' }), '4'],
      [ownResponse([zipped.subarray(0, 9), zipped.subarray(9)], encoded), `${zipped.length}`],
      [() => new Response(new Uint8Array(200_000)), '200000'],
      [ownResponse(['ab', 'cd'], { 'content-length': 'many' }), undefined],
      // As a copy of what fetch() has decompressed.
      [ownResponse(['ab', 'cd', 'ef'], encoded), undefined],
    ]) {
      expect((await get(execute)).headers['content-length']).to.equal(length);
    }
  });

  it('drop a length that the first bytes disprove', async () => {
    const chunks = times(4, () => new Uint8Array(50_000));
    const headers = { 'content-length': '9' };
    const { body } = await get(() => new Response(ReadableStream.from(chunks), { headers }));
    expect(body).to.have.length(200_000);
  });

  it('announce no body for a status that has none', async () => {
    const headers = { 'Content-Length': '5', 'transfer-encoding': 'chunked' };
    for (const status of [204, 304]) {
      const reply = await get(() => 'hello', asIs({ status, headers }));
      expect(reply.headers).not.to.have.any.keys('content-length', 'transfer-encoding');
    }
  });

  it('never have a range as their content type', async () => {
    for (const [mediaType, result, type] of [
      ['image/*', new Uint8Array(1), 'application/octet-stream'],
      ['image/*', new Blob(['x']), 'application/octet-stream'],
      ['image/*', new Blob(['x'], { type: 'image/png' }), 'image/png'],
      ['text/*', 'x', 'text/plain; charset=utf-8'],
      ['*/*', new Response('x'), 'text/plain;charset=UTF-8'],
    ]) {
      expect((await get(() => result, asIs({ mediaType }))).headers['content-type']).to.equal(type);
    }
  });

  it('are Latin-1, whatever the body is', async () => {
    const headers = { 'x-name': 'Zoë', 'content-disposition': 'inline; filename="Zoë"' };
    for (const result of ['Zoe', 'Zoë', Buffer.from('Zoë'), new Blob(['Zoë'])]) {
      const reply = await get(() => result, asIs({ headers }));
      expect(reply.headers).to.include(headers);
      expect(reply.body).to.match(/^Zo[eë]$/);
    }
  });
});

describe('a reply through the Fetch adapter', () => {
  it('has bytes as its body if a header is not ASCII, since a bridge to Node writes text with it', async () => {
    const it = { route: 'GET /', execute: () => 1, respond: json({ headers: { name: 'Zoë' } }) };
    const { Response: Usual } = globalThis;
    let given;
    globalThis.Response = class extends Usual {
      constructor(body, init) {
        super((given = body), init);
      }
    };
    try {
      await handler(inMemory({ endpoints: { it } }).engine)(new Request('http://localhost/'));
    } finally {
      globalThis.Response = Usual;
    }
    expect(given).to.deep.equal(Uint8Array.of(0x31));
  });
});

inEveryEngineAdapter('a cookie', (serve) => {
  async function set(name, cookie) {
    const cookies = { [name]: { value: 'secret', ...cookie } };
    const { send, reported } = await serve({ execute: () => 1, respond: json({ cookies }) });
    const { status, headers } = await send('GET /');
    expect(status).to.equal(200);
    return { line: headers['set-cookie'][0], reported: reported.map(({ message }) => message) };
  }

  it('has whole seconds, and is secure where its name asks for that', async () => {
    expect((await set('a', { maxAge: 3599.5 })).line).to.include('Max-Age=3599;');
    for (const name of ['__Http-a', '__Host-Http-a', '__host-a']) {
      const { line, reported } = await set(name);
      expect([line.includes('; Secure'), reported]).to.deep.equal([true, []]);
    }
    expect((await set('a', { value: 'x'.repeat(4095) })).reported).to.deep.equal([]);
  });

  it('is reported if browsers would drop it, and still sent', async () => {
    for (const [name, cookie, reason] of [
      ['a', { value: 'x'.repeat(4096) }, 'it has over 4096 bytes'],
      ['a', { value: 'ë'.repeat(700) }, 'it has over 4096 bytes'],
      ['__Host-a', { path: '/admin' }, 'it may have no path or domain'],
      ['__Host-a', { domain: 'example.com' }, 'it may have no path or domain'],
      ['__Secure-a', { secure: false }, 'it must be secure'],
      ['a', { sameSite: 'none', secure: false }, 'it must be secure'],
      ['__Http-a', { httpOnly: false }, 'it must be httpOnly'],
    ]) {
      const { line, reported } = await set(name, cookie);
      expect(line.startsWith(`${name}=`)).to.equal(true);
      expect(reported).to.deep.equal([`Browsers will drop the cookie "${name}", since ${reason}`]);
    }
  });
});
