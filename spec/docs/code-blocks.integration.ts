import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { compile, projectWithPackage, succeed } from '../support/packed.ts';
import { ROOT, run } from '../support/programs.ts';
import { FORM } from '../support/requests.ts';
import { scratchFolder } from '../support/scratch.ts';
import { listen } from '../support/servers.ts';

const inDocs = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', ...inDocs.map((name) => `docs/${name}`)];

const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const captures = (text, pattern) => Array.from(text.matchAll(pattern), ([, capture]) => capture);

const blocks = PAGES.flatMap((page) =>
  captures(textOf(page), /^```ts\n([^]*?)^```/gm).map((code, index) => ({
    // A first line such as "// app.ts" names a file that other blocks import.
    name: /^\/\/ (\w+)\.ts\n/.exec(code)?.[1] ?? `${page.replace(/\W/g, '-')}-${index + 1}`,
    code,
  })),
);

describe('the code in the docs', function () {
  this.timeout(180_000);
  const folder = scratchFolder();

  before('compiles against the packed package', async () => {
    await projectWithPackage(folder(), [
      'express',
      'fastify',
      'fast-check',
      'hono',
      'zod',
      '@types',
    ]);
    for (const { name, code } of blocks) writeFileSync(join(folder(), `${name}.ts`), code);
    await compile(folder(), { skipLibCheck: true });
  });

  it("the README's route gives the reply that it shows", async () => {
    const { app } = await import(join(folder(), 'README-md-1.js'));
    const [form] = captures(textOf('README.md'), /A form with `([^`]+)`/g);
    const [reply] = captures(textOf('README.md'), /^```json\n([^]*?)^```/gm);
    const server = await listen(app);
    const { body } = await server
      .send('POST /users', { type: FORM, body: form })
      .finally(server.close);
    expect(body).to.deep.include(JSON.parse(reply));
  });

  it("the guide's server answers the guide's requests", async function () {
    if ((await run('curl', ['--version'])).status !== 0) this.skip();
    const { port, close } = await listen();
    await close();
    const server = spawn(process.execPath, ['server.js'], {
      cwd: folder(),
      env: { ...process.env, PORT: port },
    });
    try {
      await once(server.stdout, 'data');
      const replies = [];
      for (const command of captures(textOf('docs/getting-started.md'), /^(curl .*)/gm)) {
        const local = `${command.replace('localhost:3000', `127.0.0.1:${port}`)} --noproxy '*'`;
        replies.push(JSON.parse(await succeed('sh', ['-c', local])));
      }
      expect(replies.map(({ title }) => title)).to.deep.equal([
        'Tea',
        'Milk',
        'Milk',
        'Unprocessable Content',
      ]);
    } finally {
      server.kill();
    }
  });

  for (const { name, code } of blocks.filter(({ name }) => name !== 'server')) {
    it(`${name} prints what it says`, async () => {
      const env = { ...process.env, FORCE_COLOR: '0' };
      const out = await succeed(process.execPath, [`${name}.js`], { cwd: folder(), env });
      expect(out.split('\n').slice(0, -1)).to.deep.equal(captures(code, /\/\/ → (.*)/g));
    });
  }
});

describe('the links in the docs', () => {
  const anchorsOf = (page) =>
    captures(textOf(page), /^#+ (.*)/gm).map((title) => title.toLowerCase().replaceAll(' ', '-'));

  it('lead to files and headings that exist', () => {
    for (const page of PAGES) {
      for (const link of captures(textOf(page), /\]\((?!https:)([^)]+)\)/g)) {
        const [path, anchor] = link.split('#');
        const target = join(dirname(page), path);
        expect(existsSync(join(ROOT, target)), `${page}: ${link}`).to.equal(true);
        if (anchor) expect(anchorsOf(target), `${page}: ${link}`).to.include(anchor);
      }
    }
  });
});
