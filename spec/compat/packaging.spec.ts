import { readdirSync } from 'node:fs';
import { EdgeVM } from '@edge-runtime/vm';
import { expect } from 'chai';
import { build } from 'esbuild';
import { build as buildWithVite } from 'vite';
import { inHere, node, tool } from './tools.ts';

const tarball = () =>
  inHere(
    'copies',
    readdirSync(inHere('copies')).find((name) => name.endsWith('.tgz')),
  );

const PROGRAM = inHere('fixtures/every-format.js');
const PRINTED = '["€","€","€"]\n';

describe('the packed package', () => {
  it('passes publint', async () => {
    expect(await tool('publint', 'run', tarball(), '--strict', '--level', 'warning')).to.include(
      'All good',
    );
  });

  it('passes are-the-types-wrong, under every module resolution', async () => {
    expect(await tool('attw', tarball(), '--no-definitely-typed')).to.include('No problems found');
  });

  for (const [module, moduleResolution] of [
    ['commonjs', 'node10'],
    ['node16', 'node16'],
    ['esnext', 'bundler'],
  ]) {
    it(`compiles in TypeScript 5.4, with ${moduleResolution}`, async () => {
      const flags = [
        '--strict',
        '--noEmit',
        '--skipLibCheck',
        '--target',
        'es2022',
        '--types',
        'node',
      ];
      const resolving = ['--module', module, '--moduleResolution', moduleResolution];
      const tsc = 'node_modules/oldest-typescript/bin/tsc';
      expect(await node(tsc, ...flags, ...resolving, 'fixtures/types/entries.ts')).to.equal('');
    });
  }

  for (const compiler of ['oldest-typescript', 'typescript']) {
    it(`infers the same exact types in ${compiler}`, async () => {
      const folder = 'copies/spec/package/consumer';
      // 5.4 does not give a responder the stated result of execute.
      const isKnown = (name) => compiler !== 'oldest-typescript' || name !== 'endpoints.ts';
      const files = readdirSync(inHere(folder))
        .filter(isKnown)
        .map((name) => `${folder}/${name}`);
      const flags = [
        '--strict',
        '--exactOptionalPropertyTypes',
        '--skipLibCheck',
        '--declaration',
        '--emitDeclarationOnly',
        '--outDir',
        'copies/declared',
      ];
      const setting = ['--module', 'nodenext', '--target', 'es2022', '--types', 'node'];
      expect(
        await node(`node_modules/${compiler}/bin/tsc`, ...flags, ...setting, ...files),
      ).to.equal('');
    });
  }

  it('has types that fit the other libraries', async () => {
    expect(await node('node_modules/typescript/bin/tsc')).to.equal('');
  });

  it('runs where require() cannot load an ES module, as on AWS Lambda', async () => {
    expect(await node('--no-experimental-require-module', PROGRAM)).to.equal(PRINTED);
    const required = "console.log(typeof require('safe-input/engine').Engine)";
    expect(await node('--no-experimental-require-module', '-e', required)).to.equal('function\n');
  });

  for (const [platform, format] of [
    ['node', 'esm'],
    ['node', 'cjs'],
    ['neutral', 'esm'],
  ]) {
    it(`runs in a bundle by esbuild, for ${platform} as ${format}`, async () => {
      const outfile = inHere('copies', `${platform}.${format === 'esm' ? 'mjs' : 'cjs'}`);
      const options = { entryPoints: [PROGRAM], bundle: true, platform, format, outfile };
      const { warnings } = await build(options);
      expect(warnings).to.deep.equal([]);
      // It may read no other file.
      const confined = ['--experimental-permission', `--allow-fs-read=${outfile}`, '--no-warnings'];
      expect(await node(...confined, outfile)).to.equal(PRINTED);
    });
  }

  it("runs in a browser bundle by Vite, in Next's edge runtime", async () => {
    const lib = { entry: PROGRAM, formats: ['iife'], name: 'program' };
    const [{ output }] = await buildWithVite({ logLevel: 'error', build: { lib, write: false } });
    const printed = [];
    const refuse = () => expect.fail('A Node.js API is used');
    const extend = (context) =>
      Object.assign(context, {
        console: { log: (line) => printed.push(line) },
        process: Object.defineProperty({ env: {} }, 'getBuiltinModule', { get: refuse }),
      });
    new EdgeVM({ extend }).evaluate(output[0].code);
    expect(printed).to.deep.equal(['["€","€","€"]']);
  });
});
