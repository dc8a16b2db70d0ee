// npm run bench:http -- [server...]: the CPU time that a whole server spends on each request.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { REQUESTS, RESOURCES } from './http-app.mjs';
import { figure, machine, median, medianRatio, printTable, verdict } from './measure.mjs';

const ALL = ['ours', 'Fastify', 'Hono + Zod', 'ours, Fetch', 'bare node:http'];
const NAMES = ALL.filter(
  (name, index) => index < 2 || process.argv.length === 2 || process.argv.includes(name),
);
// Two processes of one server differ by a few per cent, so several are started.
const STARTS = Number(process.env.STARTS ?? 3);
const ROUNDS = 9;
const IN_A_ROUND = 3000;
const TO_WARM_UP = 20_000;
const CONNECTIONS = 16;

/** A bare socket, since an HTTP client would be slower than any of the servers. No pipelining. */
async function open(port) {
  const socket = connect(port, '127.0.0.1').setNoDelay().setEncoding('latin1');
  await once(socket, 'connect');
  let received = '';
  let onReply;
  socket.on('data', (text) => {
    received += text;
    const start = received.indexOf('\r\n\r\n') + 4;
    const [, length] = /content-length: (\d+)/i.exec(received) ?? [];
    if (start < 4 || received.length < start + Number(length)) return;
    const reply = { status: Number(received.slice(9, 12)), body: received.slice(start) };
    received = '';
    onReply(reply);
  });
  const ask = (bytes) => new Promise((resolve) => (onReply = resolve) && socket.write(bytes));
  return { ask, close: () => socket.destroy() };
}

async function start(name) {
  const child = fork(new URL('http-server.mjs', import.meta.url), [name], {
    execArgv: process.env.SERVER_FLAGS?.split(' '),
  });
  const [port] = await once(child, 'message');
  const tell = async (command) => child.send(command) && (await once(child, 'message'))[0];
  return { name, child, port, tell };
}

/** Microseconds of the server's CPU for each request. The resources take turns. */
async function measure({ port, tell }, requests, count) {
  const clients = await Promise.all(Array.from({ length: CONNECTIONS }, () => open(port)));
  let sent = 0;
  const before = await tell('cpu');
  await Promise.all(
    clients.map(async ({ ask }) => {
      while (sent < count) await ask(requests[sent++ % requests.length]);
    }),
  );
  const after = await tell('cpu');
  for (const { close } of clients) close();
  return (after.user + after.system - before.user - before.system) / count;
}

/** Each library words a 422 in its own way. All other replies must be the same, to the byte. */
async function assertSameReplies(servers, { status, requests }) {
  const checked = servers.filter(({ name }) => name !== 'bare node:http');
  const clients = await Promise.all(checked.map(({ port }) => open(port)));
  for (const bytes of requests) {
    const replies = await Promise.all(clients.map(({ ask }) => ask(bytes)));
    for (const reply of replies) {
      assert.equal(reply.status, status);
      if (status !== 422) assert.equal(reply.body, replies[0].body);
    }
  }
  for (const { close } of clients) close();
}

async function writesOf({ port, tell }, bytes) {
  const { ask, close } = await open(port);
  await tell('count');
  await ask(bytes);
  close();
  return (await tell('writes')).join(', ');
}

const lanes = Object.entries(REQUESTS).map(([name, { status, bytesFor }]) => ({
  name,
  status,
  requests: RESOURCES.map(bytesFor),
  times: NAMES.map(() => []),
}));
let writes;
for (let starts = 0; starts < STARTS; starts++) {
  const servers = await Promise.all(NAMES.map(start));
  for (const lane of lanes) await assertSameReplies(servers, lane);
  for (const server of servers) {
    await measure(
      server,
      lanes.flatMap(({ requests }) => requests),
      TO_WARM_UP * lanes.length,
    );
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const { requests, times } of lanes) {
      for (const server of round % 2 ? servers : servers.toReversed()) {
        times[servers.indexOf(server)].push(await measure(server, requests, IN_A_ROUND));
      }
    }
  }
  writes = await Promise.all(
    servers.map(async (server) => [server.name, await writesOf(server, lanes[1].requests[0])]),
  );
  for (const { child } of servers) child.disconnect();
}

console.log(
  `${machine()}. Medians of ${STARTS} × ${ROUNDS} interleaved rounds, ${CONNECTIONS} connections.`,
);
printTable([
  ['µs of CPU', ...NAMES, 'ours / Fastify'],
  ...lanes.map(({ name, times }) => [
    name,
    ...times.map((one) => figure(median(one))),
    verdict(medianRatio(times[0], times[1]), 1),
  ]),
]);
console.log('\nWrites to the socket for one reply');
printTable(writes);
