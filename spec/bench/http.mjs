// npm run bench:http: requests a second over loopback, against Fastify with a schema.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { figure, machine, median, medianRatio, printTable, workload } from './measure.mjs';

const ROUNDS = 61;
const ROUND_MS = 250;
const WARM_UP_MS = 3000;
const CONNECTIONS = 32;
const TARGET = 0.9;

const body = workload('signup.json');
const head = `POST /signup HTTP/1.1\r\nHost: bench\r\nContent-Type: application/json\r\n`;
const REQUEST = Buffer.concat([Buffer.from(`${head}Content-Length: ${body.length}\r\n\r\n`), body]);
const REPLY = Buffer.from('{"name":"Zoë Example","plan":"pro"}');

/** A bare socket, since an HTTP client would be slower than either server. No pipelining. */
async function keepAsking(port, until) {
  const socket = connect(port, '127.0.0.1').setNoDelay();
  let replies = 0;
  socket.on('data', (reply) => {
    assert.ok(reply.subarray(-REPLY.length).equals(REPLY), 'the reply is wrong');
    replies++;
    if (performance.now() < until) socket.write(REQUEST);
    else socket.end();
  });
  socket.write(REQUEST);
  await once(socket, 'close');
  return replies;
}

async function requestsPerSecond(port, milliseconds) {
  const started = performance.now();
  const clients = Array.from({ length: CONNECTIONS }, () =>
    keepAsking(port, started + milliseconds),
  );
  const replies = (await Promise.all(clients)).reduce((sum, count) => sum + count);
  return (replies * 1000) / (performance.now() - started);
}

const servers = [];
for (const name of ['safe-input', 'Fastify']) {
  const child = fork(new URL('http-server.mjs', import.meta.url), [name]);
  const [port] = await once(child, 'message');
  await requestsPerSecond(port, WARM_UP_MS);
  servers.push({ name, child, port, rates: [] });
}
for (let round = 0; round < ROUNDS; round++) {
  for (const { port, rates } of round % 2 ? servers : servers.toReversed()) {
    rates.push(await requestsPerSecond(port, ROUND_MS));
  }
}
for (const { child } of servers) child.disconnect();

const ratio = medianRatio(servers[0].rates, servers[1].rates);
console.log(`${machine()}. Medians of ${ROUNDS} interleaved rounds, ${CONNECTIONS} connections.`);
printTable(servers.map(({ name, rates }) => [name, `${figure(median(rates))} requests/s`]));
console.log(
  `${ratio.toFixed(2)}, target at least ${TARGET}: ${ratio >= TARGET ? 'met' : 'MISSED'}`,
);
