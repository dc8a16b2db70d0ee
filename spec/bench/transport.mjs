// Part of npm run bench:limits: bodies that are awkward in how they arrive.
import assert from 'node:assert/strict';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { file, text } from 'safe-input';
import * as forFetch from 'safe-input/fetch';
import * as forNode from 'safe-input/node';
import { FORM, JSON_TYPE } from './awkward-shapes.mjs';
import { figure, printTable } from './measure.mjs';

const MIB = 2 ** 20;
const MOST_HELD_PER_BYTE = 4;
const DASHES = `multipart/form-data; boundary=${'-'.repeat(199)}x`;

const textOnly = { required: { a: text() }, limits: { bytes: 2 * MIB } };
const withFile = { required: { a: file() } };

const READERS = {
  Node(chunks, headers, spec) {
    const message = Object.assign(Readable.from(chunks), { method: 'POST', headers, socket: {} });
    return forNode.readInput(message, spec);
  },
  Fetch(chunks, headers, spec) {
    const init = { method: 'POST', headers, body: ReadableStream.from(chunks), duplex: 'half' };
    return forFetch.readInput(new Request('http://bench.test/', init), spec);
  },
};

function memoryInUse() {
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

const outcomeOf = (reading) =>
  reading.then(
    () => 'valid',
    (error) => error.code,
  );

async function inTinyChunks(read, bytes, headers) {
  // Buffers that earlier work let go of are freed only some time after a collection.
  memoryInUse();
  await setTimeout(200);
  const before = memoryInUse();
  let held;
  function* chunks() {
    for (const byte of bytes) yield Buffer.of(byte);
    held = (memoryInUse() - before) / bytes.length;
  }
  assert.equal(await outcomeOf(read(chunks(), headers, textOnly)), 'valid');
  assert.ok(held < MOST_HELD_PER_BYTE, `${held} bytes are held for each byte`);
  return held;
}

export async function benchTinyChunks() {
  const form = Buffer.from('a='.padEnd(2_000_000, 'x'));
  const bodies = {
    plain: [form, {}],
    gzip: [gzipSync(form, { level: 0 }), { 'content-encoding': 'gzip' }],
  };
  const rows = [];
  for (const [reader, read] of Object.entries(READERS)) {
    for (const [name, [bytes, headers]] of Object.entries(bodies)) {
      const held = await inTinyChunks(read, bytes, { 'content-type': FORM, ...headers });
      rows.push([`${reader}, ${name}`, `${figure(held)} bytes held for each byte`]);
    }
  }
  console.log('\n2 MB in chunks of one byte');
  printTable(rows);
}

export async function benchCompressed() {
  const dashes = brotliCompressSync(Buffer.alloc(32 * MIB, '-'));
  const members = Buffer.concat([gzipSync('a='), ...Array(90_000).fill(gzipSync('x'))]);
  const cases = {
    '32 MiB of dashes, no file field': [dashes, DASHES, 'br', textOnly, 'limit'],
    '32 MiB of dashes, a file field': [dashes, DASHES, 'br', withFile, 'parse'],
    '100 MiB of spaces': [
      gzipSync(Buffer.alloc(100 * MIB, ' ')),
      JSON_TYPE,
      'gzip',
      textOnly,
      'limit',
    ],
    '90,000 gzip members': [members, FORM, 'gzip', textOnly, 'valid'],
  };
  const rows = [];
  for (const [name, [bytes, type, coding, spec, wanted]] of Object.entries(cases)) {
    const headers = { 'content-type': type, 'content-encoding': coding };
    const started = performance.now();
    assert.equal(await outcomeOf(READERS.Node([bytes], headers, spec)), wanted, name);
    rows.push([
      name,
      `${figure(bytes.length)} B`,
      wanted,
      `${figure(performance.now() - started)} ms`,
    ]);
  }
  console.log('\nCompressed');
  printTable(rows);
}
