// dist/ holds ES modules in a few shared chunks, since Node loads a hundred small files slowly.
// dist/cjs/ holds the same chunks as CommonJS, and the one copy of the types.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, posix } from 'node:path';
import { build } from 'esbuild';

const read = (path) => readFileSync(path, 'utf8');
const { exports } = JSON.parse(read('package.json'));
const entries = Object.values(exports).flatMap(
  (entry) => entry.import?.default.replace(/^\.\/dist\/(.*)\.js$/, '$1') ?? [],
);
const LOADERS = 'lib/parsers/packages';
const TARGET = { platform: 'neutral', target: 'node20.19', bundle: true };

/** Node takes several times as long to `import` these CommonJS packages as to `require` them. */
const REQUIRED = {
  'io-ts': { file: 'io-ts', from: 'io-ts/lib/index.js', names: ['Type', 'unknown'] },
  'fp-ts/lib/Either.js': { file: 'either', from: 'fp-ts/lib/Either.js', names: ['left', 'right'] },
};

/** What "browser" in package.json puts in the loaders' place: imports that a bundler can prune. */
const FOR_BROWSERS = {
  'io-ts': "export { Type, unknown } from 'io-ts';",
  either: "export { left, right } from 'fp-ts/es6/Either.js';",
  qs: "import parse from 'qs/lib/parse.js';\nexport default () => ({ parse });",
  xml: `import { XMLParser } from 'fast-xml-parser';
import { SaxesParser } from 'saxes';
export default () => ({ fastXmlParser: { XMLParser }, saxes: { SaxesParser } });`,
  charsets: `import { TextDecoder, normalizeEncoding } from '@exodus/bytes/encoding-browser.js';
export default () => ({ TextDecoder, normalizeEncoding });`,
};

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

const toDist = (file) => posix.relative(posix.dirname(`dist/${file}`), 'dist') || '.';
const licenceOf = (name) => `/*! ${name}\n${read(`node_modules/${name}/LICENSE`)}*/`;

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
  for (const file of readdirSync('dist/cjs/testing')) {
    const types = read(`dist/cjs/testing/${file}`);
    write(`dist/testing/${file}`, types.replace(/(["'])\.\.\//g, '$1../cjs/'));
  }
}

/** @exodus/bytes is an ES module, which not every loader can `require`. */
async function buildLoaders() {
  const charsets = '@exodus/bytes/encoding.js';
  await build({
    ...TARGET,
    format: 'cjs',
    entryPoints: readdirSync(LOADERS).map((file) => join(LOADERS, file)),
    outdir: 'dist/packages',
    outExtension: { '.js': '.cjs' },
    plugins: [imports((path) => (path === charsets ? './exodus-bytes.cjs' : path))],
  });
  await build({
    ...TARGET,
    format: 'cjs',
    entryPoints: [charsets],
    outfile: 'dist/packages/exodus-bytes.cjs',
    banner: { js: licenceOf('@exodus/bytes') },
  });
  for (const { file, from, names } of Object.values(REQUIRED)) {
    const lines = names.map((name) => `exports.${name} = require('${from}').${name};\n`);
    write(`dist/packages/${file}.cjs`, lines.join(''));
  }
  for (const [file, code] of Object.entries(FOR_BROWSERS)) {
    write(`dist/packages/${file}.browser.js`, `${code}\n`);
  }
}

/** Gives the files that it wrote, relative to dist/. */
async function buildModules() {
  const external = (path) => {
    if (Object.hasOwn(REQUIRED, path)) return `<dist>/packages/${REQUIRED[path].file}.cjs`;
    if (path.endsWith('.cjs')) return `<dist>/packages/${basename(path)}`;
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
await buildLoaders();
await Promise.all((await buildModules()).map(buildCommonJs));
