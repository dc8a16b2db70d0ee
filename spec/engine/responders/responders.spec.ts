import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine, asIs, formFlow, json, view } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';

/** Posts a form to one endpoint, or asks for it with GET when there is no body. */
function ask(spec, body) {
  const endpoints = { only: { route: 'POST /', required: { n: s.integer() }, ...spec } };
  const init = body === undefined ? {} : { method: 'POST', body: new URLSearchParams(body) };
  const engine = new Engine({ endpoints, onError: () => undefined });
  return handler(engine)(new Request('http://example.test/', init));
}

const giving = (result, respond, body = 'n=1') => ask({ respond, execute: () => result }, body);

describe('json()', () => {
  it('writes a bigint as a string', async () => {
    expect(await (await giving({ id: 2n ** 64n })).text()).to.equal(
      '{"id":"18446744073709551616"}',
    );
  });

  it('adds a status, headers and fields on success or error', async () => {
    const respond = json({
      status: 201,
      headers: ({ id }) => ({ Location: `/items/${id}` }),
      successFields: { ok: true },
      errorFields: { ok: false },
      messages: { required: 'fehlt' },
    });
    const made = await giving({ id: 4 }, respond);
    expect([made.status, made.headers.get('location')]).to.deep.equal([201, '/items/4']);
    expect(await made.json()).to.deep.equal({ id: 4, ok: true });
    const refused = await (await giving({}, respond, '')).json();
    expect(refused).to.include({ status: 422, ok: false, detail: 'n fehlt' });
  });

  it('does not pass a Response off as an empty object', async () => {
    expect((await giving(Response.json({ id: 1 }))).status).to.equal(500);
  });

  it('lets no text start another header', async () => {
    const reply = await giving('a\r\nSet-Cookie: b', json({ headers: (name) => ({ name }) }));
    expect([reply.status, reply.headers.get('set-cookie')]).to.deep.equal([500, null]);
  });
});

describe('asIs()', () => {
  it('sends text as plain text, bytes, or a whole Response', async () => {
    const shown = async (result) => {
      const reply = await giving(result, asIs());
      return `${reply.status} ${reply.headers.get('content-type')} ${await reply.text()}`;
    };
    expect(await shown('<b>')).to.equal('200 text/plain; charset=utf-8 <b>');
    expect(await shown(Uint8Array.of(65))).to.equal('200 application/octet-stream A');
    expect(await shown(Response.json(1, { status: 202 }))).to.equal('202 application/json 1');
  });
});

describe('view()', () => {
  it('renders the result, and errors, through templates', async () => {
    const respond = view(async (n) => `<p>${n}</p>`, { error: ({ title }) => `<h1>${title}</h1>` });
    const [page, failure] = [await giving(5, respond), await giving(5, respond, '')];
    expect(page.headers.get('content-type')).to.equal('text/html; charset=utf-8');
    expect(await page.text()).to.equal('<p>5</p>');
    expect([failure.status, await failure.text()]).to.deep.equal([
      422,
      '<h1>Unprocessable Content</h1>',
    ]);
  });
});

describe('formFlow()', () => {
  const card = s.object({ required: { holder: s.text(), number: s.text().secret() } });
  const form = {
    required: { age: s.integer(), tags: s.list(s.oneOf(['a', 'b'])), pin: s.text().secret(), card },
    respond: formFlow({ view: JSON.stringify, redirect: (name) => `/hello/${name}` }),
    execute: (input) => input.card.holder,
  };
  const secrets = 'pin=1234&card[number]=4111';

  it('shows an empty form on GET', async () => {
    expect(await (await ask(form)).json()).to.deep.equal({ values: {}, lists: {}, errors: {} });
  });

  it('shows it again with each message and what was typed, but no secret', async () => {
    const reply = await ask(form, `age=ten&tags=a&tags=z&card[holder]=Zoë&${secrets}&pinn=1234`);
    const { values, lists, errors } = await reply.json();
    expect(reply.status).to.equal(422);
    expect(values).to.deep.equal({ age: 'ten', tags: 'a', 'card[holder]': 'Zoë' });
    expect(lists.tags).to.deep.equal(['a', 'z']);
    expect(errors).to.have.keys('age', 'tags', 'tags[1]', 'pinn');
  });

  it('shows no secret of a row that was sent without its number', async () => {
    const row = s.object({ optional: { number: s.text(), card } });
    const reply = await ask(
      { ...form, required: { rows: s.list(row) } },
      'rows[card][number]=4111',
    );
    expect(await reply.text())
      .to.include('rows')
      .and.not.include('4111');
  });

  it('redirects on success, with any text kept inside the address', async () => {
    const reply = await ask(form, `age=1&card[holder]=Zoë%0D%0AX: y&${secrets}`);
    expect(reply.status).to.equal(303);
    expect(reply.headers.get('location')).to.equal('/hello/Zo%C3%AB%0D%0AX:%20y');
  });
});
