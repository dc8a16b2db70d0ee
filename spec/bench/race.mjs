// npm run bench -- [section or row...]: the sections are routes, bodies, fields and seal.
import { benchBodies } from './bodies.mjs';
import { benchFields } from './fields.mjs';
import { machine } from './measure.mjs';
import { benchRoutes } from './routes.mjs';
import { benchSeal } from './seal.mjs';

const SECTIONS = { routes: benchRoutes, bodies: benchBodies, fields: benchFields, seal: benchSeal };
const chosen = process.argv.slice(2);

console.log(`${machine()}. Medians of interleaved rounds, all in one process.`);
for (const [section, bench] of Object.entries(SECTIONS)) {
  await bench((row) => chosen.length === 0 || chosen.includes(section) || chosen.includes(row));
}
