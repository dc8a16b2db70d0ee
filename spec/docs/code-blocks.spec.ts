import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { compile, projectWithPackage, succeed } from '../support/packed.ts';
import { ROOT } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const inDocs = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', ...inDocs.map((name) => `docs/${name}`)];

const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
const captures = (text, pattern) => Array.from(text.matchAll(pattern), ([, capture]) => capture);

const blocks = PAGES.flatMap((page) =>
  captures(textOf(page), /^```ts\n([^]*?)^```/gm).map((code, index) => ({
    name: `${page.replace(/\W/g, '-')}-${index + 1}`,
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

  for (const { name, code } of blocks) {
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
