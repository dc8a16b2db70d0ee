import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import express from 'express';
import { SpecError, endpoint, integer, ip, jsonParser, list, object } from 'safe-input';
import { Engine, authorize, json as jsonReply } from 'safe-input/engine';
import { handle, mount } from 'safe-input/express';
import { FORM, JSON_TYPE, MULTIPART } from '../support/requests.ts';
import { listen } from '../support/servers.ts';

const double = endpoint({
  route: 'POST /double',
  required: { n: integer() },
  execute: ({ n }) => n * 2,
});
const json = (body = '{"n":2}', headers) => ({ type: JSON_TYPE, body, headers });

describe('safe-input/express', () => {
  let server;
  afterEach(() => server?.close());

  async function serve(app) {
    const report = (error, _request, response, next) =>
      response.headersSent ? next(error) : response.status(500).send(String(error));
    server = await listen(app.use(report));
    return server.send;
  }

  it('says how to mend a body that earlier middleware has consumed', async () => {
    const send = await serve(express().use(express.json()).post('/', handle(double)));
    expect((await send('POST /', json())).body).to.match(/^SpecError.*rawBody.*parsedBody/);
  });

  it('takes the raw bytes that middleware saved, and is as strict with them', async () => {
    const saving = express.json({
      verify: (request, _response, bytes) => (request.rawBody = bytes),
    });
    const app = express()
      .post('/saved', saving, handle(double))
      .post('/raw', express.raw({ type: '*/*' }), handle(double));
    const send = await serve(app);
    const zipped = json(gzipSync('{"n":2}'), { 'content-encoding': 'gzip' });
    for (const route of ['POST /saved', 'POST /raw']) {
      expect((await send(route, json())).body).to.equal(4);
      expect((await send(route, zipped)).body).to.equal(4);
      expect((await send(route, json('{"n":1,"n":2}'))).status).to.equal(400);
    }
  });

  it('writes to neither req.query nor req.body', async () => {
    const report = (input, request, response) =>
      response.json([input.n, request.query, Object.hasOwn(request, 'query'), 'body' in request]);
    const send = await serve(express().get('/', handle(double, report)));
    expect((await send('GET /?n=2')).body).to.deep.equal([2, { n: '2' }, false, false]);
  });

  it('trusts a proxy only when Express does', async () => {
    const peer = { required: { peer: ip().from('ip') }, execute: (input) => input.peer };
    const app = express().get('/', handle(peer));
    const send = await serve(app);
    const ask = async () =>
      (await send('GET /', { headers: { 'x-forwarded-for': '192.0.2.1' } })).body;
    expect(await ask()).to.equal('127.0.0.1');
    app.set('trust proxy', true);
    expect(await ask()).to.equal('192.0.2.1');
  });

  it("passes the app's own exceptions to its error handler", async () => {
    const failing = { required: {}, execute: () => Promise.reject(new RangeError('a bug')) };
    const send = await serve(express().get('/', handle(failing)));
    expect((await send('GET /')).body).to.equal('RangeError: a bug');
  });

  it('mounts under a prefix, and leaves other routes their bodies', async () => {
    const app = express()
      .use('/api', mount(new Engine({ endpoints: { double } })))
      .post('/api/own', express.json(), (request, response) => response.json(request.body));
    const send = await serve(app);
    expect((await send('POST /api/double', json())).body).to.equal(4);
    expect((await send('POST /api/own', json())).body).to.deep.equal({ n: 2 });
  });

  it("refuses a handler that would skip the endpoint's advices", () => {
    expect(() => handle({ ...double, advices: [authorize()] }, () => 1)).to.throw(
      SpecError,
      'skip',
    );
  });

  it('keeps the cookies and Vary of earlier middleware', async () => {
    const respond = jsonReply({ headers: { 'set-cookie': 'b=2', vary: 'Accept' } });
    const app = express()
      .use((_request, response, next) => next(void response.cookie('a', '1').vary('Origin')))
      .post('/own', handle({ ...double, respond }))
      .use(mount(new Engine({ endpoints: { double: { ...double, respond } } })));
    const send = await serve(app);
    for (const route of ['POST /own', 'POST /double']) {
      const { headers } = await send(route, json());
      expect(headers['set-cookie']).to.deep.equal(['a=1; Path=/', 'b=2']);
      expect(headers.vary).to.equal('Origin, Accept');
    }
  });

  describe('with parsedBody', () => {
    const options = { parsedBody: (request) => request.body };
    const parsing = () => express().use(express.json(), express.urlencoded({ extended: false }));

    it('validates what the body parser made, and reads itself what that left', async () => {
      const engine = new Engine({ endpoints: { double } });
      const send = await serve(
        parsing().post('/', handle(double, options)).use(mount(engine, options)),
      );
      for (const route of ['POST /', 'POST /double']) {
        expect((await send(route, json())).body).to.equal(4);
        expect((await send(route, { type: FORM, body: 'n=2' })).body).to.equal(4);
        expect((await send(route, { type: 'text/xml', body: '<a n="2"/>' })).body).to.equal(4);
        expect((await send(route, json('{"n":"2"}'))).status).to.equal(422);
        expect((await send(route, json('{"n":2,"__proto__":{}}'))).status).to.equal(400);
      }
    });

    it("nests a flat parser's names", async () => {
      const spec = { required: { a: object({ required: { b: list(integer()) } }) } };
      const send = await serve(
        parsing().post(
          '/',
          handle(spec, (input, _, res) => res.json(input), options),
        ),
      );
      const { body } = await send('POST /', { type: FORM, body: 'a[b][]=1&a[b][]=2' });
      expect(body).to.deep.equal({ a: { b: [1, 2] } });
    });

    it("keeps the spec's parsers and size limit", async () => {
      const narrow = { ...double, parsers: [jsonParser()], limits: { bytes: 7 } };
      const send = await serve(parsing().post('/', handle(narrow, options)));
      expect((await send('POST /', { type: FORM, body: 'n=2' })).status).to.equal(415);
      expect((await send('POST /', json('{"n": 2}'))).status).to.equal(413);
    });

    it('is refused where it would lose a signature or files', async () => {
      const signed = { ...double, verify: () => true };
      expect(() => handle(signed, options)).to.throw(SpecError, 'verify');
      expect(() => mount(new Engine({ endpoints: { signed } }), options)).to.throw(
        SpecError,
        'verify',
      );
      const send = await serve(
        express()
          .use(express.json({ type: '*/*' }))
          .post('/', handle(double, options)),
      );
      expect((await send('POST /', { type: MULTIPART, body: '{}' })).body).to.include('FormData');
    });
  });
});
