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
