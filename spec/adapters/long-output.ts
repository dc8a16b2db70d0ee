// A program that prints more than a pipe holds.
import { runCli } from 'safe-input/cli';
import { Engine } from 'safe-input/engine';

await runCli(new Engine({ endpoints: { lines: { execute: () => 'line\n'.repeat(1e6) } } }), [
  'lines',
]);
