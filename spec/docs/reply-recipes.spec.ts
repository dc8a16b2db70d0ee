import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { integer } from 'safe-input';
import { handler } from 'safe-input/fetch';
import { cookieApp } from '../../docs/examples/recipes/cookie-sign-in.ts';
import { protectedForm } from '../../docs/examples/recipes/csrf-token.ts';
import { reportDownload } from '../../docs/examples/recipes/download.ts';
import { priceStream } from '../../docs/examples/recipes/event-stream.ts';
import { rateLimit, tooManyRequests } from '../../docs/examples/recipes/rate-limit.ts';
import { requestId, requestIds } from '../../docs/examples/recipes/request-id.ts';
import { inMemory } from '../support/engines.ts';
import { scratchFolder } from '../support/scratch.ts';

describe('the recipe for', () => {
  const folder = scratchFolder();
  const ping = { route: 'GET /', optional: { n: integer() }, execute: () => requestIds.getStore() };

  it('a cookie signs in and out', async () => {
    const serve = cookieApp(async (_name, password) => password === 'right');
    const ask = (method, path, cookie = '', data) =>
      serve(
        new Request(`http://localhost${path}`, {
          method,
          body: JSON.stringify(data),
          headers: { cookie, 'content-type': 'application/json' },
        }),
      );
    expect((await ask('POST', '/session', '', { name: 'Zoë', password: 'no' })).status).to.equal(
      401,
    );
    const signedIn = await ask('POST', '/session', '', { name: 'Zoë', password: 'right' });
    expect(await signedIn.json()).to.deep.equal({ name: 'Zoë' });
    const [cookie] = signedIn.headers.get('set-cookie').split(';');
    expect(await (await ask('GET', '/me', cookie)).json()).to.deep.equal({ name: 'Zoë' });
    expect((await ask('DELETE', '/session', cookie)).headers.get('set-cookie')).to.include(
      'sid=; Max-Age=0',
    );
    expect((await ask('GET', '/me', cookie)).status).to.equal(401);
  });

  it("a CSRF token saves a form only with its own session's token", async () => {
    const saved = [];
    const profile = protectedForm(randomUUID(), (name) => saved.push(name));
    const { send } = inMemory({ endpoints: { profile } });
    const tokenIn = ({ body }) => /name="csrf" value="(\w+)"/.exec(body)[1];
    const open = async (cookie) => tokenIn(await send('GET /profile', undefined, { cookie }));
    const post = (form, cookie = 'sid=zoe') => send('POST /profile', form, { cookie });
    const csrf = await open('sid=zoe');

    const refused = [
      await post({ name: 'No token' }),
      await post({ name: 'Short', csrf: 'é' }),
      await post({ name: 'Another session', csrf: await open('sid=ali') }),
      await post({ name: 'No session', csrf: await open('') }, ''),
    ];
    expect(refused.map(({ status }) => status)).to.deep.equal([403, 403, 403, 403]);
    const mistaken = await post({ name: '', csrf });
    expect([mistaken.status, tokenIn(mistaken)]).to.deep.equal([422, csrf]);
    expect((await post({ name: 'Zoë', csrf })).status).to.equal(303);
    expect(saved).to.deep.equal(['Zoë']);
  });

  it('a rate limit counts bad input too, for each address', async () => {
    const options = {
      endpoints: { ping },
      advices: [rateLimit(1, 60_000)],
      errors: [tooManyRequests],
    };
    const { send } = inMemory(options, { caller: ({ headers }) => ({ ip: headers.get('ip') }) });
    const from = (ip, route = 'GET /') => send(route, undefined, { ip });
    const replies = [await from('a', 'GET /?n=x'), await from('a'), await from('b')];
    expect(replies.map(({ status }) => status)).to.deep.equal([422, 429, 204]);
    expect(Number(replies[1].headers['retry-after'])).to.be.within(1, 60);
  });

  it('a request id is on results and errors', async () => {
    const { send } = inMemory({ endpoints: { ping }, advices: [requestId] });
    const { body, headers } = await send('GET /');
    expect(headers['x-request-id']).to.equal(body).and.have.length(36);
    expect(
      (await send('GET /?n=x', undefined, { 'x-request-id': 'abc' })).headers['x-request-id'],
    ).to.equal('abc');
  });

  it('a download sends a file of the disk, or a 404', async () => {
    const id = randomUUID();
    writeFileSync(join(folder(), id), '%PDF-');
    const { send } = inMemory({ endpoints: { report: reportDownload(folder()) } });
    const { body, headers } = await send(`GET /reports/${id}`);
    expect([body, headers['content-type'], headers['content-length']]).to.deep.equal([
      '%PDF-',
      'application/pdf',
      '5',
    ]);
    expect((await send(`GET /reports/${randomUUID()}`)).status).to.equal(404);
  });

  it('an event stream stops listening when its client leaves', async () => {
    const market = new EventEmitter();
    const { engine, reported } = inMemory({ endpoints: { prices: priceStream(market) } });
    market.once('newListener', () =>
      setImmediate(() => market.emit('price', { symbol: 'A', price: '1.5' })),
    );
    const reader = (
      await handler(engine)(new Request('http://localhost/prices/A'))
    ).body.getReader();
    expect(Buffer.from((await reader.read()).value).toString()).to.equal(
      'event: price\ndata: {"symbol":"A","price":"1.50"}\n\n',
    );
    void reader.read();
    await setTimeout(5);
    await reader.cancel();
    await setTimeout(5);
    expect([market.listenerCount('price'), reported]).to.deep.equal([0, []]);
  });

  it('an event stream ends for a client that has fallen far behind', async () => {
    const market = new EventEmitter();
    const { engine } = inMemory({ endpoints: { prices: priceStream(market) } });
    const reply = await handler(engine)(new Request('http://localhost/prices/A'));
    for (let price = 0; price < 5000; price++) market.emit('price', { symbol: 'A', price });
    expect(market.listenerCount('price')).to.equal(0);
    expect((await reply.text()).match(/^data/gm)).to.have.length(1001);
  });
});
