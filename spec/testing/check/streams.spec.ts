import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine, asIs, mapError } from 'safe-input/engine';
import { checkEndpoint, checkEngine } from 'safe-input/testing';
import { rejection } from '../../support/requests.ts';

class Expected extends Error {}

const RUNS = { runs: 20, seed: 1 };
const errors = [mapError(Expected, 404, 'It is gone')];
const throughEngine = (it) => checkEngine(new Engine({ endpoints: { it }, errors }), RUNS);

const CHECKS = {
  checkEndpoint: (execute) => checkEndpoint({ execute }, { ...RUNS, expectedErrors: [Expected] }),
  'checkEngine by name': (execute) => throughEngine({ execute }),
  'checkEngine over HTTP': (execute) => throughEngine({ execute, route: 'GET /', respond: asIs() }),
};

for (const [name, check] of Object.entries(CHECKS)) {
  describe(name, () => {
    it('fails for a stream that breaks', async () => {
      async function* breaks() {
        yield 'a';
        throw new RangeError('It broke');
      }
      expect((await rejection(check(breaks))).message).to.include('It broke');
      const missing = () => createReadStream('/no/such/file');
      expect((await rejection(check(missing))).message).to.include('ENOENT');
    });

    it('passes a stream that refuses on purpose', () =>
      check(() => new ReadableStream({ pull: () => Promise.reject(new Expected()) })));

    it('ends a stream that has nothing more to say', async () => {
      let open = 0;
      await check(async function* execute(_, { signal }) {
        open++;
        yield 'a';
        await once(signal, 'abort');
        open--;
      });
      await new Promise(setImmediate);
      expect(open).to.equal(0);
    });
  });
}

describe('checkEngine()', () => {
  it('gives its "context" to the fields that come from it', async () => {
    const seen = new Set();
    const it = {
      required: { tenant: s.text().from('context') },
      execute: ({ tenant }) => seen.add(tenant).size,
    };
    const endpoints = { byName: it, routed: { ...it, route: 'GET /' } };
    await checkEngine(new Engine({ endpoints }), { ...RUNS, context: { tenant: 'acme' } });
    expect([...seen]).to.deep.equal(['acme']);
  });
});

describe('checkEndpoint()', () => {
  it('never takes a result that does not fit for an expected error', async () => {
    async function* items() {
      yield 'text';
    }
    for (const execute of [() => 'text', items]) {
      const checking = checkEndpoint(
        { returns: s.integer(), execute },
        { ...RUNS, expectedErrors: [Error] },
      );
      expect((await rejection(checking)).message).to.include('does not fit');
    }
  });
});
