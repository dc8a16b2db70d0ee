import { openAsBlob, readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { asIs, json } from 'safe-input/engine';
import { inMemory } from '../support/engines.ts';
import { inEveryAdapter } from '../support/every-adapter.ts';
import { forAllAsync } from '../support/property.ts';

const DIGITS = '0123456789';
const DATE = 'Mon, 01 Mar 2027 10:00:00 GMT';
const VALIDATORS = { ETag: '"v1"', 'last-modified': DATE };

const download = (headers = VALIDATORS, more) => ({
  route: 'GET /',
  execute: () => new File([DIGITS], 'a.mp3', { type: 'audio/mpeg' }),
  respond: asIs({ headers }),
  ...more,
});

const inBrief = ({ status, headers, body }) =>
  [status, headers['content-range'], body.title ?? body].filter(Boolean).join(' ');

const WHOLE = `200 ${DIGITS}`;
const PART = '206 bytes 2-4/10 234';
const OUTSIDE = '416 bytes */10 Range Not Satisfiable';
const withRange = (more) => ({ range: 'bytes=2-4', ...more });

const ANSWERS = [
  [{}, WHOLE],
  [withRange(), PART],
  [{ range: 'Bytes=2-4' }, PART],
  [{ range: 'bytes=7-' }, '206 bytes 7-9/10 789'],
  [{ range: 'bytes=9-99999999999999999999' }, '206 bytes 9-9/10 9'],
  [{ range: 'bytes=-2' }, '206 bytes 8-9/10 89'],
  [{ range: 'bytes=-20' }, `206 bytes 0-9/10 ${DIGITS}`],
  [{ range: 'bytes=10-' }, OUTSIDE],
  [{ range: 'bytes=-0' }, OUTSIDE],
  [{ range: `bytes=${'9'.repeat(30)}-${'9'.repeat(30)}` }, OUTSIDE],
  [{ range: 'bytes=4-3' }, WHOLE],
  [{ range: 'bytes=-' }, WHOLE],
  [{ range: 'bytes=0-1,4-5' }, WHOLE],
  [{ range: 'items=2-4' }, WHOLE],
  [withRange({ 'if-range': '"v1"' }), PART],
  [withRange({ 'if-range': DATE }), PART],
  [withRange({ 'if-range': '"v0"' }), WHOLE],
  [withRange({ 'if-range': 'W/"v1"' }), WHOLE],
  [{ range: 'bytes=10-', 'if-range': '"v0"' }, WHOLE],
  [withRange({ 'if-match': '"v0", "v1"' }), PART],
  [withRange({ 'if-match': '"v0"' }), WHOLE],
  [withRange({ 'if-unmodified-since': DATE }), PART],
  [withRange({ 'if-unmodified-since': DATE.replace('10:', '09:') }), WHOLE],
  [{ 'if-none-match': '"v1"' }, '304'],
  [{ 'if-none-match': '"a,b", W/"v1"' }, '304'],
  [{ 'if-none-match': '*' }, '304'],
  [withRange({ 'if-none-match': '"v1"' }), '304'],
  [{ 'if-none-match': '"v11", "v"' }, WHOLE],
];

inEveryAdapter('a conditional GET', (serve) => {
  it('gets all of a file, a part of it, or nothing', async () => {
    const { send } = await serve(download());
    for (const [headers, wanted] of ANSWERS) {
      expect(inBrief(await send('GET /', { headers })), JSON.stringify(headers)).to.equal(wanted);
    }
  });

  it('has the headers that fit its status', async () => {
    const others = {
      'cache-control': 'max-age=60',
      'cdn-cache-control': 'max-age=60',
      expires: DATE,
      'content-digest': 'x',
      'x-own': '1',
    };
    const { send } = await serve(download({ ...VALIDATORS, ...others }));
    const headersFor = async (headers) => (await send('GET /', { headers })).headers;
    expect(await headersFor({})).to.include({ 'accept-ranges': 'bytes', ...others });
    expect(await headersFor(withRange()))
      .to.include({ 'content-length': '3', 'content-type': 'audio/mpeg', etag: '"v1"' })
      .and.not.have.property('content-digest');
    expect(await headersFor({ 'if-none-match': '"v1"' }))
      .to.include({ etag: '"v1"', 'cache-control': 'max-age=60' })
      .and.not.have.any.keys('content-length', 'content-type', 'content-disposition');
    expect(await headersFor({ range: 'bytes=10-' }))
      .to.include({
        'x-own': '1',
        'content-type': 'application/problem+json',
        'cache-control': 'no-store',
      })
      .and.not.have.any.keys('cdn-cache-control', 'expires', 'etag', 'content-disposition');
  });

  it('gets a part of a file on the disk, and a HEAD the length of the whole', async () => {
    const { send } = await serve(download({}, { execute: () => openAsBlob(import.meta.filename) }));
    const text = readFileSync(import.meta.filename, 'latin1');
    const headers = { range: 'bytes=100-199' };
    expect((await send('GET /', { headers })).body).to.equal(text.slice(100, 200));
    const head = await send('HEAD /', { headers });
    expect([head.status, head.headers['content-length']]).to.deep.equal([200, `${text.length}`]);
  });

  it('is a 304 for JSON, whoever has set the ETag', async () => {
    const tagging = (call, next) => (call.http.setHeader('etag', 'W/"7"'), next());
    const headers = { 'if-none-match': 'W/"7"' };
    for (const more of [
      { respond: json({ headers: ({ version }) => ({ ETag: `"${version}"` }) }) },
      { advices: [tagging] },
    ]) {
      const { send } = await serve({ execute: () => ({ version: 7 }), ...more });
      expect(await send('GET /', { headers })).to.include({ status: 304, body: '' });
      expect(await send('HEAD /', { headers })).to.include({ status: 304 });
    }
  });
});

describe('a conditional request', () => {
  const answer = async (it, headers, method = 'GET', options) =>
    inMemory({ endpoints: { it }, ...options }).send(`${method} /`, undefined, headers);

  it('gives exactly the bytes that its Content-Range names', async () => {
    const position = fc.option(fc.nat(12), { nil: '' });
    await forAllAsync([fc.nat(10), position, position], async (size, first, last) => {
      const text = DIGITS.slice(0, size);
      const it = download({}, { execute: () => new Blob([text]) });
      const { status, headers, body } = await answer(it, { range: `bytes=${first}-${last}` });
      if (status === 200) return void expect(body).to.equal(text);
      if (status === 416) return void expect(first === '' ? last === 0 : first >= size).to.be.true;
      const [start, end, total] = headers['content-range'].match(/\d+/g).map(Number);
      expect([body, total]).to.deep.equal([text.slice(start, end + 1), size]);
      expect(start).to.equal(first === '' ? Math.max(size - last, 0) : first);
      expect(body).to.have.length(end - start + 1);
    });
  });

  it('changes nothing of a write, an error, another status or a refusal of ranges', async () => {
    const matching = { 'if-none-match': '"v1"' };
    const write = download(VALIDATORS, { route: 'POST /' });
    expect(inBrief(await answer(write, withRange(matching), 'POST'))).to.equal(WHOLE);
    const missing = { ...download(), respond: asIs({ status: 404, headers: VALIDATORS }) };
    expect(inBrief(await answer(missing, withRange(matching)))).to.equal(`404 ${DIGITS}`);
    const sliced = { ...download(), respond: asIs({ status: 206 }) };
    expect(inBrief(await answer(sliced, withRange()))).to.equal(`206 ${DIGITS}`);
    const refusing = download({ 'Accept-Ranges': 'none' });
    expect(inBrief(await answer(refusing, withRange()))).to.equal(WHOLE);
  });

  it('resumes only by a strong validator that the reply has', async () => {
    const ifRange = withRange({ 'if-range': 'W/"v1"' });
    expect(inBrief(await answer(download({ etag: 'W/"v1"' }), ifRange))).to.equal(WHOLE);
    expect(inBrief(await answer(download({}), withRange({ 'if-range': DATE })))).to.equal(WHOLE);
  });

  it('gets the whole of a Blob that cannot be sliced', async () => {
    const slice = () => expect.fail('It is too large');
    const it = download({}, { execute: () => Object.assign(new Blob([DIGITS]), { slice }) });
    expect(inBrief(await answer(it, withRange()))).to.equal(WHOLE);
  });

  it('lets go of a stream that is not sent, and takes a tag without quotes', async () => {
    const { promise, resolve } = withResolvers();
    const it = download({ etag: 'v1' }, { execute: () => new ReadableStream({ cancel: resolve }) });
    expect((await answer(it, { 'if-none-match': 'v1' })).status).to.equal(304);
    await promise;
  });

  it("has the app's own error body for a 416", async () => {
    const errorBody = ({ status }) => ({ failed: status });
    const { body } = await answer(download(), { range: 'bytes=10-' }, 'GET', { errorBody });
    expect(body).to.deep.equal({ failed: 416 });
  });

  it("keeps an advice's headers, once, on a 416 and on its failure", async () => {
    const advices = [({ http }, next) => (http.setHeader('set-cookie', 'a=1'), next())];
    const told = [];
    const onError = (_error, { http }) => told.push(http.method);
    for (const [status, errorBody] of [[416], [500, () => expect.fail('broken')]]) {
      const options = { advices, errorBody, onError };
      const { headers, ...reply } = await answer(
        download(),
        { range: 'bytes=10-' },
        'GET',
        options,
      );
      const seen = [reply.status, String(headers['set-cookie']), 'content-range' in headers];
      expect(seen).to.deep.equal([status, 'a=1', status === 416]);
    }
    expect(told).to.deep.equal(['GET']);
  });
});

function withResolvers() {
  let resolve;
  return { promise: new Promise((given) => (resolve = given)), resolve };
}
