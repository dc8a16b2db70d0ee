// npm run bench:load: how long the main entry takes to import, each time in a new process.
import { execFileSync } from 'node:child_process';
import { figure, machine, median, medianRatio, printTable, verdict } from './measure.mjs';

const ROUNDS = 31;

const IMPORTS = {
  'safe-input': ['safe-input'],
  'its dependencies alone': [
    'qs',
    'fast-xml-parser',
    'saxes',
    'io-ts',
    'fp-ts/lib/Either.js',
    'cookie',
    '@exodus/bytes/encoding.js',
  ],
  Zod: ['zod'],
};

function milliseconds(names) {
  const code = `const started = performance.now();
    await Promise.all(${JSON.stringify(names)}.map((name) => import(name)));
    process.stdout.write(String(performance.now() - started));`;
  const options = { cwd: import.meta.dirname };
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', code], options));
}

const rounds = Array.from({ length: ROUNDS }, () => Object.values(IMPORTS).map(milliseconds));
const times = Object.keys(IMPORTS).map((_, column) => rounds.map((row) => row[column]));

console.log(`${machine()}. Medians of ${ROUNDS} interleaved rounds.`);
printTable(
  Object.keys(IMPORTS).map((name, column) => [name, `${figure(median(times[column]))} ms`]),
);
console.log(`Against its dependencies: ${verdict(medianRatio(times[0], times[1]), 1.25)}`);
