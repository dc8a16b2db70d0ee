import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect } from 'chai';
import { listener } from 'safe-input/node';
import { openApi } from 'safe-input/openapi';
import { listen } from './copies/spec/support/servers.ts';
import { BYTES, engine } from './fixtures/generated/library.ts';
import { inHere, node, tool } from './tools.ts';

const bytes = [...BYTES];
const EMMA = { id: 7, title: 'Emma', note: null };

const WANTED = {
  list: ['a b', 'ë', '5'],
  'object in the query': 1815,
  get: 'Emma',
  'text in the path': 'a/b?ë',
  post: { id: 8, title: 'Tea', note: null },
  refusal: 400,
  'put back': EMMA,
  patch: ['id', 'note'],
  delete: 204,
  nothing: 204,
  variant: 'NL1',
  'sign-in': 'Bearer zoe by app',
  upload: { bytes, label: 'front' },
  'upload with an object': { bytes, label: 'one' },
  'file as the body': { bytes, label: 'application/octet-stream' },
  'typed file as the body': { bytes, label: 'image/png' },
  download: bytes,
  'download of text': ['id', '7'],
  events: EMMA,
};

/** Each exception has the words by which the manual names it, and may have a call that works around it. */
const GENERATORS = {
  orval: {
    async generate(folder, input, baseUrl) {
      const output = { target: join(folder, 'orval.ts'), client: 'fetch', baseUrl };
      const config = join(folder, 'orval.config.cjs');
      writeFileSync(config, `module.exports = ${JSON.stringify({ api: { input, output } })};`);
      await tool('orval', '--config', config);
    },
    exceptions: {
      'object in the query': ['an object in the query'],
      'text in the path': ['encodeURIComponent', 'text in the path, encoded'],
      'file as the body': ['a file as the whole body'],
      'typed file as the body': ['a file as the whole body'],
      download: ['a reply that is not JSON'],
      'download of text': ['a reply that is not JSON'],
      events: ['a reply that is not JSON'],
    },
  },
  'hey-api': {
    generate: (folder, input) => tool('openapi-ts', '-i', input, '-o', join(folder, 'hey-api')),
    exceptions: {
      'typed file as the body': ['bodySerializer: null', 'typed file, with no serializer'],
    },
  },
};

const FLAGS = '--strict --noEmit --skipLibCheck --module preserve --target es2023 --types node';

for (const [name, { generate, exceptions }] of Object.entries(GENERATORS)) {
  describe(`a client by ${name}`, () => {
    const folder = inHere('copies/generated', name);
    const file = join(folder, 'calls.ts');
    let app, calls;

    before(async () => {
      const caller = ({ headers }) => ({ user: headers.authorization });
      app = await listen(listener(engine, { caller }));
      mkdirSync(folder, { recursive: true });
      const input = join(folder, 'openapi.json');
      const document = openApi(engine, { title: 'Library', version: '1', bodies: 'one' });
      writeFileSync(input, JSON.stringify(document));
      await generate(folder, input, app.url);
      copyFileSync(inHere(`fixtures/generated/${name}-calls.ts`), file);
      const { callsTo } = await import(file);
      calls = callsTo(app.url, new File([BYTES], 'a.png', { type: 'image/png' }));
    });
    after(() => app.close());

    it('compiles, with typed results', async () => {
      const tsc = inHere('node_modules/typescript/bin/tsc');
      expect(await node(tsc, ...FLAGS.split(' '), file)).to.equal('');
    });

    for (const [call, wanted] of Object.entries(WANTED)) {
      const [words, workaround] = exceptions[call] ?? [];
      if (words === undefined) {
        it(`makes the call "${call}"`, async () => {
          expect(await calls[call]()).to.deep.equal(wanted);
        });
        continue;
      }
      it(`fails the call "${call}", as the manual says`, async () => {
        const got = await calls[call]().catch((error) => error);
        expect(isDeepStrictEqual(got, wanted), 'it works now').to.equal(false);
        const manual = readFileSync(inHere('../../docs/reference/openapi.md'), 'utf8');
        const rows = manual.split('\n').filter((line) => line.startsWith(`| ${name} `));
        expect(rows.join()).to.include(words);
        if (workaround) expect(await calls[workaround]()).to.deep.equal(wanted);
      });
    }
  });
}
