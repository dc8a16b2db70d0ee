import { createReadStream } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import * as s from 'safe-input';
import { events, json } from 'safe-input/engine';
import { inMemory } from '../../support/engines.ts';
import { rejection } from '../../support/requests.ts';
import { notes } from './notes.ts';

const serving = (execute, more) =>
  inMemory({ endpoints: { it: { route: 'GET /', execute, ...more } } });

describe('events()', () => {
  it('writes each item as one line of JSON, through `returns`', async () => {
    const { body } = await inMemory({ endpoints: { notes } }).send('GET /notes');
    expect(body).to.equal('event: note\nid: 1\ndata: {"text":"a\\n\\ndata: b"}\n\n');
  });

  it('sends comments while there is nothing to say', async () => {
    async function* execute() {
      yield await setTimeout(40, 1n);
    }
    const { body } = await serving(execute, { respond: events({ heartbeat: 2 }) }).send('GET /');
    expect(body).to.match(/^(?::\n\n)+data: "1"\n\n$/);
  });

  it('refuses an id that would start another line, and an item that does not fit', async () => {
    let hasEnded = false;
    async function* execute() {
      try {
        yield* ['a', 'b\ndata: c'];
      } finally {
        hasEnded = true;
      }
    }
    for (const more of [
      { respond: events({ id: (text) => text }) },
      { respond: events(), returns: s.line() },
    ]) {
      const { send, reported } = serving(execute, more);
      await rejection(send('GET /'));
      expect([reported.length, reported[0].name, hasEnded]).to.deep.equal([1, 'SpecError', true]);
    }
  });
});

describe('under json(), a SpecError names asIs for', () => {
  const results = {
    'a File': () => new File(['a'], 'a'),
    'a Node stream': () => createReadStream(import.meta.filename),
    'a web stream': () => new ReadableStream(),
    'an async generator': () => (async function* none() {})(),
    'a generator': () => (function* none() {})(),
    'a stream inside the result': () => ({
      rows: [createReadStream(import.meta.filename).destroy()],
    }),
    'a File inside the result': () => ({ file: new File(['a'], 'a') }),
  };
  for (const [what, execute] of Object.entries(results)) {
    it(what, async () => {
      const { send, reported } = serving(execute, { respond: json() });
      expect((await send('GET /')).status).to.equal(500);
      expect(reported.join()).to.include('SpecError').and.include('asIs');
    });
  }

  it('a stream beside `returns`, which is then closed', async () => {
    const stream = createReadStream(import.meta.filename);
    const { send, reported } = serving(() => stream, { returns: s.object({}) });
    await send('GET /');
    expect([reported.join().includes('asIs'), stream.destroyed]).to.deep.equal([true, true]);
  });
});
