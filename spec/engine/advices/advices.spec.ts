import { inspect } from 'node:util';
import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine, authorize, commandLog, logging, transaction } from 'safe-input/engine';
import { rejection } from '../../support/requests.ts';

describe('advices', () => {
  let events;
  beforeEach(() => (events = []));

  const work = s.endpoint({
    required: { id: s.integer().lookup((id, { tx }) => events.push(`lookup ${tx}`) && id) },
    execute({ id }, { services }) {
      events.push(`execute ${services.tx}`);
      if (id === 13) throw new RangeError('unlucky');
      return id;
    },
  });
  const engineWith = (advices, own) =>
    new Engine({
      endpoints: { work: { ...work, advices: own } },
      advices,
      services: { tx: 'none' },
    });

  it("run the engine's first, then the endpoint's, each inside the last", async () => {
    const named = (name) => async (_call, next) => {
      events.push(name);
      return `${name}(${await next()})`;
    };
    const engine = engineWith([named('a'), named('b')], [named('c')]);
    expect(await engine.run('work', { id: 1 })).to.equal('a(b(c(1)))');
    expect(events).to.deep.equal(['a', 'b', 'c', 'lookup none', 'execute none']);
  });

  it("run the user's maps once, however many of them look at the values", async () => {
    const counted = { required: { a: s.text().map(() => events.push('map')) }, execute: () => 0 };
    const advices = [logging(() => undefined), commandLog(() => undefined)];
    await new Engine({ endpoints: { counted }, advices }).run('counted', { a: '' });
    expect(events).to.deep.equal(['map']);
  });

  it('are given a call that shows no input when it is logged', async () => {
    const look = (call, next) => events.push(inspect(call, { depth: null })) && next();
    const pay = { required: { pin: s.text().secret() }, execute: () => 0 };
    await new Engine({ endpoints: { pay }, advices: [look] }).run('pay', { pin: 'hunter2' });
    expect(events[0]).to.include('pay').and.not.include('hunter2');
  });

  describe('logging()', () => {
    it('masks secrets at any depth', async () => {
      const card = s.object({ required: { number: s.text().secret(), name: s.text() } });
      const required = {
        pin: s.integer().secret(),
        cards: s.list(card),
        json: s.embeddedJson(card),
      };
      const advices = [logging((entry) => events.push(entry))];
      const engine = new Engine({ endpoints: { pay: { required, execute: () => 0 } }, advices });
      const [sent, masked] = ['4111', '[secret]'].map((number) => ({ number, name: 'Zoë' }));
      await engine.run('pay', { pin: 1, cards: [sent], json: JSON.stringify(sent) });
      expect(events[0]).to.deep.include({
        endpoint: 'pay',
        ok: true,
        input: { pin: '[secret]', cards: [masked], json: masked },
      });
    });

    it('masks a value that may have been meant for an alternative with a secret', async () => {
      const v = s.anyOf([
        s.object({ required: { pin: s.text().secret(), n: s.integer() } }),
        s.anyJson(),
      ]);
      const advices = [logging(({ input }) => events.push(input))];
      const engine = new Engine({
        endpoints: { pay: { required: { v }, execute: () => 0 } },
        advices,
      });
      await engine.run('pay', { v: { pin: '1234' } });
      expect(events).to.deep.equal([{ v: '[secret]' }]);
    });

    it('logs failures, without refused input or a message that may hold it', async () => {
      const entries = [];
      const engine = engineWith([
        logging(({ ok, input, error }) => entries.push([ok, input, error])),
      ]);
      for (const id of ['x', 13]) await rejection(engine.run('work', { id }));
      expect(entries).to.deep.equal([
        [false, undefined, 'InputError: id must be a whole number'],
        [false, { id: 13 }, 'RangeError'],
      ]);
    });

    it('says so, in place of an input whose defaults make it too long to print', async () => {
      const row = s.object({ optional: { a: s.text().default('x'.repeat(100_000)) } });
      const note = { required: { rows: s.list(row) }, execute: () => 0 };
      const engine = new Engine({ endpoints: { note }, advices: [logging()] });
      const { log } = console;
      console.log = (line) => events.push(JSON.parse(line));
      await engine.run('note', { rows: Array(200).fill({}) }).finally(() => (console.log = log));
      expect(events[0]).to.include({ endpoint: 'note', input: '[too long to print]' });
    });

    it('prints one line a call by default', async () => {
      const note = { required: { text: s.text() }, execute: () => 0 };
      const engine = new Engine({ endpoints: { note }, advices: [logging()] });
      const { log } = console;
      console.log = (line) => events.push(line);
      await engine.run('note', { text: 'a\n\u2028\u009b' }).finally(() => (console.log = log));
      expect(events[0]).to.match(/^[ -~]+$/);
      expect(JSON.parse(events[0]).input.text).to.equal('a\n\u2028\u009b');
    });
  });

  describe('authorize()', () => {
    it('decides before validation and lookups', async () => {
      const engine = engineWith([logging(() => undefined), authorize(async (user) => user.admin)]);
      for (const id of [1, 'x']) {
        expect((await rejection(engine.run('work', { id }))).status).to.equal(401);
        expect((await rejection(engine.as({ admin: false }).work({ id }))).status).to.equal(403);
      }
      expect(events).to.deep.equal([]);
      expect(await engine.as({ admin: true }).work({ id: 1 })).to.equal(1);
    });
  });

  describe('transaction()', () => {
    const inTransaction = transaction('tx', async (run) => {
      events.push('begin');
      await run('handle').then(
        () => events.push('commit'),
        () => events.push('rollback'),
      );
    });

    it('gives its handle to lookups and execute', async () => {
      expect(await engineWith([inTransaction]).run('work', { id: 1 })).to.equal(1);
      expect(events).to.deep.equal(['begin', 'lookup handle', 'execute handle', 'commit']);
    });

    it('passes a failure on, even if the function swallows it', async () => {
      const error = await rejection(engineWith([inTransaction]).run('work', { id: 13 }));
      expect([error.message, events.at(-1)]).to.deep.equal(['unlucky', 'rollback']);
    });
  });

  describe('commandLog()', () => {
    it('writes inside the transaction, which fails with it', async () => {
      const append = () => new Promise(setImmediate).then(() => Promise.reject(new RangeError()));
      const begin = (run) => run('handle').catch(() => events.push('rollback'));
      const engine = engineWith([transaction('tx', begin), commandLog(append)]);
      expect(await rejection(engine.run('work', { id: 1 }))).to.be.instanceOf(RangeError);
      expect(events.at(-1)).to.equal('rollback');
    });

    it('keeps the calls that succeeded', async () => {
      const log = [];
      const engine = engineWith([commandLog(({ data }) => log.push(data))]);
      await Promise.allSettled([1, 'x', 13].map((id) => engine.run('work', { id })));
      expect(log).to.deep.equal([{ id: 1 }]);
    });
  });
});
