// Installs the other tools, and then the packed package beside them, as a user would.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const here = import.meta.dirname;
const root = join(here, '../..');
const copies = join(here, 'copies');

const npm = (cwd, ...words) =>
  execFileSync('npm', [...words, '--loglevel=error'], { cwd, stdio: ['ignore', 2, 2] });
const QUIETLY = ['--no-audit', '--no-fund', '--ignore-scripts'];

rmSync(copies, { recursive: true, force: true });
mkdirSync(copies);
if (!process.argv.includes('--package-only')) npm(here, 'ci', ...QUIETLY);
npm(root, 'pack', '--pack-destination', copies);
rmSync(join(here, 'node_modules/safe-input'), { recursive: true, force: true });
npm(here, 'install', '--no-save', ...QUIETLY, join(copies, readdirSync(copies)[0]));

// From here, their imports find this folder's packages first.
for (const folder of ['spec/support', 'spec/adapters', 'spec/package/consumer', 'docs/examples']) {
  cpSync(join(root, folder), join(copies, folder), { recursive: true });
}
