import { expect } from 'chai';
import { endpoint, integer, text } from 'safe-input';
import { Engine, authorize, mapError } from 'safe-input/engine';
import { JSON_TYPE } from '../../support/requests.ts';
import { ENGINE_SERVERS } from '../../support/servers.ts';

class Conflict extends Error {}

const endpoints = {
  locked: endpoint({ route: 'POST /locked', execute: () => Promise.reject(new RangeError()) }),
  signed: endpoint({ route: 'POST /signed', verify: () => false, execute: () => 1 }),
  get: endpoint({
    route: 'GET /items/:id',
    required: { id: integer() },
    execute: ({ id }) => ({ id }),
  }),
  remove: endpoint({
    route: 'DELETE /items/:id',
    required: { id: integer() },
    execute({ id }) {
      if (id === 1) throw new Conflict('row 1 is locked');
      if (id === 2) throw new Error('the password is hunter2');
    },
  }),
  me: endpoint({
    route: 'POST /me',
    required: { tenant: text().from('context') },
    advices: [authorize((user) => user === 'zoe')],
    execute: ({ tenant }, { user }) => `${user}@${tenant}`,
  }),
};

function caller({ headers }) {
  return { user: headers.get?.('x-user') ?? headers['x-user'], context: { tenant: 'acme' } };
}

for (const [name, start] of Object.entries(ENGINE_SERVERS)) {
  describe(`an engine over HTTP: ${name}`, () => {
    const reported = [];
    let app;
    before(async () => {
      const errors = [mapError(Conflict, 409, 'It is in use'), mapError(RangeError, 423, 'Wait')];
      const onError = (error, about) => reported.push([error.message, about]);
      app = await start(new Engine({ endpoints, errors, onError }), { caller });
    });
    after(() => app.close());

    it('answers 404, and 405 with Allow', async () => {
      expect((await app.send('GET /nothing')).status).to.equal(404);
      const { status, headers } = await app.send('POST /items/1');
      expect([status, headers.allow]).to.deep.equal([405, 'DELETE, GET, HEAD']);
    });

    it('answers HEAD as GET, without the body', async () => {
      const { status, headers, body } = await app.send('HEAD /items/1');
      expect([status, headers['content-length'], body]).to.deep.equal([200, '8', '']);
    });

    it('answers 204 when there is no result', async () => {
      expect(await app.send('DELETE /items/3')).to.include({ status: 204, body: '' });
    });

    it('answers 400 for a path that is not UTF-8', async () => {
      expect((await app.send('GET /items/%E9')).status).to.equal(400);
    });

    it('maps the exceptions that it knows', async () => {
      const { body } = await app.send('DELETE /items/1');
      expect(body).to.include({ status: 409, detail: 'It is in use' });
    });

    it('reveals nothing of any other, and tells the error hook', async () => {
      const { body } = await app.send('DELETE /items/2');
      expect(body).to.deep.equal({
        type: 'about:blank',
        title: 'Internal Server Error',
        status: 500,
      });
      expect(reported).to.deep.equal([['the password is hunter2', { endpoint: 'remove' }]]);
    });

    it('gives a mapped status its standard title', async () => {
      expect((await app.send('POST /locked')).body.title).to.equal('Locked');
    });

    it('says how to authenticate in a 401, and which codings it takes in a 415', async () => {
      expect((await app.send('POST /me')).headers['www-authenticate']).to.equal('Bearer');
      expect((await app.send('POST /signed')).headers['www-authenticate']).to.equal('Signature');
      const send = (headers) => app.send('POST /locked', { type: 'a/b', body: '{}', headers });
      const { headers } = await send({ 'content-encoding': 'zstd' });
      expect(headers['accept-encoding']).to.equal('gzip, deflate, br');
      expect((await send({})).headers).not.to.have.property('accept-encoding');
    });

    it('takes the user and the context from the hook', async () => {
      const as = (user) => app.send('POST /me', { headers: { 'x-user': user } });
      expect((await as('zoe')).body).to.equal('zoe@acme');
      expect((await as('ali')).status).to.equal(403);
      expect((await app.send('POST /me', { type: JSON_TYPE, body: '{' })).status).to.equal(401);
    });
  });
}
