import { createReadStream } from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { brotliCompressSync } from 'node:zlib';
import { expect } from 'chai';
import * as s from 'safe-input';
import { asIs, authorize, formFlow, json, logging } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { inMemory } from '../support/engines.ts';
import { MULTIPART, parts, refusal } from '../support/requests.ts';
import { ENGINE_SERVERS } from '../support/servers.ts';
import { fatalErrorsOf } from '../support/unhandled.ts';

const failure = new Error('It is down');
const fail = () => Promise.reject(failure);

/** The status of a POST with `n`, and what `onError` was told. The process must live. */
async function outcome(spec, n = '1', options = {}, serving = {}) {
  const it = { route: 'POST /', required: { n: s.integer() }, execute: () => 'done', ...spec };
  const { send, reported } = inMemory({ endpoints: { it }, ...options }, serving);
  let status;
  const fatal = await fatalErrorsOf(async () => {
    ({ status } = await send('POST /', { n }));
    await setTimeout(5);
  });
  expect(fatal).to.deep.equal([]);
  return [status, ...reported];
}

describe('an advice', () => {
  async function looksLate(_call, next) {
    const result = next();
    await setImmediate();
    return result;
  }
  const neverLooks = async (_call, next) => void next();

  it('may look at its result late', async () => {
    expect(await outcome({ advices: [looksLate] }, 'x')).to.deep.equal([422]);
    expect(await outcome({ advices: [looksLate], execute: fail })).to.deep.equal([500, failure]);
  });

  it('that never looks leaves a failure to onError, but not bad input', async () => {
    for (const execute of [fail, () => setImmediate().then(fail)]) {
      expect(await outcome({ advices: [neverLooks], execute })).to.deep.equal([204, failure]);
    }
    expect(await outcome({ advices: [neverLooks] }, 'x')).to.deep.equal([204]);
  });

  it('that never looks is no reason to report that the client has left', async () => {
    const execute = (_, { signal }) => setTimeout(1, 0, { signal });
    const it = { route: 'GET /', advices: [neverLooks], execute };
    const { engine, reported } = inMemory({ endpoints: { it } });
    await handler(engine)(new Request('http://localhost/', { signal: AbortSignal.abort() }));
    await setTimeout(5);
    expect(reported).to.deep.equal([]);
  });

  it('is given a promise with all its methods', async () => {
    const seen = [];
    const advice = (_call, next) => {
      const result = next();
      seen.push(result instanceof Promise);
      return result.finally(() => seen.push('finally')).catch(() => next().catch(String));
    };
    expect(await outcome({ advices: [advice], execute: fail })).to.deep.equal([200]);
    expect(seen).to.deep.equal([true, 'finally']);
  });

  it('that handles a failure keeps it from onError', async () => {
    async function recovers(_call, next) {
      const result = next();
      await setImmediate();
      try {
        return await result;
      } catch {
        return 'instead';
      }
    }
    expect(await outcome({ advices: [recovers], execute: fail })).to.deep.equal([200]);
  });
});

describe('a forgotten await is a SpecError', () => {
  const cases = {
    'inside a result': { execute: () => ({ all: [1, 2].map(fail) }) },
    'under "returns"': { execute: () => [1, 2].map(fail), returns: s.list(s.integer()) },
  };
  for (const [name, spec] of Object.entries(cases)) {
    it(name, async () => {
      const [status, error] = await outcome(spec);
      expect([status, error.name]).to.deep.equal([500, 'SpecError']);
    });
  }

  it('in what an error mapper gives', async () => {
    const errors = [() => ({ status: 409, message: fail() })];
    const [status, error] = await outcome({ execute: fail }, '1', { errors });
    expect([status, error.name]).to.deep.equal([500, 'SpecError']);
  });

  it('as the user, who is then not taken to be signed in', async () => {
    for (const find of [fail, async () => null]) {
      const caller = () => ({ user: find() });
      const [status, error] = await outcome({ advices: [authorize()] }, '1', {}, { caller });
      expect([status, error.name]).to.deep.equal([500, 'SpecError']);
    }
  });
});

describe('an AbortError', () => {
  it('is reported, unless it is the client that has left', async () => {
    const timedOut = Object.assign(new Error(), { name: 'AbortError' });
    const execute = (_, { signal }) => (signal.aborted ? 'left' : Promise.reject(timedOut));
    expect(await outcome({ execute })).to.deep.equal([500, timedOut]);
  });
});

