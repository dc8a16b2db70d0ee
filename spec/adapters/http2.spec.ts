import { once } from 'node:events';
import { expect } from 'chai';
import { endpoint, integer } from 'safe-input';
import { json } from 'safe-input/engine';
import { HTTP2_SERVERS } from '../support/http2.ts';
import { FORM } from '../support/requests.ts';
import { endpoints } from './endpoints.ts';
import { answerIn, asBytes, table } from './request-table.ts';

for (const [name, start] of Object.entries(HTTP2_SERVERS)) {
  describe(name, () => {
    const outcomes = new EventTarget();
    const record = (call, next) =>
      next()
        .catch((error) => error.issues?.[0].code ?? String(error))
        .then((detail) => outcomes.dispatchEvent(new CustomEvent('outcome', { detail })));
    const pay = endpoint({
      route: 'POST /pay',
      required: { amount: integer() },
      advices: [record],
      execute: ({ amount }) => amount,
    });
    // With this header, the hook is still at work when the client resets its stream.
    const caller = async ({ headers, stream, raw }) => {
      if (headers['x-slow']) await once(stream ?? raw.stream, 'close');
    };
    let app;
    before(async () => (app = await start({ ...endpoints, pay }, { caller })));
    after(() => app.close());

    for (const [what, [request, wanted]] of Object.entries(table)) {
      it(`answers ${what}`, async () => {
        expect(answerIn(await app.send(...request))).to.deep.equal(wanted);
      });
    }

    it('reads raw UTF-8 in the path and the query', async () => {
      const { body } = await app.send(asBytes('GET /users/Zoë?tags=表'));
      expect([body.id, body.tags]).to.deep.equal(['Zoë', ['表']]);
    });

    for (const headers of [{}, { 'content-length': 12 }, { 'x-slow': 'yes' }]) {
      it(`takes a reset stream with ${JSON.stringify(headers)} as cut short`, async () => {
        const outcome = once(outcomes, 'outcome');
        const request = app.open('POST /pay', { 'content-type': FORM, ...headers });
        await Promise.all([
          once(app.server, 'request'),
          new Promise((resolve) => request.write('amount=10', resolve)),
        ]);
        request.destroy();
        expect((await outcome)[0].detail).to.equal('cut_short');
      });
    }
  });
}

describe('a reply that HTTP/2 cannot carry', () => {
  it('becomes a 500, and is reported', async () => {
    const reported = [];
    const respond = json({ headers: { etag: ['a', 'b'] } });
    const only = { route: 'GET /', respond, execute: () => 1 };
    const start = HTTP2_SERVERS['Node over HTTP/2, listener()'];
    const app = await start({ only }, {}, (error) => reported.push(error.code));
    const { status } = await app.send('GET /').finally(app.close);
    expect([status, reported]).to.deep.equal([500, ['ERR_HTTP2_HEADER_SINGLE_VALUE']]);
  });
});
