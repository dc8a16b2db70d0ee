import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { CommandError, Engine, commandLog } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { encode, validInputs } from 'safe-input/testing';
import { sample } from '../../support/property.ts';
import { anySpec, build } from '../../support/random-specs.ts';
import { FORM, rejection } from '../../support/requests.ts';
import { FORMS, everyField } from './stored-commands.ts';

// Users keep these. A new format gets a new file, and this one stays as it is.
const STORED = readFileSync(new URL('../commands-v1.jsonl', import.meta.url), 'utf8').trim();

const pay = s.endpoint({
  route: 'POST /accounts/:account',
  required: {
    account: s.integer().lookup((id, { accounts }) => accounts.get(id)),
    amount: s.decimal({ scale: 2 }).map((amount) => `€${amount}`),
    big: s.bigInteger(),
    at: s.dateTime({ zone: 'Europe/Berlin' }),
    day: s.date({ format: 'DD.MM.YYYY' }),
    pin: s.text().secret(),
    tags: s.list(s.text()),
    meta: s.embeddedJson(s.anyJson()),
    peer: s.ip().from('ip'),
  },
  optional: { currency: s.text().default('EUR'), note: s.text(), key: s.text().from('env:KEY') },
  execute: (input, { user }) => ({ ...s.unseal(input), user }),
});

function setUp(endpoints, accounts = new Map([[1, 'first']])) {
  const log = [];
  const advices = [commandLog((command) => log.push(JSON.stringify(command)))];
  const failures = [];
  const onError = (error) => failures.push(error);
  const engine = new Engine({
    endpoints,
    advices,
    onError,
    services: { accounts },
    env: { KEY: 'k' },
  });
  const caller = () => ({ user: { id: 7 }, ip: '192.0.2.1' });
  const post = (path, type, body) => {
    const init = { method: 'POST', headers: { 'content-type': type }, body };
    return handler(engine, { caller })(new Request(`http://example.test${path}`, init));
  };
  return { engine, log, failures, post };
}