describe('logging()', () => {
  it('does not wait for its writer', async () => {
    expect(await outcome({ advices: [logging(() => new Promise(() => 0))] })).to.deep.equal([200]);
  });

  it("tells onError of its writer's failure, also inside another advice", async () => {
    const advices = [(call, next) => logging(fail)({ ...call, name: 'other' }, next)];
    expect(await outcome({ advices })).to.deep.equal([200, failure]);
  });
});

describe('an async map', () => {
  it('may reject while another field is bad', async () => {
    const optional = { m: s.text().default('').map(fail) };
    expect(await outcome({ optional }, 'x')).to.deep.equal([422]);
  });

  it('gives its promise as the value', async () => {
    const promise = fail();
    const spec = { required: { a: s.text().map(() => promise) } };
    expect(s.ParsedInput.from({ a: '' }).validate(spec).a).to.equal(promise);
  });

  it('is not started, if it is a query that runs only when it is awaited', () => {
    class Query extends Promise {
      then() {
        expect.fail('It was run');
      }
    }
    for (const query of [{ then: Query.prototype.then }, new Query(() => 0)]) {
      const spec = { required: { a: s.text().map(() => query), b: s.text() } };
      const { missing } = refusal(() => s.ParsedInput.from({ a: '' }).validate(spec));
      expect(missing).to.deep.equal(['b']);
    }
  });
});

describe("a responder's callback", () => {
  it('leaves the responder synchronous, if it is so itself', () => {
    const respond = json({ status: () => 201, headers: () => ({ a: 'b' }), cookies: () => ({}) });
    expect(respond({ ok: true, result: 1 })).to.include({ status: 201, body: '1' });
  });

  const mistakes = {
    'no redirect': formFlow({ view: String, redirect: () => undefined }),
    'null as the redirect': formFlow({ view: String, redirect: () => null }),
    'false as the redirect': formFlow({ view: String, redirect: () => false }),
    'promises as headers': json({
      headers: () => ({ a: fail(), b: [fail()] }),
      cookies: () => setTimeout(1, {}),
    }),
    "a promise as a cookie's value": json({ cookies: () => ({ a: { value: fail() } }) }),
    'a promise as a field': json({ successFields: () => ({ a: fail() }) }),
    'promises as its own headers': () => ({
      status: 200,
      headers: { a: fail(), b: fail() },
      body: '',
    }),
    'a promise of its own headers': () => ({ status: 200, headers: fail(), body: '' }),
    'a promise as its own body': () => ({ status: 200, headers: {}, body: fail() }),
    'a Headers in place of a map': json({ headers: () => new Headers({ a: 'b' }) }),
  };
  for (const [name, respond] of Object.entries(mistakes)) {
    it(`is a SpecError if it gives ${name}`, async () => {
      const [status, error] = await outcome({ respond });
      expect([status, error.name]).to.deep.equal([500, 'SpecError']);
    });
  }

  it('may give a URL as the redirect', async () => {
    const respond = formFlow({ view: String, redirect: () => new URL('http://a/b') });
    expect((await respond({ ok: true, result: 1 })).headers.location).to.equal('http://a/b');
  });

  it('may take its time while the stream fails', async () => {
    const respond = asIs({ headers: () => setTimeout(20, {}) });
    const [status, error] = await outcome({ respond, execute: () => createReadStream('/no/file') });
    expect([status, error.code]).to.deep.equal([500, 'ENOENT']);
  });
});

describe('for a caller whom authorize() is sure to refuse', () => {
  const upload = Buffer.from(parts(['name="f"; filename="a"', 'x'.repeat(2000)]));
  const sendings = {
    read: { body: upload },
    inflated: { body: brotliCompressSync(upload), headers: { 'content-encoding': 'br' } },
  };
  for (const [name, start] of Object.entries(ENGINE_SERVERS)) {
    for (const [how, sending] of Object.entries(sendings)) {
      it(`no more than "bytes" is ${how} by ${name}`, async () => {
        const seen = [];
        const peek = async (call, next) => {
          seen.push(
            await Promise.resolve()
              .then(() => call.values().f.size)
              .catch(String),
          );
          return next();
        };
        const it = { route: 'POST /', required: { f: s.file() }, limits: { bytes: 1000 } };
        const endpoints = { it: { ...it, advices: [peek, authorize()], execute: () => 'done' } };
        const statuses = [];
        for (const user of [undefined, 'zoe']) {
          const app = await start(inMemory({ endpoints }).engine, { caller: () => ({ user }) });
          const reply = await app
            .send('POST /', { type: MULTIPART, ...sending })
            .finally(app.close);
          statuses.push(reply.status);
        }
        expect(statuses).to.deep.equal([401, 200]);
        expect([seen[0].includes('1000'), seen[1]]).to.deep.equal([true, 2000]);
      });
    }
  }
});
