import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { expect } from 'chai';
import { build } from 'esbuild';
import { answerIn, table } from '../adapters/request-table.ts';
import { send } from '../support/servers.ts';
import { HERE, env, inHere } from './tools.ts';

/** No install script has run, so the program is still in its platform's package. */
function program(scope, path) {
  const folders = readdirSync(inHere('node_modules', scope));
  return folders.map((folder) => inHere('node_modules', scope, folder, path)).find(existsSync);
}

/** As Wrangler bundles it. */
const bundleWorker = () =>
  build({
    entryPoints: [inHere('fixtures/worker.js')],
    outfile: inHere('copies/worker.js'),
    bundle: true,
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
    logLevel: 'error',
  });

const RUNTIMES = {
  Bun: () => [program('@oven', 'bin/bun'), '--no-install', 'fixtures/serve.js'],
  Deno: () => [
    program('@deno', 'deno'),
    ...['run', '--cached-only', '--no-lock', '--allow-net=127.0.0.1', '--allow-read=.'],
    'fixtures/serve.js',
  ],
  async workerd() {
    await bundleWorker();
    const workerd = program('@cloudflare', 'bin/workerd');
    return [workerd, 'serve', '--control-fd=1', 'fixtures/workerd.capnp'];
  },
};

const NO_BROTLI = '415 unsupported encoding';

/** The rows in which the runtime itself differs. */
const OWN_ROWS = {
  workerd: {
    brotli: [table.brotli[0], NO_BROTLI],
    'a brotli bomb': [table['a brotli bomb'][0], NO_BROTLI],
    'a compressed one': [table['a compressed one'][0], NO_BROTLI],
    // It decodes headers as UTF-8 before we see them.
    'Latin-1 in a header': [
      table['Latin-1 in a header'][0],
      { id: '7', tags: [], key: 'Zo\ufffd', sid: null },
    ],
    // It closes the connection after its reply, under a client that still has much to send.
    'a stream past the limit': [
      ['POST /users', { type: 'application/json', body: [' '.repeat(999), '{}'] }],
      '413 limit limit',
    ],
  },
};

for (const [name, command] of Object.entries(RUNTIMES)) {
  describe(`the Fetch adapter on ${name}`, () => {
    let server;
    let port;
    before(async () => {
      const [path, ...words] = await command();
      server = spawn(path, words, { cwd: HERE, env, stdio: ['ignore', 'pipe', 'inherit'] });
      const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
      ({ port } = JSON.parse(line));
    });
    after(() => server.kill('SIGKILL'));

    for (const [what, [request, wanted]] of Object.entries({ ...table, ...OWN_ROWS[name] })) {
      it(`answers ${what}`, async () => {
        expect(answerIn(await send(port, ...request))).to.deep.equal(wanted);
      });
    }
  });
}
