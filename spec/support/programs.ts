import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a program to its end. A failure is a result, not an exception. */
export function run(program, words, { input = '', ...options } = {}) {
  return new Promise((resolve) => {
    const child = execFile(program, words, { cwd: ROOT, ...options }, (error, out, err) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, out, err }),
    );
    // The program may end without reading its input.
    child.stdin.on('error', () => undefined).end(input);
  });
}

export const runTypeScript = (words, options) =>
  run(process.execPath, ['--import', 'tsx', ...words], options);
