// npm run bench:uploads: large uploads over loopback, beside busboy writing to the same disk;
// and a large download, beside pipeline(file, response).
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { figure, machine, median, medianRatio, printTable } from './measure.mjs';

const ROUNDS = 5;
const BOUNDARY = '----WebKitFormBoundary7MA4YWxkTrZu0gW';
// A prime number of blocks, so that one out of place changes the hash.
const BLOCKS = Array.from({ length: 13 }, () => randomBytes(2 ** 20));
const LOADS = [
  { name: 'one of 1 GiB', count: 1, mebibytes: 1024, mostMemory: 200 },
  { name: 'twenty of 50 MiB at once', count: 20, mebibytes: 50, mostMemory: 250 },
];

function* content(mebibytes) {
  for (let index = 0; index < mebibytes; index++) yield BLOCKS[index % BLOCKS.length];
}

function* body(mebibytes) {
  yield `--${BOUNDARY}\r\nContent-Disposition: form-data; name="video"; filename="a.mp4"\r\n\r\n`;
  yield* content(mebibytes);
  yield `\r\n--${BOUNDARY}--\r\n`;
}

async function hashOf(chunks) {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

async function upload(port, name, mebibytes) {
  const headers = { 'content-type': `multipart/form-data; boundary=${BOUNDARY}` };
  const sent = request({ host: '127.0.0.1', port, method: 'POST', path: `/${name}`, headers });
  const [[response]] = await Promise.all([once(sent, 'response'), pipeline(body(mebibytes), sent)]);
  assert.equal(response.resume().statusCode, 204);
}

/** A new server each time, so that its peak memory is this load's. */
async function measure(who, { count, mebibytes }, hash) {
  const directory = mkdtempSync(join(tmpdir(), 'safe-input-bench-'));
  const server = fork(new URL('upload-server.mjs', import.meta.url), [who, directory]);
  try {
    const [port] = await once(server, 'message');
    const names = Array.from({ length: count }, (_, index) => `file${index}`);
    const started = performance.now();
    await Promise.all(names.map((name) => upload(port, name, mebibytes)));
    const speed = (count * mebibytes * 1000) / (performance.now() - started);
    server.send('memory');
    const [memory] = await once(server, 'message');
    for (const name of names) {
      assert.equal(await hashOf(createReadStream(join(directory, name))), hash);
    }
    return { speed, memory };
  } finally {
    server.disconnect();
    rmSync(directory, { recursive: true });
  }
}

const met = (holds) => (holds ? 'met' : 'MISSED');

console.log(`${machine()}. ${ROUNDS} interleaved rounds; every file is checked by its hash.`);
for (const load of process.argv.includes('download') ? [] : LOADS) {
  const hash = await hashOf(content(load.mebibytes));
  const runs = { 'safe-input': [], busboy: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const order = round % 2 ? Object.keys(runs) : Object.keys(runs).reverse();
    for (const who of order) runs[who].push(await measure(who, load, hash));
  }
  const speeds = (who) => runs[who].map(({ speed }) => speed);
  const peak = (who) => Math.max(...runs[who].map(({ memory }) => memory));
  const ratio = medianRatio(speeds('safe-input'), speeds('busboy'));
  console.log(`\n${load.name}`);
  printTable([
    ['', 'median MiB/s', 'peak resident MiB'],
    ...Object.keys(runs).map((who) => [who, figure(median(speeds(who))), figure(peak(who))]),
  ]);
  console.log(
    `  Throughput: ${ratio.toFixed(2)} of busboy's, target at least 0.9: ${met(ratio >= 0.9)}`,
  );
  console.log(
    `  Memory: target under ${load.mostMemory} MiB: ${met(peak('safe-input') < load.mostMemory)}`,
  );
}

async function download(who, directory, hash) {
  const server = fork(new URL('upload-server.mjs', import.meta.url), [who, directory]);
  const [port] = await once(server, 'message');
  const get = async () => (await once(request({ host: '127.0.0.1', port }).end(), 'response'))[0];
  assert.equal(await hashOf(await get()), hash);
  // Timed apart, since hashing is slower than any of the servers.
  const started = performance.now();
  await once((await get()).resume(), 'end');
  const speed = (1024 * 1000) / (performance.now() - started);
  server.send('memory');
  const [memory] = await once(server, 'message');
  server.disconnect();
  return { speed, memory };
}

const directory = mkdtempSync(join(tmpdir(), 'safe-input-bench-'));
try {
  await pipeline(content(1024), createWriteStream(join(directory, 'big')));
  const hash = await hashOf(content(1024));
  const runs = { 'a Node stream': [], 'a File': [], 'pipeline()': [] };
  for (let round = 0; round < ROUNDS; round++) {
    const order = round % 2 ? Object.keys(runs) : Object.keys(runs).reverse();
    for (const who of order) runs[who].push(await download(who, directory, hash));
  }
  const speeds = (who) => runs[who].map(({ speed }) => speed);
  console.log('\nA download of 1 GiB. Target: at least 0.9 of pipeline(), under 150 MiB');
  printTable([
    ['', 'median MiB/s', 'peak resident MiB', 'ratio', ''],
    ...Object.keys(runs).map((who) => {
      const ratio = medianRatio(speeds(who), speeds('pipeline()'));
      const peak = Math.max(...runs[who].map(({ memory }) => memory));
      return [
        who,
        figure(median(speeds(who))),
        figure(peak),
        ratio.toFixed(2),
        met(ratio >= 0.9 && peak < 150),
      ];
    }),
  ]);
} finally {
  rmSync(directory, { recursive: true });
}
