// npm run bench:memory: the heap for one large body, and over a million ever-new requests.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as safeInput from 'safe-input';
import { figure, machine, printTable, verdict, workload } from './measure.mjs';
import { specs } from './workloads/specs.mjs';

const { RawInput } = safeInput;
const MEBIBYTE = 1024 * 1024;
const { order, signup } = specs(safeInput);

const READERS = {
  'safe-input': (bytes) =>
    new RawInput(bytes, { contentType: 'application/json' }).parse().validate(order),
  'JSON.parse alone': (bytes) => JSON.parse(bytes.toString()),
};

function settledHeap() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function largeOrder() {
  const data = JSON.parse(workload('order.json'));
  const line = (index) => ({ ...data.lines[index % data.lines.length], sku: `SKU-${index}` });
  const count = Math.floor(MEBIBYTE / (Buffer.byteLength(JSON.stringify(line(10_099))) + 2));
  return Buffer.from(
    JSON.stringify({ ...data, lines: Array.from({ length: count }, (_, index) => line(index)) }),
  );
}

/** No collection runs meanwhile, so all that a read allocates is still there: its greatest peak. */
function allocatedBy(read) {
  const bytes = largeOrder();
  assert.ok(bytes.length > MEBIBYTE * 0.95);
  for (let warmUp = 0; warmUp < 20; warmUp++) read(bytes);
  const before = settledHeap();
  const result = read(bytes);
  const allocated = process.memoryUsage().heapUsed - before;
  assert.ok(result.lines.length > 10_000);
  return allocated;
}

function reportPeak() {
  const flags = ['--expose-gc', '--min-semi-space-size=64', '--max-semi-space-size=64'];
  const names = Object.keys(READERS);
  const peaks = names.map((name) =>
    Number(execFileSync(process.execPath, [...flags, import.meta.filename, name])),
  );
  console.log(`\nHeap for a 1 MiB JSON body: ${verdict(peaks[0] / peaks[1], 2)}`);
  printTable(names.map((name, index) => [name, `${figure(peaks[index] / MEBIBYTE)} MiB`]));
}

function novelRequest(n) {
  const kinds = [
    [`application/json; v=${n}`, `{"name${n}":1}`],
    [`application/x-www-form-urlencoded; v=${n}`, `name${n}=1&a${n}[b${n}][]=2`],
    [`application/v${n}+xml`, `<r><name${n}>1</name${n}></r>`],
    [
      `multipart/form-data; boundary=${n}`,
      `--${n}\r\nContent-Disposition: form-data; name="a${n}[b]"\r\n\r\n\r\n--${n}--`,
    ],
  ];
  return kinds[n % kinds.length];
}

function reportGrowth() {
  const rows = [];
  for (let n = 1; n <= 1_000_000; n++) {
    const [contentType, body] = novelRequest(n);
    const result = new RawInput(Buffer.from(body), { contentType }).parse().tryValidate(signup);
    assert.equal(result.left.code, 'multiple');
    if (n % 200_000 === 0) {
      rows.push([`after ${figure(n)}`, `${figure(settledHeap() / MEBIBYTE)} MiB`]);
    }
  }
  console.log('\nHeap over requests with ever-new content types and names');
  printTable(rows);
}

const [reader] = process.argv.slice(2);
if (reader) {
  process.stdout.write(String(allocatedBy(READERS[reader])));
} else {
  console.log(machine());
  reportPeak();
  reportGrowth();
}
