import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect } from 'chai';
import { compile, copyInto, manifest, projectWithPackage, succeed } from '../support/packed.ts';
import { scratchFolder } from '../support/scratch.ts';

const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => path.replace('.', manifest.name));

describe('the packed package', function () {
  this.timeout(180_000);
  const [bare, full] = [scratchFolder(), scratchFolder()];
  before(async () => {
    await projectWithPackage(bare());
    await projectWithPackage(full(), ['express', 'fastify', 'fast-check', 'zod', '@types']);
  });
  const evaluate = (folder, code) =>
    succeed(process.execPath, ['--input-type=commonjs', '-e', code], { cwd: folder });

  it('gives one and the same module to import and require', async () => {
    const code = `for (const entry of ${JSON.stringify(ENTRIES)}) {
      const [name, value] = Object.entries(require(entry))[0];
      import(entry).then((module) => console.log(module[name] === value));
    }`;
    expect(await evaluate(full(), code)).to.equal('true\n'.repeat(ENTRIES.length));
  });

  it('loads without its optional peers, apart from /testing', async () => {
    const entries = ENTRIES.filter((entry) => !entry.endsWith('/testing'));
    const code = `console.log(${JSON.stringify(entries)}.map(require).length)`;
    expect(await evaluate(bare(), code)).to.include(entries.length);
  });

  it('needs no node: module for the main entry, /fetch and /engine', async () => {
    const contents = ['', '/fetch', '/engine']
      .map((path) => `export * from 'safe-input${path}';`)
      .join('');
    const stdin = { contents, resolveDir: bare() };
    const { errors } = await build({
      stdin,
      bundle: true,
      platform: 'browser',
      format: 'esm',
      write: false,
    });
    expect(errors).to.deep.equal([]);
  });

  it('infers exact types, and rejects the programs that must not compile', async () => {
    copyInto(full(), 'spec/package/consumer');
    expect(await compile(full(), { declaration: true, outDir: 'out' })).to.equal('');
    expect(await evaluate(full(), 'console.log(require("./out/required.cjs").n)')).to.include('1');
  });

  it('has no "any" in its types', () => {
    const dist = join(bare(), 'node_modules/safe-input/dist');
    const files = readdirSync(dist, { recursive: true }).filter((name) => name.endsWith('.d.ts'));
    const commentsAndStrings = /\/\*[^]*?\*\/|'[^'\n]*'|"[^"\n]*"/g;
    const code = (name) => readFileSync(join(dist, name), 'utf8').replace(commentsAndStrings, '');
    expect(files).not.to.be.empty;
    expect(files.filter((name) => /\bany\b/.test(code(name)))).to.deep.equal([]);
  });
});
