import { getEventListeners, once } from 'node:events';
import { Agent, get } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import express from 'express';
import fc from 'fast-check';
import * as s from 'safe-input';
import { events, mapError } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { de } from 'safe-input/locales';
import { openApi } from 'safe-input/openapi';
import { inMemory } from '../../support/engines.ts';
import { inEveryAdapter, inEveryEngineAdapter } from '../../support/every-adapter.ts';
import { HTTP2_SERVERS } from '../../support/http2.ts';
import { forAllAsync } from '../../support/property.ts';
import { rejection, times } from '../../support/requests.ts';
import { listen } from '../../support/servers.ts';

class Gone extends Error {}

/** Yields each step, throws it if it is an error, or waits if it is a function. */
const yielding = (...steps) =>
  async function* execute(_input, context) {
    for (const step of steps) {
      if (step instanceof Error) throw step;
      if (typeof step === 'function') await step(context);
      else yield step;
    }
  };
const untilAborted = ({ signal }) => once(signal, 'abort');
const inEngine = (execute, options, more, ofEngine) =>
  inMemory({
    endpoints: { it: { route: 'GET /', execute, respond: events(options), ...more } },
    ...ofEngine,
  });
const failed = (body) => `event: failed\ndata: ${JSON.stringify(body)}\n\n`;
const INTERNAL = { type: 'about:blank', title: 'Internal Server Error', status: 500 };

inEveryAdapter('an event stream', (serve) => {
  const answer = async (execute, options, more) =>
    (await serve({ execute, respond: events(options), ...more })).send('GET /');

  it('sends its retry first, and the text of each item', async () => {
    const data = (item) => (typeof item === 'string' ? item : undefined);
    const execute = yielding('<p>\n a\r\n\rid: 1', { n: 1 }, '[DONE]');
    expect((await answer(execute, { data, retry: 500 })).body).to.equal(
      'retry: 500\n\ndata: <p>\ndata:  a\ndata: \ndata: id: 1\n\ndata: {"n":1}\n\ndata: [DONE]\n\n',
    );
  });

  it('keeps no-transform in a cache-control of its own', async () => {
    for (const [given, sent] of [
      ['no-store', 'no-store, no-transform'],
      [['private', 'no-store'], 'private, no-store, no-transform'],
      ['No-Transform, private', 'No-Transform, private'],
    ]) {
      const { headers } = await answer(yielding(1), { headers: { 'Cache-Control': given } });
      expect(headers['cache-control']).to.equal(sent);
    }
  });

  it('is a 204 for no result, also with "returns"', async () => {
    expect((await answer(() => undefined, {}, { returns: s.integer() })).status).to.equal(204);
  });

  it('ends with the problem of a later failure', async () => {
    const { error: log } = console;
    console.error = () => undefined;
    try {
      const { body } = await answer(yielding(1, new Error('secret')), { errorEvent: 'failed' });
      expect(body).to.equal(`data: 1\n\n${failed(INTERNAL)}`);
    } finally {
      console.error = log;
    }
  });

  it('ends at its signal, so that the server can close', async () => {
    const shutdown = new AbortController();
    let hasStopped;
    const stopped = new Promise((resolve) => (hasStopped = resolve));
    const respond = events({ signal: shutdown.signal });
    const { server, url } = await serve({
      execute: yielding(1, untilAborted, hasStopped),
      respond,
    });
    server.keepAliveTimeout = 600_000;
    const [reply] = await once(get(url, { agent: new Agent({ keepAlive: true }) }), 'response');
    const closed = new Promise((resolve) => server.close(resolve));
    shutdown.abort();
    expect((await reply.toArray()).join('')).to.equal('data: 1\n\n');
    await Promise.all([closed, stopped]);
  });
});

inEveryEngineAdapter('an error event', (serve) => {
  const errors = [mapError(Gone, 410, 'It is gone')];
  const respond = events({ errorEvent: 'failed', retry: 9 });
  const GONE = { type: 'about:blank', title: 'Gone', status: 410, detail: 'It is gone' };

  it('is not sent for a failure that can still have its status', async () => {
    const { send } = await serve({ execute: yielding(new Gone()), respond }, { errors });
    expect(await send('GET /')).to.deep.include({ status: 410, body: GONE });
  });

  it('is sent once the headers have gone, also before any other event', async () => {
    const execute = yielding(() => setTimeout(250), new Gone());
    const { send, reported } = await serve({ execute, respond }, { errors });
    expect([(await send('GET /')).body, reported]).to.deep.equal([
      `retry: 9\n\n${failed(GONE)}`,
      [],
    ]);
  });
});

