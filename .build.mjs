// dist/ holds ES modules in a few shared chunks, since Node loads a hundred small files slowly.
// dist/cjs/ holds the same chunks as CommonJS, and the one copy of the types.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';
import { build } from 'esbuild';

const read = (path) => readFileSync(path, 'utf8');
const { exports } = JSON.parse(read('package.json'));
const entries = Object.values(exports).flatMap(
  (entry) => entry.import?.default.replace(/^\.\/dist\/(.*)\.js$/, '$1') ?? [],
);
const TARGET = { platform: 'neutral', target: 'node20.19', bundle: true };

/**
 * What stands in dist/packages/ for our dependencies. CommonJS is the one way to load a package on first
 * use that is synchronous and that bundlers follow, and Node takes several times as long to `import`
 * io-ts as to `require` it. Paths are spelled out for esbuild's neutral platform, and qs comes from
 * its own bundle, since its modules ask for Node's "util". "browser" in package.json picks the
 * second form, which a bundler can prune.
 */
const STAND_INS = {
  'io-ts': [
    "const io = require('io-ts/lib/index.js');\nexports.Type = io.Type;\nexports.unknown = io.unknown;",
    "export { Type, unknown } from 'io-ts';",
  ],
  either: [
    "const fp = require('fp-ts/lib/Either.js');\nexports.left = fp.left;\nexports.right = fp.right;",
    "export { left, right } from 'fp-ts/es6/Either.js';",
  ],
  qs: ["module.exports = () => require('qs/dist/qs.js');"],
  'qs-writer': ["module.exports = () => require('qs/dist/qs.js');"],
  xml: [
    "module.exports = () => ({ ...require('fast-xml-parser'), ...require('saxes/saxes.js') });",
    `import { XMLParser } from 'fast-xml-parser';
import { SaxesParser } from 'saxes';
export default () => ({ XMLParser, SaxesParser });`,
  ],
  charsets: [
    "module.exports = () => require('./exodus-bytes.cjs');",
    `import { TextDecoder, normalizeEncoding } from '@exodus/bytes/encoding-browser.js';
export default () => ({ TextDecoder, normalizeEncoding });`,
  ],
};

function standInFor(path) {
  if (path === 'fp-ts/lib/Either.js') return 'either';
  return path === 'io-ts' ? path : /\/packages\/([\w-]+)\.js$/.exec(path)?.[1];
}

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

const toDist = (file) => posix.relative(posix.dirname(`dist/${file}`), 'dist') || '.';

function licenceOf(name) {
  const file = readdirSync(`node_modules/${name}`).find((one) => one.startsWith('LICENSE'));
  return `/*! ${name}\n${read(`node_modules/${name}/${file}`)}*/`;
}

/** Leaves each import as it is, unless `change` gives false to bundle it, or another path. */
const imports = (change) => ({
  name: 'imports',
  setup: ({ onResolve }) =>
    onResolve({ filter: /./ }, ({ path, kind }) => {
      const changed = kind !== 'entry-point' && change(path);
      return changed ? { path: changed, external: true } : undefined;
    }),
});

function buildTypes() {
  const tsc = ['node_modules/typescript/bin/tsc', '--emitDeclarationOnly', '--outDir', 'dist/cjs'];
  execFileSync(process.execPath, tsc, { stdio: 'inherit' });
  write('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
  for (const entry of entries) {
    write(`dist/${entry}.d.ts`, `export * from '${toDist(entry)}/cjs/${entry}.js';\n`);
  }
  // fast-check's types for `import` and for `require` do not fit each other.
  for (const file of readdirSync('dist/cjs/testing', { recursive: true })) {
    if (!file.endsWith('.d.ts')) continue;
    const toLib = '../'.repeat(file.split(/[/\\]/).length);
    const types = read(`dist/cjs/testing/${file}`);
    write(
      `dist/testing/${file}`,
      types.replace(new RegExp(`(?<=["'])${toLib.replaceAll('.', '\\.')}`, 'g'), `${toLib}cjs/`),
    );
  }
}

async function buildStandIns() {
  for (const [name, [required, forBrowsers]] of Object.entries(STAND_INS)) {
    write(`dist/packages/${name}.cjs`, `${required}\n`);
    if (forBrowsers) write(`dist/packages/${name}.browser.js`, `${forBrowsers}\n`);
  }
  // It is an ES module, which not every loader can `require`.
  await build({
    ...TARGET,
    format: 'cjs',
    entryPoints: ['@exodus/bytes/encoding.js'],
    outfile: 'dist/packages/exodus-bytes.cjs',
    banner: { js: licenceOf('@exodus/bytes') },
  });
}

/**
 * qs's parser for browsers. Its dependency side-channel, 10 kB gzipped, stands in for a WeakMap in
 * engines that have none.
 */
async function buildQsForBrowsers() {
  const weakMap = 'module.exports = () => new WeakMap();';
  const withWeakMap = {
    name: 'with-weak-map',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^side-channel$/ }, ({ path }) => ({ path, namespace: 'stub' }));
      onLoad({ filter: /./, namespace: 'stub' }, () => ({ contents: weakMap }));
    },
  };
  const contents = "import parse from 'qs/lib/parse.js';\nexport default () => ({ parse });";
  const { outputFiles, metafile } = await build({
    ...TARGET,
    platform: 'browser',
    format: 'esm',
    stdin: { contents, resolveDir: '.' },
    write: false,
    metafile: true,
    plugins: [withWeakMap],
  });
  const packages = Object.keys(metafile.inputs).flatMap(
    (path) => /.*node_modules\/([^/]+)/.exec(path)?.[1] ?? [],
  );
  const licences = [...new Set(packages)].map(licenceOf).join('\n');
  write('dist/packages/qs.browser.licences.txt', licences);
  write(
    'dist/packages/qs.browser.js',
    `/*! See qs.browser.licences.txt */\n${outputFiles[0].text}`,
  );
}

/** Gives the files that it wrote, relative to dist/. */
async function buildModules() {
  const external = (path) => {
    const standIn = standInFor(path);
    if (standIn) return `<dist>/packages/${standIn}.cjs`;
    return !path.startsWith('.') && path;
  };
  const { outputFiles } = await build({
    ...TARGET,
    format: 'esm',
    // With a chunk of their own, the fields can be bundled without the parsers.
    entryPoints: [...entries, 'fields/index'].map((entry) => `lib/${entry}.ts`),
    outbase: 'lib',
    outdir: 'dist',
    splitting: true,
    write: false,
    plugins: [imports(external)],
  });
  return outputFiles.flatMap(({ path, text }) => {
    const file = path.replaceAll('\\', '/').split('/dist/').at(-1);
    if (file === 'fields/index.js') return [];
    write(`dist/${file}`, text.replaceAll('<dist>', toDist(file)));
    return file;
  });
}

/** rou3 is an ES module too, so it goes into the chunk that uses it. */
function buildCommonJs(file) {
  const hasRouter = read(`dist/${file}`).includes('from "rou3"');
  return build({
    ...TARGET,
    format: 'cjs',
    entryPoints: [`dist/${file}`],
    outfile: `dist/cjs/${file}`,
    banner: { js: hasRouter ? licenceOf('rou3') : '' },
    plugins: [imports((path) => path !== 'rou3' && path.replace('/packages/', '/../packages/'))],
  });
}

rmSync('dist', { recursive: true, force: true });
buildTypes();
await buildStandIns();
await buildQsForBrowsers();
await Promise.all((await buildModules()).map(buildCommonJs));
