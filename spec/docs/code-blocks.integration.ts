import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { GUIDE, PAGES, blocksOf, captures, textOf } from '../support/manual.ts';
import { compile, projectWithPackage, succeed } from '../support/packed.ts';
import { FORM } from '../support/requests.ts';
import { scratchFolder } from '../support/scratch.ts';
import { listen } from '../support/servers.ts';

// The guide's blocks make up one app, and have a test of their own.
const blocks = PAGES.filter((page) => !GUIDE.includes(page)).flatMap((page) =>
  blocksOf(page)
    .filter(({ language }) => language === 'ts')
    .map(({ code }, index) => ({ name: `${page.replace(/\W/g, '-')}-${index + 1}`, code })),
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
    const { server: app } = await import(join(folder(), 'README-md-1.js'));
    const [form] = captures(textOf('README.md'), /A form with `([^`]+)`/g);
    const [reply] = captures(textOf('README.md'), /^```json\n([^]*?)^```/gm);
    const server = await listen(app);
    const { body } = await server
      .send('POST /users', { type: FORM, body: form })
      .finally(server.close);
    expect(body).to.deep.include(JSON.parse(reply));
  });

  for (const { name, code } of blocks) {
    it(`${name} prints what it says`, async () => {
      const env = { ...process.env, FORCE_COLOR: '0' };
      const out = await succeed(process.execPath, [`${name}.js`], { cwd: folder(), env });
      expect(out.split('\n').slice(0, -1)).to.deep.equal(captures(code, /\/\/ → (.*)/g));
    });
  }
});