describe('an event stream', () => {
  const errorEvent = 'failed';

  it('gives a client any text as the data of one event', async () => {
    const text = fc.string({ unit: fc.constantFrom('\n', '\r', ' ', ':', 'data', 'id', 'ë') });
    await forAllAsync([text], async (item) => {
      const { body } = await inEngine(yielding(item), { data: String }).send('GET /');
      const lines = body.slice(0, -2).split(/\r\n?|\n/);
      expect(lines.filter((line) => !line.startsWith('data: '))).to.deep.equal([]);
      const received = lines.map((line) => line.slice('data: '.length)).join('\n');
      expect(received).to.equal(item.replace(/\r\n?/g, '\n'));
    });
  });

  it('gives "data" only what "returns" lets through', async () => {
    const returns = s.object({ required: { a: s.integer() } });
    const data = (item) => Object.keys(item).join();
    const { send } = inEngine(yielding({ a: 1, secret: 2 }), { data }, { returns });
    expect((await send('GET /')).body).to.equal('data: a\n\n');
  });

  it('reports a bad item once, stops its source, and sends nothing after the error event', async () => {
    let isStopped = false;
    async function* execute() {
      try {
        yield* [1, 'x', 3];
      } finally {
        isStopped = true;
      }
    }
    const { send, reported } = inEngine(execute, { errorEvent }, { returns: s.integer() });
    expect((await send('GET /')).body).to.equal(`data: 1\n\n${failed(INTERNAL)}`);
    expect([reported.length, isStopped]).to.deep.equal([1, true]);
  });

  it("has the app's error body and language in its error event", async () => {
    const ofEngine = { languages: { de }, errorBody: ({ detail }) => ({ said: detail }) };
    const { send } = inEngine(yielding(1, new Error()), { errorEvent }, {}, ofEngine);
    const { body } = await send('GET /', undefined, { 'accept-language': 'de' });
    expect(body).to.match(/event: failed\ndata: \{"said":".*Bitte.*"\}\n\n$/);
  });

  it('still breaks off without an error event', async () => {
    const { send, reported } = inEngine(yielding(1, new Gone()), { retry: 1 });
    await rejection(send('GET /'));
    expect(reported).to.have.length(1);
  });

  it('sends its retry while it waits for its first event', async () => {
    const { serve } = inEngine(yielding(untilAborted), { retry: 0 });
    const reader = (await serve(new Request('http://localhost/'))).body.getReader();
    let text = '';
    while (text === '') text = Buffer.from((await reader.read()).value).toString();
    expect(text).to.equal('retry: 0\n\n');
    await reader.cancel();
  });

  it('is empty after the shutdown, so that a browser tries again', async () => {
    const options = { signal: AbortSignal.abort(), retry: 5 };
    const { send } = inEngine(yielding(1), options);
    expect(await send('GET /')).to.include({ status: 200, body: 'retry: 5\n\n' });
  });

  it('ends with all the others, quietly, though its source fails at the same signal', async () => {
    const shutdown = new AbortController();
    const { signal } = shutdown;
    const aborted = new Promise((_, reject) => signal.addEventListener('abort', reject));
    const { serve, reported } = inEngine(
      yielding(1, () => aborted),
      { signal, errorEvent },
    );
    const replies = await Promise.all(times(30, () => serve(new Request('http://localhost/'))));
    const texts = Promise.all(replies.map((reply) => reply.text()));
    expect(getEventListeners(signal, 'abort')).to.have.length(2);
    await setTimeout(5);
    shutdown.abort();
    expect([[...new Set(await texts)], reported]).to.deep.equal([['data: 1\n\n'], []]);
  });

  it('is forgotten by its signal once it has ended', async () => {
    const shutdown = new AbortController();
    let cancellations = 0;
    const iterator = { next: async () => ({ done: true }), return: () => cancellations++ };
    const execute = () => ({ [Symbol.asyncIterator]: () => iterator });
    await inEngine(execute, { signal: shutdown.signal }).send('GET /');
    const before = await setTimeout(5).then(() => cancellations);
    shutdown.abort();
    expect(await setTimeout(5).then(() => cancellations)).to.equal(before);
  });

  it('tells of a later InputError itself, since it is too late for passErrors', async () => {
    const refusal = s.ParsedInput.from({}).tryValidate({ required: { a: s.text() } }).left;
    const it = { execute: yielding(1, refusal), respond: events({ errorEvent }) };
    const app = await listen(express().get('/', handle(it, { passErrors: true })));
    expect((await app.send('GET /').finally(app.close)).body).to.include('"status":422');
  });

  it('publishes the schema of its items only if they are sent as JSON', () => {
    const responsesOf = (options) => {
      const { engine } = inEngine(yielding(), options, { returns: s.integer() });
      return openApi(engine, { title: '', version: '' }).paths['/'].get.responses;
    };
    expect(responsesOf({})).to.include.keys('200', '204');
    expect(responsesOf({ data: String })[200].content).to.deep.equal({
      'text/event-stream': { schema: { type: 'string' } },
    });
  });

  it('refuses options that would corrupt it', () => {
    for (const options of [
      { retry: 1.5 },
      { retry: -1 },
      { errorEvent: 'a\nb' },
      { errorEvent: '' },
      { data: 'text' },
      { signal: new AbortController() },
      { signal: null },
    ]) {
      expect(() => events(options), JSON.stringify(options)).to.throw(s.SpecError);
    }
  });
});

for (const [name, start] of Object.entries(HTTP2_SERVERS)) {
  describe(`an event stream with a signal in ${name}`, () => {
    it('has no Connection header, of which Node would warn', async () => {
      const warnings = [];
      const onWarning = ({ message }) => warnings.push(message);
      process.on('warning', onWarning);
      const respond = events({ signal: new AbortController().signal });
      const app = await start({ it: { route: 'GET /', execute: yielding(1), respond } });
      const { body } = await app.send('GET /').finally(app.close);
      process.off('warning', onWarning);
      expect([body, warnings]).to.deep.equal(['data: 1\n\n', []]);
    });
  });
}
