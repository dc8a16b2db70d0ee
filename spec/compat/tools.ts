import { join } from 'node:path';
import { expect } from 'chai';
import { run } from '../support/programs.ts';

export const HERE = import.meta.dirname;
export const inHere = (...path) => join(HERE, ...path);

const NO_TELEMETRY = { DO_NOT_TRACK: '1', DENO_NO_UPDATE_CHECK: '1', NO_COLOR: '1' };
export const env = { ...process.env, ...NO_TELEMETRY };

/** Runs Node in this folder, and gives all that it printed. */
export async function node(...words) {
  const { status, out, err } = await run(process.execPath, words, { cwd: HERE, env });
  expect(status, out + err).to.equal(0);
  return out + err;
}

export const tool = (name, ...words) => node(inHere('node_modules/.bin', name), ...words);
