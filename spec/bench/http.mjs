// npm run bench:http -- [plain|formats]: the CPU time that a whole server spends on each request.
// The two Fetch handlers run on Bun too, once `npm run test:compat` has installed it.
import { RESOURCES, requestsFor } from './http-app.mjs';
import { BUN, CONNECTIONS, assertSameReplies, measure, start, writesOf } from './http-client.mjs';
import { KINDS } from './http-rows.mjs';
import { figure, machine, median, medianRatio, printTable } from './measure.mjs';

const PAIRS = [
  ['ours', 'Fastify'],
  ['ours, Fetch', 'Hono + Zod'],
  ['ours, Fetch', 'Hono, tuned'],
  ...(BUN ? [['ours, Fetch on Bun', 'Hono + Zod on Bun']] : []),
];
const NAMES = [...new Set(PAIRS.flat()), 'bare node:http'];
// Two processes of one server differ by a few per cent, so several are started.
const STARTS = Number(process.env.STARTS ?? 4);
const ROUNDS = 15;
const IN_A_ROUND = 1500;
const TO_WARM_UP = 20_000;

async function bench(kind) {
  const lanes = Object.entries(requestsFor(KINDS[kind])).map(([name, { status, bytesFor }]) => ({
    name,
    status,
    requests: RESOURCES.map(bytesFor),
    times: Object.fromEntries(NAMES.map((server) => [server, []])),
  }));
  let writes;
  for (let starts = 0; starts < STARTS; starts++) {
    const servers = await Promise.all(NAMES.map((name) => start(name, kind)));
    for (const lane of lanes) await assertSameReplies(servers, lane);
    const mixed = lanes.flatMap(({ requests }) => requests);
    for (const server of servers) await measure(server, mixed, TO_WARM_UP * lanes.length);
    for (let round = 0; round < ROUNDS; round++) {
      for (const { requests, times } of lanes) {
        for (const server of round % 2 ? servers : servers.toReversed()) {
          times[server.name].push(await measure(server, requests, IN_A_ROUND));
        }
      }
    }
    const onNode = servers.filter(({ name }) => !name.endsWith('Bun'));
    writes = await Promise.all(
      onNode.map(async (server) => [server.name, await writesOf(server, lanes[1].requests[0])]),
    );
    for (const { child } of servers) child.disconnect();
  }

  console.log(`\nRows of the kind "${kind}"`);
  printTable([
    ['µs of CPU', ...NAMES],
    ...lanes.map(({ name, times }) => [name, ...NAMES.map((one) => figure(median(times[one])))]),
  ]);
  printTable([
    ['ours divided by', ...PAIRS.map(([, theirs]) => theirs)],
    ...lanes.map(({ name, times }) => [
      name,
      ...PAIRS.map(([ours, theirs]) => medianRatio(times[ours], times[theirs]).toFixed(2)),
    ]),
  ]);
  console.log('Writes to the socket for one reply');
  printTable(writes);
}

if (!BUN) {
  console.log('Bun is left out. Install spec/compat, or put the path of its program in BUN.');
}
console.log(
  `${machine()}. Medians of ${STARTS} × ${ROUNDS} interleaved rounds, ${CONNECTIONS} connections.`,
);
for (const kind of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(KINDS)) {
  await bench(kind);
}
