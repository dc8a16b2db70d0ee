// Starts the servers of http.mjs, and sends them requests.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';

function installedBun() {
  const folder = join(import.meta.dirname, '../compat/node_modules/@oven');
  const builds = existsSync(folder) ? readdirSync(folder) : [];
  return builds.map((build) => join(folder, build, 'bin/bun')).find(existsSync);
}

export const BUN = process.env.BUN ?? installedBun();
export const CONNECTIONS = 16;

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

/** A name that ends in " on Bun" is run by that. */
export async function start(name, kind, file = new URL('http-server.mjs', import.meta.url)) {
  const [server, runtime] = name.split(' on ');
  const child = fork(file, [server, kind], {
    execPath: runtime && BUN,
    execArgv: runtime ? [] : process.env.SERVER_FLAGS?.split(' '),
  });
  const [port] = await once(child, 'message');
  const tell = async (command) => child.send(command) && (await once(child, 'message'))[0];
  return { name, child, port, tell };
}

/** Microseconds of the server's CPU for each request. The resources take turns. */
export async function measure({ port, tell }, requests, count) {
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
export async function assertSameReplies(servers, { status, requests }) {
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

export async function writesOf({ port, tell }, bytes) {
  const { ask, close } = await open(port);
  await tell('count');
  await ask(bytes);
  close();
  return (await tell('writes')).join(', ');
}
