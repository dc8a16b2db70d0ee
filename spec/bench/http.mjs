// npm run bench:http: requests a second over loopback, against Fastify with a schema.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { ROUTES } from './http-routes.mjs';
import { figure, machine, median, medianRatio, printTable } from './measure.mjs';

// Two processes of one server differ by a few per cent, so several are started.
const PAIRS = 5;
const ROUNDS = 11;
const ROUND_MS = 250;
const WARM_UP_MS = 1500;
const CONNECTIONS = 32;

/** A bare socket, since an HTTP client would be slower than either server. No pipelining. */
async function keepAsking(port, route, until) {
  const wanted = Buffer.from(JSON.stringify(route.reply));
  const socket = connect(port, '127.0.0.1').setNoDelay();
  let replies = 0;
  socket.on('data', (reply) => {
    assert.ok(reply.subarray(-wanted.length).equals(wanted), 'the reply is wrong');
    replies++;
    if (performance.now() < until) socket.write(route.request);
    else socket.end();
  });
  socket.write(route.request);
  await once(socket, 'close');
  return replies;
}

async function requestsPerSecond(port, route, milliseconds) {
  const started = performance.now();
  const clients = Array.from({ length: CONNECTIONS }, () =>
    keepAsking(port, route, started + milliseconds),
  );
  const replies = (await Promise.all(clients)).reduce((sum, count) => sum + count);
  return (replies * 1000) / (performance.now() - started);
}

async function start(name) {
  const child = fork(new URL('http-server.mjs', import.meta.url), [name]);
  const [port] = await once(child, 'message');
  for (const route of Object.values(ROUTES)) await requestsPerSecond(port, route, WARM_UP_MS);
  return { child, port };
}

const lanes = Object.entries(ROUTES).map(([name, route]) => ({ name, route, rates: [[], []] }));
for (let pair = 0; pair < PAIRS; pair++) {
  const servers = [await start('safe-input'), await start('Fastify')];
  for (const { route, rates } of lanes) {
    for (let round = 0; round < ROUNDS; round++) {
      for (const which of round % 2 ? [0, 1] : [1, 0]) {
        rates[which].push(await requestsPerSecond(servers[which].port, route, ROUND_MS));
      }
    }
  }
  for (const { child } of servers) child.disconnect();
}

const rows = lanes.map(({ name, route: { target }, rates }) => {
  const ratio = medianRatio(...rates);
  const verdict = `target at least ${target}: ${ratio >= target ? 'met' : 'MISSED'}`;
  return [name, ...rates.map((ofOne) => figure(median(ofOne))), `${ratio.toFixed(2)}, ${verdict}`];
});
console.log(
  `${machine()}. Medians of ${PAIRS} × ${ROUNDS} interleaved rounds, ${CONNECTIONS} connections.`,
);
printTable([['requests/s', 'safe-input', 'Fastify', 'ours / theirs'], ...rows]);
