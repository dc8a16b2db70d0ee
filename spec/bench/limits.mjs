// npm run bench:limits: under a 256 MB heap, refusals are quick and all else is linear.
import assert from 'node:assert/strict';
import { RawInput } from 'safe-input';
import { FORM, JSON_TYPE, MULTIPART, SHAPES, XML, nested, part } from './awkward-shapes.mjs';
import { figure, machine, median, printTable } from './measure.mjs';
import { benchCompressed, benchTinyChunks } from './transport.mjs';

const [SMALL, LARGE] = [90_000, 900_000];
// Linear time gives 10, and quadratic time 100.
const WORST_GROWTH = 30;
// Below this, what is measured is the system mapping fresh memory for one long string.
const NEGLIGIBLE_MS = 10;

const OTHER_NAMES = Array.from({ length: 8000 }, (_, index) => `other${index}=`).join('&');

/** Or else only the small body would have all its names in the cache. */
function forgetNames() {
  new RawInput(OTHER_NAMES, { contentType: FORM }).parse();
}

const PAST_LIMITS = {
  'bytes, JSON': [JSON_TYPE, () => ' '.repeat(50_000_000)],
  'bytes, multipart text': [MULTIPART, () => `${part('name="a"', 'x'.repeat(30_000_000))}--B--`],
  multipartBytes: [MULTIPART, () => 'x'.repeat(50_000_000)],
  'parameters, form': [FORM, () => 'a=1&'.repeat(250_000)],
  'parameters, multipart': [MULTIPART, () => part('name="a"').repeat(500_000)],
  files: [MULTIPART, () => part('name="a"; filename="a"').repeat(400_000)],
  'depth, JSON': [JSON_TYPE, () => nested(500_000, '[', '', ']')],
  'depth, form': [FORM, () => `a${'[a]'.repeat(300_000)}=1`],
  'depth, XML': [XML, () => nested(140_000, '<a>', '', '</a>')],
};

/** Results are kept, so that ten small bodies tax the collector as one large body does. */
function time(contentType, bytes, spec, count) {
  const kept = [];
  let total = 0;
  while (kept.length < count) {
    forgetNames();
    const started = performance.now();
    const parsed = new RawInput(bytes, { contentType }).tryParse();
    kept.push({ parsed, result: parsed.right?.tryValidate(spec) ?? parsed });
    total += performance.now() - started;
  }
  return { outcome: kept[0].result.left?.code ?? 'valid', milliseconds: total / count };
}

function measure(contentType, text, spec, count = 1) {
  const bytes = Buffer.from(text);
  const runs = Array.from({ length: 5 }, () => time(contentType, bytes, spec, count));
  return { ...runs[0], milliseconds: median(runs.map((run) => run.milliseconds)) };
}

console.log(`${machine()}\n\nPast a limit`);
printTable(
  Object.entries(PAST_LIMITS).map(([name, [contentType, body]]) => {
    const { outcome, milliseconds } = measure(contentType, body(), { optional: {} });
    assert.equal(outcome, 'limit', name);
    return [name, `${figure(milliseconds)} ms`];
  }),
);

const rows = Object.entries(SHAPES).map(([name, [contentType, spec, body]]) => {
  const [large, small] = [LARGE, SMALL].map((size) =>
    measure(contentType, body(size), spec, LARGE / size),
  );
  assert.ok(!['limit', 'parse', 'format'].includes(large.outcome), `${name}: ${large.outcome}`);
  const growth = large.milliseconds / small.milliseconds;
  const linear = growth <= WORST_GROWTH || large.milliseconds < NEGLIGIBLE_MS;
  if (!linear) process.exitCode = 1;
  const mark = linear ? '' : 'NOT LINEAR';
  return [
    name,
    large.outcome,
    ...[small.milliseconds, large.milliseconds, growth].map(figure),
    mark,
  ];
});
console.log('\nTen times the size');
printTable([['', 'outcome', '90 kB, ms', '900 kB, ms', 'growth', ''], ...rows]);

await benchCompressed();
await benchTinyChunks();
