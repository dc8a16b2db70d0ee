import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { ROOT, run } from './programs.ts';

export const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

let tarball;

export async function succeed(program, words, options) {
  const { status, out, err } = await run(program, words, options);
  expect(status, out + err).to.equal(0);
  return out;
}

async function pack(folder) {
  await succeed('npm', ['pack', '--pack-destination', folder]);
  return readFileSync(join(folder, `${manifest.name}-${manifest.version}.tgz`));
}

/**
 * Makes `folder` a project with the output of `npm pack` in it. Its dependencies, and the `extras`,
 * are linked from ours, so that no network is needed.
 */
export async function projectWithPackage(folder, extras = []) {
  const installed = join(folder, 'node_modules', manifest.name);
  mkdirSync(installed, { recursive: true });
  tarball ??= await pack(folder);
  await succeed('tar', ['-xzf', '-', '--strip-components=1'], { cwd: installed, input: tarball });
  for (const name of new Set([...Object.keys(manifest.dependencies), ...extras])) {
    const link = join(folder, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), link, 'junction');
  }
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
}

export function copyInto(folder, path) {
  cpSync(join(ROOT, path), folder, { recursive: true });
}

/** Type-checks every file in a project, as strictly as a user might. */
export function compile(folder, options = {}) {
  const strict = { strict: true, exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true };
  const compilerOptions = {
    module: 'nodenext',
    target: 'es2023',
    types: ['node'],
    ...strict,
    ...options,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  return succeed(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], {
    cwd: folder,
  });
}
