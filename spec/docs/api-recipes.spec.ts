import { expect } from 'chai';
import { integer } from 'safe-input';
import { Engine } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { listener } from 'safe-input/node';
import { withCors } from '../../docs/examples/recipes/cors.ts';
import { csv } from '../../docs/examples/recipes/csv-responder.ts';
import { tokenApp } from '../../docs/examples/recipes/token-sign-in.ts';
import { listen } from '../support/servers.ts';

describe('the recipe for', () => {
  const rows = {
    route: 'GET /',
    required: { n: integer() },
    execute: ({ n }) => [[n, '=a"b']],
    respond: csv(),
  };
  const engine = new Engine({ endpoints: { rows } });

  it('CORS answers a preflight, and marks errors too, for one origin alone', async () => {
    const origin = 'https://app.example';
    const app = await listen(withCors(origin, listener(engine)));
    const ask = async (route, from) => {
      const { status, headers } = await app.send(route, { headers: { origin: from } });
      return [status, headers['access-control-allow-origin']];
    };
    const answers = await Promise.all([
      ask('OPTIONS /', origin),
      ask('GET /', origin),
      ask('GET /?n=1', 'https://other.example'),
    ]).finally(app.close);
    expect(answers).to.deep.equal([
      [204, origin],
      [422, origin],
      [200, undefined],
    ]);
  });

  it('a responder of your own writes its format, and leaves errors as they are', async () => {
    const get = (query) => handler(engine)(new Request(`http://localhost/${query}`));
    expect(await (await get('?n=-1')).text()).to.equal('-1,"\'=a""b"\r\n');
    expect((await (await get('')).json()).detail).to.equal('n (query) is required');
  });

  it('token sign-in lets in the holder of a token, and nobody else', async () => {
    const serve = tokenApp({
      key: new Uint8Array(32).fill(7),
      isPassword: async (_, password) => password === 'right',
    });
    const signIn = (password) =>
      serve(
        new Request('http://localhost/tokens', {
          method: 'POST',
          body: new URLSearchParams({ name: 'Zoë', password }),
        }),
      );
    const me = (token) =>
      serve(new Request('http://localhost/me', { headers: { authorization: `Bearer ${token}` } }));
    const { token } = await (await signIn('right')).json();
    expect(await (await me(token)).json()).to.deep.equal({ name: 'Zoë' });
    expect((await me(`x${token}`)).headers.get('www-authenticate')).to.equal('Bearer');
    expect((await signIn('wrong')).status).to.equal(401);
  });
});
