// How many planted bugs checkEngine finds, with default options and no arbitraries.
// npm run bench:bugs -- [app] [seeds, such as 1,2,3] [bugs, whose failures are then printed]
import { EndpointCheckError, checkEngine } from 'safe-input/testing';

const [only, seedList = '1,2,3', ...chosen] = process.argv.slice(2);
const seeds = seedList.split(',').map(Number);

async function outcome({ engine, options }, seed) {
  const started = performance.now();
  const error = await checkEngine(engine, { ...options, steps: 20, seed }).then(
    () => undefined,
    (thrown) => thrown,
  );
  // Any other error, such as that of an endpoint that never returned, is no find.
  const word = error instanceof EndpointCheckError ? 'fails' : error ? 'ERROR' : 'passes';
  if (error && (chosen.length > 0 || word === 'ERROR')) console.log(error.message);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  return { word, text: `${word} ${error?.calls?.length ?? '-'} ${seconds} s`.padEnd(18) };
}

for (const app of only ? [only] : ['tracker', 'shop']) {
  const { BUGS, makeApp } = await import(`../testing/sequences/${app}/index.ts`);
  const bugs = chosen.length > 0 ? chosen : ['sound', ...Object.keys(BUGS)];
  const found = seeds.map(() => 0);
  for (const bug of bugs) {
    const texts = [];
    for (const [index, seed] of seeds.entries()) {
      const { word, text } = await outcome(makeApp(bug === 'sound' ? undefined : bug), seed);
      if (word === 'fails' && bug !== 'sound') found[index]++;
      texts.push(text);
    }
    console.log(bug.padEnd(32), ...texts);
  }
  console.log(`${app}: found ${found.join(', ')} of ${Object.keys(BUGS).length}\n`);
}
