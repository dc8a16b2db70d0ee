// npx tsx docs/examples/statistics/cli.ts statistics 1,2,3,4
import { runCli } from 'safe-input/cli';
import { engine } from './engine.js';

await runCli(engine, process.argv.slice(2), { name: 'calculate' });
