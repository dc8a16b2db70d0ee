import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'chai';
import { file, integer, ip, list, object, text } from 'safe-input';
import { readInput } from 'safe-input/node';
import { FORM } from '../support/requests.ts';
import { listen } from '../support/servers.ts';
import { scratchFolder } from '../support/scratch.ts';

describe('safe-input/node', () => {
  const folder = scratchFolder();
  let app;
  afterEach(() => app?.close());

  /** Starts a server, and gives a promise of what reading its first request comes to. */
  async function reading(spec, options) {
    const { promise, resolve } = withResolver();
    app = await listen(async (request, response) => {
      resolve(await readInput(request, spec, options).catch((error) => error));
      response.end();
    });
    return { outcome: promise };
  }

  function withResolver() {
    let resolve;
    const promise = new Promise((given) => (resolve = given));
    return { promise, resolve };
  }

  it("gives the peer's address, whatever a header claims", async () => {
    const { outcome } = await reading({ required: { peer: ip().from('ip') } });
    await app.send('GET /', { headers: { 'x-forwarded-for': '192.0.2.1' } });
    expect((await outcome).peer).to.equal('127.0.0.1');
  });

  it('passes services to lookups', async () => {
    const n = integer().lookup((id, { names }) => names[id]);
    const { outcome } = await reading({ required: { n } }, { services: { names: ['zero'] } });
    await app.send('POST /', { type: FORM, body: 'n=0' });
    expect((await outcome).n).to.equal('zero');
  });

  it('settles when the client goes away', async () => {
    const { outcome } = await reading({ required: { a: text() } });
    const socket = connect(app.port, '127.0.0.1');
    socket.write(
      `POST / HTTP/1.1\r\nHost: x\r\nContent-Type: ${FORM}\r\nContent-Length: 9\r\n\r\na=1`,
    );
    await once(app.server, 'request');
    socket.destroy();
    expect((await outcome).issues[0].code).to.equal('cut_short');
  });

  it('reads what curl sends', async function () {
    if (spawnSync('curl', ['--version']).error) {
      console.log('\n  Skipped the curl test: curl is not installed.');
      this.skip();
    }
    const bytes = Buffer.from([0, 255, 13, 10, 45, 45, 13, 10]);
    const name = 'größe "1".bin';
    writeFileSync(join(folder(), name), bytes);
    const a = object({ required: { b: text() } });
    const { outcome } = await reading({ required: { a, t: list(integer()), f: file() } });
    const fields = ['a[b]=é 😀', 't=1', 't=2', `f=@${name};type=image/png`];
    const options = ['--silent', '--noproxy', '*', ...fields.flatMap((field) => ['-F', field])];
    await promisify(execFile)('curl', [...options, app.url], { cwd: folder() });
    const input = await outcome;
    expect([input.a.b, input.t, input.f.name]).to.deep.equal(['é 😀', [1, 2], name]);
    expect(Buffer.from(await input.f.arrayBuffer())).to.deep.equal(bytes);
  });
});
