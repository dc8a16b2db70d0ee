import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import fc from 'fast-check';
import { asIs } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { inMemory } from '../support/engines.ts';
import { forAllAsync } from '../support/property.ts';
import { rejection, times } from '../support/requests.ts';

/** Enough chunks of one character for the joining to start. */
const BURST = '.'.repeat(100);

async function open(execute) {
  const { engine, reported } = inMemory({
    endpoints: { it: { route: 'GET /', execute, respond: asIs() } },
  });
  const { body } = await handler(engine)(new Request('http://localhost/'));
  const reader = body.getReader();
  const read = async () => {
    const { value } = await reader.read();
    return value && Buffer.from(value).toString();
  };
  async function readUpTo(end) {
    let text = '';
    while (!text.endsWith(end)) text += (await read()) ?? expect.fail(`It ended after "${text}"`);
    return text;
  }
  return { read, readUpTo, reported, cancel: () => reader.cancel() };
}

async function chunksOf(execute) {
  const { read } = await open(execute);
  const chunks = [];
  for (let chunk = await read(); chunk !== undefined; chunk = await read()) chunks.push(chunk);
  return chunks;
}

describe("the chunks of a reply's stream", () => {
  it('are joined when they are small and ready, up to a size', async () => {
    const lines = times(20_000, (index) => `line ${index}\n`);
    const chunks = await chunksOf(async function* execute() {
      yield* lines;
    });
    expect(chunks.join('')).to.equal(lines.join(''));
    expect(chunks.length).to.be.below(2000);
    expect(Math.max(...chunks.map(({ length }) => length))).to.be.below(32 * 1024);
  });

  it('keep their content and order, whatever their kinds and pauses', () => {
    const chunk = fc.record({
      text: fc.oneof(fc.string(), fc.constant('x'.repeat(20_000))),
      isBytes: fc.boolean(),
      waits: fc.boolean(),
    });
    return forAllAsync([fc.array(chunk)], async (given) => {
      const chunks = await chunksOf(async function* execute() {
        yield* BURST;
        for (const { text, isBytes, waits } of given) {
          if (waits) await new Promise(setImmediate);
          yield isBytes ? Buffer.from(text) : text;
        }
      });
      expect(chunks.join('')).to.equal(BURST + given.map(({ text }) => text).join(''));
    });
  });

  it('may come from one buffer that is filled again', async () => {
    const buffer = Buffer.alloc(1);
    const chunks = await chunksOf(async function* execute() {
      yield* BURST;
      for (const letter of 'abc') yield buffer.fill(letter);
    });
    expect(chunks.join('')).to.equal(`${BURST}abc`);
  });

  it('do not wait for one that is not ready', async () => {
    const { readUpTo, cancel } = await open(async function* execute() {
      yield* `${BURST}a`;
      await new Promise(() => 0);
    });
    expect(await readUpTo('a')).to.equal(`${BURST}a`);
    await cancel();
  });

  for (const [when, start] of Object.entries({ 'at the start': '', 'after a pause': BURST })) {
    it(`are sent before the work that follows them, ${when}`, async () => {
      let hasWorked = false;
      const { readUpTo, cancel } = await open(async function* execute() {
        yield* start;
        if (start) await setTimeout(20);
        yield* 'abc';
        hasWorked = true;
      });
      await readUpTo('c');
      expect(hasWorked).to.equal(false);
      await cancel();
    });
  }

  it('are sent before a failure that follows them', async () => {
    const { read, readUpTo, reported } = await open(async function* execute() {
      yield* `${BURST}a`;
      throw new RangeError();
    });
    expect(await readUpTo('a')).to.equal(`${BURST}a`);
    await rejection(read());
    expect(reported).to.have.length(1);
  });

  for (const [kind, chunk] of Object.entries({
    small: 'a',
    large: 'a'.repeat(20_000),
    empty: '',
  })) {
    it(`let other work run, if ${kind} ones are always ready`, async () => {
      let [hasRun, count] = [false, 0];
      await chunksOf(async function* execute() {
        setImmediate(() => (hasRun = true));
        while (!hasRun && ++count < 20_000_000 / (chunk.length + 10)) yield chunk;
      });
      expect(hasRun).to.equal(true);
    });
  }
});
