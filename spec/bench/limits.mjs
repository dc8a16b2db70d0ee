// npm run bench:limits: under a 512 MB heap, refusals are quick and all else is linear.
import assert from 'node:assert/strict';
import { RawInput } from 'safe-input';
import {
  FORM,
  JSON_TYPE,
  LARGE,
  MULTIPART,
  RECORDED,
  SHAPES,
  SMALL,
  XML,
  forgetNames,
  isLinear,
  nested,
  part,
} from './awkward-shapes.mjs';
import { figure, machine, median, printTable } from './measure.mjs';
import { benchCompressed, benchTinyChunks } from './transport.mjs';
import { benchRecording, benchWholeEngine } from './whole-engine.mjs';

/** With words on the command line, only the shapes whose names have one of them are tried. */
const words = process.argv.slice(2);
const isChosen = (name) => words.length === 0 || words.some((word) => name.includes(word));
const names = Object.keys(SHAPES).filter(isChosen);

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
async function time(contentType, bytes, spec, count) {
  const kept = [];
  let total = 0;
  while (kept.length < count) {
    forgetNames();
    const started = performance.now();
    const parsed = new RawInput(bytes, { contentType }).tryParse();
    kept.push({ parsed, result: (await parsed.right?.tryValidateAsync(spec)) ?? parsed });
    total += performance.now() - started;
  }
  return { outcome: kept[0].result.left?.code ?? 'valid', milliseconds: total / count };
}

async function measure(contentType, text, spec, count = 1) {
  const bytes = Buffer.from(text);
  const runs = [];
  while (runs.length < 5) runs.push(await time(contentType, bytes, spec, count));
  return { ...runs[0], milliseconds: median(runs.map((run) => run.milliseconds)) };
}

async function benchPastLimits() {
  const rows = [];
  for (const [name, [contentType, body]] of Object.entries(PAST_LIMITS)) {
    const { outcome, milliseconds } = await measure(contentType, body(), { optional: {} });
    assert.equal(outcome, 'limit', name);
    rows.push([name, `${figure(milliseconds)} ms`]);
  }
  console.log('\nPast a limit');
  printTable(rows);
}

async function benchPipeline() {
  const rows = [];
  for (const name of names) {
    const [contentType, spec, body] = SHAPES[name];
    const { outcome, milliseconds: large } = await measure(contentType, body(LARGE), spec);
    const { milliseconds: small } = await measure(contentType, body(SMALL), spec, LARGE / SMALL);
    assert.ok(!['limit', 'parse', 'format'].includes(outcome), `${name}: ${outcome}`);
    const mark = isLinear(large, small) ? '' : 'NOT LINEAR';
    if (mark) process.exitCode = 1;
    rows.push([name, outcome, ...[small, large, large / small].map(figure), mark]);
  }
  console.log('\nTen times the size');
  printTable([['', 'outcome', '90 kB, ms', '900 kB, ms', 'growth', ''], ...rows]);
}

console.log(machine());
await benchPastLimits();
await benchPipeline();
await benchWholeEngine(names);
await benchRecording(RECORDED.filter(isChosen));
await benchCompressed();
await benchTinyChunks();
