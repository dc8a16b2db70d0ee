// npm run bench:load: what the package costs a cold start, and a browser.
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { figure, machine, median, medianRatio, printTable, verdict } from './measure.mjs';

const ROUNDS = 31;

const first = (contentType, body) =>
  `const s = await import('safe-input');
   new s.RawInput('${body}', { contentType: '${contentType}' }).parse();`;

const PROGRAMS = {
  'import safe-input': "await import('safe-input');",
  'import Zod': "await import('zod');",
  'and read JSON': first('application/json', '{}'),
  'and read a[b]=1, which loads qs': first('application/x-www-form-urlencoded', 'a[b]=1'),
  'and read XML': first('text/xml', '<a/>'),
};

function milliseconds(program) {
  const code = `const started = performance.now();
    ${program}
    process.stdout.write(String(performance.now() - started));`;
  const options = { cwd: import.meta.dirname };
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', code], options));
}

const rounds = Array.from({ length: ROUNDS }, () => Object.values(PROGRAMS).map(milliseconds));
const times = Object.keys(PROGRAMS).map((_, column) => rounds.map((row) => row[column]));

console.log(`${machine()}. Medians of ${ROUNDS} interleaved rounds, each in a new process.`);
printTable(
  Object.keys(PROGRAMS).map((name, column) => [name, `${figure(median(times[column]))} ms`]),
);
console.log(`Against Zod: ${verdict(medianRatio(times[0], times[1]), 1)}`);

function kilobytes(exported) {
  const { outputFiles } = buildSync({
    stdin: { contents: `export ${exported} from 'safe-input';`, resolveDir: import.meta.dirname },
    // Or else the project's own `paths` would lead to its source.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    write: false,
    logLevel: 'error',
  });
  return gzipSync(outputFiles[0].contents).length / 1000;
}

console.log('\nBrowser bundles by esbuild, minified and gzipped, in kB');
printTable([
  ['object and text', verdict(kilobytes('{ object, text }'), 39)],
  ['with the parsers', verdict(kilobytes('{ object, text, RawInput, ParsedInput }'), 107)],
  ['every export', kilobytes('*').toFixed(2)],
]);