describe('commands', () => {
  it('hold the validated values of a request, before any map or lookup', async () => {
    const { log, post } = setUp({ pay });
    const form = 'amount=4.5&big=9100000000000000123&at=2026-07-01T09:30&day=03.04.2026&pin=0042';
    await post('/accounts/1', FORM, `${form}&tags=a&meta={"k": [1]}`);
    expect(log).to.deep.equal([STORED]);
  });

  it('open whole in format version 1, and look up afresh', async () => {
    const { engine } = setUp({ pay }, new Map([[1, 'renamed']]));
    expect(await engine.replay(JSON.parse(STORED))).to.deep.equal({
      account: 'renamed',
      amount: '€4.50',
      big: 9100000000000000123n,
      day: '2026-04-03',
      at: new Date('2026-07-01T07:30Z'),
      pin: '0042',
      tags: ['a'],
      meta: { k: [1] },
      peer: '192.0.2.1',
      currency: 'EUR',
      note: null,
      key: 'k',
      user: { id: 7 },
    });
  });

  it('are validated again', async () => {
    const command = JSON.parse(STORED);
    const changed = { ...command, data: { ...command.data, amount: 'lots' } };
    expect((await rejection(setUp({ pay }).engine.replay(changed))).invalid).to.deep.equal([
      'amount',
    ]);
  });

  it('can be made for a queue without running anything', () => {
    const add = { required: { n: s.integer() }, execute: () => expect.fail('it ran') };
    const { engine } = setUp({ add });
    const command = { version: 1, endpoint: 'add', user: 'zoe', data: { n: 1 } };
    expect(engine.command('add', { n: 1 }, { user: 'zoe' })).to.deep.equal(command);
    expect(() => engine.command('add', {})).to.throw(s.InputError);
  });

  it('are refused when they are none, too new, or for no endpoint', async () => {
    const command = JSON.parse(STORED);
    const changes = [{ version: 2 }, { endpoint: 'gone' }, { data: null }];
    for (const given of [STORED, null, ...changes.map((change) => ({ ...command, ...change }))]) {
      expect(await rejection(setUp({ pay }).engine.replay(given))).to.be.instanceOf(CommandError);
    }
  });

  it('replay as they were stored, for every kind of field', async () => {
    const lines = readFileSync(
      new URL('../commands-v1-more-fields.jsonl', import.meta.url),
      'utf8',
    );
    const stored = lines
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const { engine, log } = setUp({ all: everyField(s) });
    const serve = handler(engine, { caller: () => ({ user: 'zoe', context: { tenant: 'acme' } }) });
    for (const [index, form] of FORMS.entries()) {
      const body = new URLSearchParams(form);
      const reply = await serve(new Request('http://localhost/', { method: 'POST', body }));
      expect(JSON.parse(log.at(-1))).to.deep.equal(stored[index]);
      expect(await engine.replay(stored[index])).to.deep.equal(await reply.json());
    }
  });

  it('say what they cannot hold, before the call executes', async () => {
    const upload = { optional: { doc: s.file() }, execute: () => expect.fail('it ran') };
    const { engine } = setUp({ upload });
    const withFile = await rejection(engine.run('upload', { doc: new File([], 'a') }));
    const withMap = await rejection(engine.as(new Map()).upload());
    expect(withFile.message).to.include('data.doc is a file');
    expect(withMap.message).to.include('user is not plain JSON');
  });

  it('keep the spelling that picked an alternative of anyOf()', async () => {
    const v = s.anyOf([s.dateTime().map(() => 'other'), s.dateTime({ zone: 'UTC' })]);
    const at = { required: { v }, execute: (input) => input.v };
    const { engine } = setUp({ at });
    const command = engine.command('at', { v: '2026-01-01' });
    expect(await engine.replay(command)).to.deep.equal(new Date('2026-01-01'));
  });

  it("keep a blank that won over one of the server's sources", async () => {
    const v = s.anyJson().check(Boolean, 'is blank').from('body', 'user');
    const { engine, log, post } = setUp({
      a: { route: 'POST /', optional: { v }, execute: (input) => input.v },
    });
    await post('/', FORM, 'v=');
    expect(await engine.replay(JSON.parse(log[0]))).to.equal(null);
  });

  it('say when a value would be read as another on a replay', async () => {
    const cases = [
      [s.anyOf([s.text(), s.decimal()]), 'application/json', '{"v":0.30000000000000004}'],
      [s.anyOf([s.integer(), s.number()]), FORM, 'v=1.0'],
      [s.anyOf([s.text().nullify()]).map(String), FORM, 'v='],
    ];
    for (const [v, type, body] of cases) {
      const { failures, post } = setUp({
        a: { route: 'POST /', optional: { v }, execute: () => 0 },
      });
      await post('/', type, body);
      expect(failures.join()).to.include('data.v would be read as another value');
    }
  });

  it('replay to the same input, over random specs sent as forms', async () => {
    let replays = 0;
    for (const recipe of sample(anySpec(), 100)) {
      const inputs = [];
      const execute = (input) => void inputs.push(s.unseal(input));
      const spec = { ...build(recipe), route: 'POST /', execute };
      const { engine, log, post } = setUp({ spec });
      for (const data of formData(spec)) {
        await post('/', FORM, encode(spec, data, 'form').body);
        await engine.replay(JSON.parse(log.at(-1)));
        expect(inputs.at(-1), fc.stringify([recipe, data])).to.deep.equal(inputs.at(-2));
        replays++;
      }
    }
    expect(replays).to.be.above(200);
  });
});

function formData(spec) {
  try {
    return sample(validInputs(spec, { formats: ['form'] }), 3);
  } catch (error) {
    if (error.message.startsWith('Cannot generate')) return [];
    throw error;
  }
}

describe('a replay', () => {
  it('tells its listeners', async () => {
    const heard = [];
    const engine = new Engine({
      endpoints: { it: { execute: (_, { notify }) => notify('done', 1) } },
    });
    await engine.replay(engine.command('it'), { listeners: { done: (one) => heard.push(one) } });
    expect(heard).to.deep.equal([1]);
  });
});
