import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';

export const workload = (name) => readFileSync(new URL(`workloads/${name}`, import.meta.url));

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Round by round, since a shared machine's own speed drifts. */
export const medianRatio = (ours, theirs) =>
  median(ours.map((value, round) => value / theirs[round]));

export const machine = () => `Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`;

export const figure = (value) =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 4 });

export function verdict(ratio, most) {
  return `${ratio.toFixed(2)}, target at most ${most}: ${ratio <= most ? 'met' : 'MISSED'}`;
}

export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows) {
    const cells = row.map((cell, column) =>
      cell[column === 0 ? 'padEnd' : 'padStart'](widths[column]),
    );
    console.log(`  ${cells.join('  ')}`);
  }
}

/** Microseconds a call. */
function time(run, calls) {
  const started = performance.now();
  for (let call = 0; call < calls; call++) globalThis.keptAlive = run();
  return ((performance.now() - started) * 1000) / calls;
}

/** Gives each runner's microseconds a call, and the first one's time as a ratio of it. */
export function race(runners, { rounds = 41, roundMs = 15, warmUpMs = 400 } = {}) {
  const lanes = Object.entries(runners).map(([who, run]) => {
    let microseconds;
    for (const end = performance.now() + warmUpMs; performance.now() < end;) {
      microseconds = time(run, 50);
    }
    return { who, run, calls: Math.ceil((roundMs * 1000) / microseconds), times: [] };
  });
  for (let round = 0; round < rounds; round++) {
    for (const { run, calls, times } of round % 2 ? lanes : lanes.toReversed()) {
      times.push(time(run, calls));
    }
  }
  return resultsOf(lanes);
}

/** The same for runners that give promises. */
export async function raceAsync(runners, { rounds }) {
  const CALLS = 1000;
  const lanes = Object.entries(runners).map(([who, run]) => ({ who, run, times: [] }));
  // The rounds below zero warm up.
  for (let round = -rounds; round < rounds; round++) {
    for (const { run, times } of round % 2 ? lanes : lanes.toReversed()) {
      const started = performance.now();
      for (let call = 0; call < CALLS; call++) await run();
      if (round >= 0) times.push(((performance.now() - started) * 1000) / CALLS);
    }
  }
  return resultsOf(lanes);
}

function resultsOf(lanes) {
  const resultOf = (times) => ({ time: median(times), ratio: medianRatio(lanes[0].times, times) });
  return Object.fromEntries(lanes.map(({ who, times }) => [who, resultOf(times)]));
}
