import { readFileSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build } from 'esbuild';
import { expect } from 'chai';
import { compile, copyInto, manifest, projectWithPackage, succeed } from '../support/packed.ts';
import { ROOT } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { typesWithin } from './type-names.ts';

const ENTRIES = Object.keys(manifest.exports)
  .filter((path) => manifest.exports[path].import)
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

  it('puts the JSON parser into a bundle of fields only if one of them needs it', async () => {
    const hasParser = async (names) => {
      const stdin = { contents: `export { ${names} } from 'safe-input';`, resolveDir: bare() };
      const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', write: false });
      return outputFiles[0].text.includes('function parseJson(');
    };
    expect(await hasParser('object, text, oneOf')).to.equal(false);
    expect(await hasParser('object, embeddedJson')).to.equal(true);
  });

  it('infers exact types, and rejects the programs that must not compile', async () => {
    copyInto(full(), 'spec/package/consumer');
    expect(await compile(full(), { declaration: true, outDir: 'out' })).to.equal('');
    expect(await evaluate(full(), 'console.log(require("./out/required.cjs").n)')).to.include('1');
  });

  it("leaves a user's declaration files valid, and free of our paths for the usual helpers", async () => {
    const tsc = [
      join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--ignoreConfig',
      '--noEmit',
      '--strict',
    ];
    const setting = ['--module', 'nodenext', '--target', 'es2023', '--types', 'node'];
    await succeed(process.execPath, [...tsc, ...setting, 'out/generic.d.ts'], { cwd: full() });
    const declared = readFileSync(join(full(), 'out/generic.d.ts'), 'utf8').split(
      'export declare const ',
    );
    const usual = declared.filter((one) => /^(?:read|plain|sent|patch):/.test(one));
    expect(usual).to.have.length(4);
    expect(usual.join()).not.to.contain('safe-input/internal');
  });

  it('lets a declaration file name every type in a public signature', async () => {
    const installed = join(realpathSync(full()), 'node_modules/safe-input');
    const entries = Object.values(manifest.exports).flatMap((entry) =>
      [entry.import, entry.require].flatMap((way) => (way ? join(installed, way.types) : [])),
    );
    const types = typesWithin(entries, installed);
    expect(types.length).to.be.above(200);
    const hidden = types.filter((type) => !type.isExported && !type.canBeSpelledOut);
    expect(hidden.map(({ name }) => name)).to.deep.equal([]);

    const imports = types
      .filter(({ isExported }) => isExported)
      .map(({ name, file }, index) => {
        const path = relative(join(installed, 'dist'), file).replace(/\.d\.ts$/, '');
        return `export type { ${name} as Type${index} } from 'safe-input/internal/${path}';`;
      });
    writeFileSync(join(full(), 'every-type.ts'), imports.join('\n'));
    expect(
      await compile(full(), { declaration: true, outDir: 'out', skipLibCheck: true }),
    ).to.equal('');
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
