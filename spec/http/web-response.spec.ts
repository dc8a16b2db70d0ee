import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { Engine, asIs } from 'safe-input/engine';
import { listener } from 'safe-input/node';
import { listen } from '../support/servers.ts';

const TEXT = 'a page from upstream '.repeat(20);
const CODINGS = { gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync };

describe('a Response that asIs() passes on', () => {
  let upstream, app, make;
  before(async () => {
    upstream = await listen((request, response) => {
      const coding = request.url.slice(1);
      const headers = { 'content-encoding': coding, connection: 'x-hop', 'x-hop': '1', etag: 'e' };
      response.writeHead(200, { ...headers, 'set-cookie': ['a=1', 'b=2'] });
      response.end(CODINGS[coding](TEXT));
    });
    const respond = asIs({ headers: { 'Set-Cookie': 'c=3' } });
    const only = { route: 'GET /', respond, execute: () => make() };
    app = await listen(listener(new Engine({ endpoints: { only } })));
  });
  after(() => Promise.all([upstream.close(), app.close()]));

  for (const [coding, compress] of Object.entries(CODINGS)) {
    it(`loses the headers of a ${coding} body that fetch() has decoded`, async () => {
      const fetched = () => fetch(`${upstream.url}/${coding}`);
      const copied = () => fetched().then((response) => new Response(response.body, response));
      for (make of [fetched, copied]) {
        const { headers, body } = await app.send('GET /');
        expect(body).to.equal(TEXT);
        expect(headers).not.to.have.any.keys('content-encoding', 'x-hop');
        // A body that is still being decoded is streamed, in chunks of our own server's making.
        expect('transfer-encoding' in headers).to.equal(!('content-length' in headers));
        expect([headers.etag, headers['set-cookie']]).to.deep.equal(['e', ['a=1', 'b=2', 'c=3']]);
      }
    });

    it(`keeps the coding of a body that really is ${coding}`, async () => {
      make = () => new Response(compress(TEXT), { headers: { 'content-encoding': coding } });
      const response = await fetch(app.url);
      expect(response.headers.get('content-encoding')).to.equal(coding);
      expect(await response.text()).to.equal(TEXT);
    });
  }
});
