// npm run fuzz -- [scale] [seed]: the property tests, for longer and with a new seed.
import { spawnSync } from 'node:child_process';

const [SCALE = '30', SEED = String(Date.now() % 2 ** 31)] = process.argv.slice(2);
const PROPERTIES = 'any bytes|random spec|Standard JSON Schema|URLSearchParams';

console.log(`Scale ${SCALE}, seed ${SEED}`);
const mocha = ['node_modules/mocha/bin/mocha.js', '--timeout', '0', '--grep', PROPERTIES];
const env = { ...process.env, SCALE, SEED };
process.exitCode = spawnSync(process.execPath, mocha, { env, stdio: 'inherit' }).status ?? 1;
