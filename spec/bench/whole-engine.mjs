// Part of npm run bench:limits: each awkward shape through an engine that has every feature on.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Engine, authorize, commandLog, formFlow, logging } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { de } from 'safe-input/locales';
import { LARGE, SHAPES, SMALL, forgetNames, isLinear } from './awkward-shapes.mjs';
import { figure, median, medianRatio, printTable } from './measure.mjs';

const ORDINARY = 'JSON rows';
const DEAREST = 10;
const MOST_FOR_RECORDING = 3;
/** The quickest counts, since other work on the machine only ever adds time. */
const RUNS = 3;
const ROUNDS = 7;

const MANUAL = readFileSync(new URL('../../docs/performance.md', import.meta.url), 'utf8');

/** A shape may be dearer if a row of the manual's table names it, and states no less than it costs. */
function dearestFor(name) {
  const row = MANUAL.split('\n').find((line) => line.startsWith(`| ${name} `));
  return row ? Number(/up to (\d+) times/.exec(row)[1]) : DEAREST;
}

/** Uses every function of the form, on every input that it holds. */
function drawAll(form, names) {
  let size = JSON.stringify(form).length;
  const draw = (name) => {
    size += Object.keys(form.input(name)).length + form.label(name).length;
    size += form.options(name).length + form.hidden(name)[0].value.length;
    form.rows(name).forEach(draw);
  };
  names.forEach(draw);
  return String(size);
}

function serverFor(spec, { advices, respond, execute = () => 'done' }) {
  const engine = new Engine({
    endpoints: { it: { ...spec, route: 'POST /', execute, respond } },
    advices,
    languages: { de },
    onError: (error) => console.error(error),
  });
  return handler(engine, { caller: ({ headers }) => ({ user: headers.get('x-user') }) });
}

function withEverything(spec) {
  const names = Object.keys({ ...spec.required, ...spec.optional });
  // A call with a file cannot be a command, and is a 500 under commandLog().
  const takesFile = spec.required?.v?.name === 'file';
  return serverFor(spec, {
    advices: [logging(JSON.stringify), authorize(), ...(takesFile ? [] : [commandLog(Object)])],
    respond: formFlow({ view: (form) => drawAll(form, names), redirect: '/' }),
  });
}

async function post(serve, contentType, body, user) {
  const headers = { 'content-type': contentType, 'accept-language': 'de', 'x-user': user };
  const request = new Request('http://bench.test/', { method: 'POST', headers, body });
  forgetNames();
  const started = performance.now();
  const reply = await serve(request);
  await reply.text();
  return { status: reply.status, milliseconds: performance.now() - started };
}

/** With a `count`, a run is the mean of so many requests, which tax the collector as a large one does. */
async function measure(serve, contentType, text, user, count = 1) {
  const body = Buffer.from(text);
  const totals = Array(RUNS).fill(0);
  let reply;
  for (let sent = 0; sent < RUNS * count; sent++) {
    reply = await post(serve, contentType, body, user);
    totals[Math.floor(sent / count)] += reply.milliseconds;
  }
  return { status: reply.status, milliseconds: Math.min(...totals) / count };
}

/** The dearer of two callers: one is served, and the other gets the form again with a 401. */
async function costOf(name) {
  const [contentType, spec, body] = SHAPES[name];
  const serve = withEverything(spec);
  const costs = [];
  for (const user of ['zoe', '']) {
    const large = await measure(serve, contentType, body(LARGE), user);
    const small = await measure(serve, contentType, body(SMALL), user, LARGE / SMALL);
    assert.ok((user ? [303, 422] : [401]).includes(large.status), `${name}: ${large.status}`);
    costs.push({ large: large.milliseconds, small: small.milliseconds });
  }
  return costs;
}

const dearer = (costs) => Math.max(...costs.map(({ large }) => large));

export async function benchWholeEngine(names) {
  await costOf(ORDINARY);
  const ordinary = dearer(await costOf(ORDINARY));
  const rows = [];
  for (const name of names) {
    const costs = await costOf(name);
    const times = dearer(costs) / ordinary;
    const marks = [
      costs.every(({ large, small }) => isLinear(large, small)) ? '' : 'NOT LINEAR',
      times <= dearestFor(name) ? '' : 'TOO DEAR',
    ].filter(Boolean);
    if (marks.length > 0) process.exitCode = 1;
    const figures = costs.flatMap(({ large, small }) => [large, large / small]);
    rows.push([name, ...[...figures, times].map(figure), marks.join(', ')]);
  }
  console.log(`\nThrough a whole engine, 900 kB; "${ORDINARY}" takes ${figure(ordinary)} ms`);
  printTable([['', 'signed in, ms', 'growth', 'not, ms', 'growth', 'times the rows', ''], ...rows]);
}

function heapInUse() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** The most that the call holds: as validation ends, or while `execute` runs. */
async function memoryWith(advices, contentType, spec, body) {
  const samples = [];
  const sample = (input) => samples.push(heapInUse()) && input;
  const rules = [{ fields: ['v'], test: sample, message: 'is never said' }];
  const serve = serverFor({ ...spec, rules }, { advices, execute: (input) => !sample(input) });
  const before = heapInUse();
  await post(serve, contentType, body, 'zoe');
  return Math.max(...samples) - before;
}

/** The costs of a call with each list of advices, in rounds that each start from a collected heap. */
async function costsWith(lists, [contentType, spec, write]) {
  const body = Buffer.from(write(LARGE));
  const lanes = lists.map((advices) => ({
    advices,
    serve: serverFor(spec, { advices }),
    times: [],
  }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { serve, times } of lanes) {
      globalThis.gc();
      times.push((await post(serve, contentType, body, 'zoe')).milliseconds);
    }
  }
  for (const lane of lanes) lane.bytes = await memoryWith(lane.advices, contentType, spec, body);
  return lanes;
}

export async function benchRecording(names) {
  const rows = [];
  for (const name of names) {
    const [bare, ...others] = await costsWith(
      [[], [logging(Object)], [commandLog(Object)]],
      SHAPES[name],
    );
    const ratios = others.flatMap(({ times, bytes }) => [
      medianRatio(times, bare.times),
      bytes / bare.bytes,
    ]);
    const mark = ratios.every((ratio) => ratio <= MOST_FOR_RECORDING) ? '' : 'TOO DEAR';
    if (mark) process.exitCode = 1;
    rows.push([name, ...[median(bare.times), bare.bytes / 1e6, ...ratios].map(figure), mark]);
  }
  console.log('\nRecording 900 kB, against the same call without it');
  printTable([
    ['', 'ms', 'MB', 'logging: time', 'memory', 'commandLog: time', 'memory', ''],
    ...rows,
  ]);
}
