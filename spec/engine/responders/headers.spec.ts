import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { brotliCompressSync, deflateRawSync, deflateSync } from 'node:zlib';
import { expect } from 'chai';
import * as s from 'safe-input';
import { asIs, events, formFlow, json, view } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { inMemory } from '../../support/engines.ts';

const serving = (spec) =>
  inMemory({ endpoints: { it: { route: 'POST /', execute: () => 'text', ...spec } } });

describe("a responder's map of headers", () => {
  const ofContent = {
    'Content-Encoding': 'gzip',
    'transfer-encoding': 'chunked',
    'content-disposition': 'attachment',
    etag: '"1"',
  };
  const others = { 'cache-control': 'no-store', 'content-security-policy': "default-src 'none'" };
  const headers = { ...ofContent, ...others };
  const contentNames = Object.keys(ofContent).map((name) => name.toLowerCase());
  const required = { n: s.integer() };
  const responders = {
    json: json({ headers }),
    asIs: asIs({ headers }),
    events: events({ headers }),
    view: view(String, { headers }),
    'an error page': view(String, { headers, error: () => 'page' }),
    formFlow: formFlow({ view: () => 'page', redirect: '/', headers }),
  };
  for (const [name, respond] of Object.entries(responders)) {
    it(`goes on an error of ${name}, less what describes the content`, async () => {
      const reply = await serving({ required, respond }).send('POST /');
      expect(reply.status).to.equal(422);
      expect(reply.headers).to.include(others).and.not.have.any.keys(contentNames);
    });
  }

  it('goes whole on the content', async () => {
    const reply = await serving({ respond: responders.asIs }).send('POST /');
    expect(reply.headers).to.include(others).and.include.keys(contentNames);
  });

  it("labels the content and a form's page, but no problem document", async () => {
    const labels = { headers: { 'content-type': 'application/xhtml+xml' } };
    const typeOfError = async (respond) =>
      (await serving({ required, respond }).send('POST /')).headers['content-type'];
    expect(await typeOfError(asIs(labels))).to.equal('application/problem+json');
    expect(await typeOfError(formFlow({ view: String, redirect: '/', ...labels }))).to.equal(
      'application/xhtml+xml',
    );
  });

  it("goes on the failure of an edit form's GET", async () => {
    const initial = () => Promise.reject(new Error());
    const respond = formFlow({ view: String, redirect: '/', headers, initial });
    const reply = await serving({ respond }).send('GET /');
    expect(reply.status).to.equal(500);
    expect(reply.headers).to.include(others).and.not.have.any.keys(contentNames);
  });
});

describe('a responder', () => {
  it('makes a partitioned cookie Secure, as browsers demand', async () => {
    const respond = json({ cookies: { a: { value: 'b', partitioned: true } } });
    expect((await serving({ respond }).send('POST /')).headers['set-cookie']).to.include('Secure');
  });

  it("leaves a Response's own status alone", async () => {
    const execute = () => new Response('gone', { status: 410 });
    expect(
      (await serving({ execute, respond: asIs({ status: 201 }) }).send('POST /')).status,
    ).to.equal(410);
  });
});

describe('a Response whose label has no signature', () => {
  const text = Buffer.from(randomBytes(100_000).toString('hex'));
  const cases = [
    ['deflate', deflateSync(text), 'deflate'],
    ['deflate', deflateRawSync(text), 'deflate'],
    ['br', brotliCompressSync(text), 'br'],
    ['deflate', Buffer.from(`{"data":"${text}"}`), null],
    ['br', Buffer.from(`{"data":"${text}"}`), null],
  ];
  for (const [index, [label, bytes, wanted]] of cases.entries()) {
    it(`is streamed, and labelled ${wanted}, case ${index}`, async () => {
      let queue;
      const body = new ReadableStream({
        start: (given) => (queue = given).enqueue(bytes.subarray(0, 70_000)),
      });
      const execute = () => new Response(body, { headers: { 'content-encoding': label } });
      const { engine } = serving({ execute, respond: asIs() });
      const reply = await handler(engine)(new Request('http://localhost/', { method: 'POST' }));
      expect(reply.headers.get('content-encoding')).to.equal(wanted);
      queue.enqueue(bytes.subarray(70_000));
      queue.close();
      expect(Buffer.from(await reply.arrayBuffer()).equals(bytes)).to.equal(true);
    });
  }

  it('is not taken for compressed on the strength of a few bytes', async () => {
    async function* lines() {
      yield Buffer.from('{"a":1}\n');
      yield await setTimeout(5, text);
    }
    const execute = () =>
      new Response(ReadableStream.from(lines()), { headers: { 'content-encoding': 'deflate' } });
    const { headers } = await serving({ execute, respond: asIs() }).send('POST /');
    expect(headers).to.not.have.property('content-encoding');
  });
});
