import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine, authorize, commandLog, formFlow, logging } from 'safe-input/engine';
import { inMemory } from '../support/engines.ts';
import { FORM, faults, parse, read, rejection, times } from '../support/requests.ts';

describe('what no single feature shows', () => {
  it('an edit form shows no secret that is inside embedded JSON', async () => {
    const settings = s.embeddedJson(s.object({ required: { key: s.text().secret() } }));
    const respond = formFlow({
      initial: () => ({ name: 'a', settings: { key: 'hidden' } }),
      view: ({ values }) => JSON.stringify(values),
      redirect: '/',
    });
    const edit = {
      route: 'POST /',
      required: { name: s.text(), settings },
      execute: () => 0,
      respond,
    };
    expect((await inMemory({ endpoints: { edit } }).send('GET /')).body).to.equal('{"name":"a"}');
  });

  it('every lookup has ended before the exception of one is thrown', async () => {
    let isDone = false;
    const required = {
      a: s.text().lookup(() => Promise.reject(new Error('down'))),
      b: s.text().lookup(async () => (isDone = await setTimeout(5, true))),
    };
    const error = await rejection(parse(FORM, 'a=&b=').validateAsync({ required }));
    expect([error.message, isDone]).to.deep.equal(['down', true]);
  });

  it("a replay has its command's own values, also after a call by name", async () => {
    const where = { required: { ip: s.ip().from('ip') }, execute: ({ ip }) => ip };
    const engine = new Engine({ endpoints: { where } });
    expect(await engine.run('where', {}, { ip: '1.1.1.1' })).to.equal('1.1.1.1');
    expect(await engine.replay(engine.command('where', {}, { ip: '2.2.2.2' }))).to.equal('2.2.2.2');
  });

  it('a retry gets fresh values, also after an advice has recorded them', async () => {
    const required = { seen: s.text().map(() => new Set()) };
    const count = { required, execute: ({ seen }) => seen.add({}).size };
    const twice = async (_call, next) => [await next(), await next()];
    const engine = new Engine({ endpoints: { count }, advices: [logging(() => undefined), twice] });
    expect(await engine.run('count', { seen: '' })).to.deep.equal([1, 1]);
  });

  it('embedded JSON side by side does not count as nested', () => {
    const body = times(40, () => 'v=1').join('&');
    expect(
      read(FORM, body, { required: { v: s.list(s.embeddedJson(s.integer())) } }).v,
    ).to.have.length(40);
  });

  it("an InputError from the app's own parsing is not passed off as the request's", () => {
    const v = s
      .text()
      .map((text) => new s.RawInput(text, { contentType: 'application/json' }).parse());
    expect(() => parse(FORM, 'v={').tryValidate({ required: { v } })).to.throw(
      s.InputError,
      'Malformed',
    );
    expect(() => v['~standard'].validate('{')).to.throw(s.InputError, 'Malformed');
  });

  it('a field gets one issue from the rules, however many it breaks', () => {
    const rules = ['first', 'second'].map((code) => ({
      fields: ['a'],
      test: () => false,
      message: '',
      code,
    }));
    expect(faults(FORM, 'a=', { required: { a: s.text() }, rules })).to.deep.equal(['a first']);
  });

  it("an issue about the server's own value does not tell the client its name", () => {
    const spec = { required: { key: s.text().from('env:STRIPE_KEY') } };
    expect(faults(FORM, '', spec)).to.deep.equal(['key required']);
  });

  it('nothing is read that a map of headers, a context or the listeners only inherit', async () => {
    const optional = { role: s.text().from('header'), toString: s.text().from('context') };
    const sources = { header: Object.create({ role: 'admin' }), context: {} };
    expect(s.unseal(parse(FORM, '').with(sources).validate({ optional }))).to.deep.equal({
      role: null,
      toString: null,
    });
    const tell = { execute: (_, { notify }) => notify('__defineGetter__') };
    const { engine, reported } = inMemory({ endpoints: { tell } });
    await engine.run('tell', {}, { listeners: {} });
    expect(reported).to.deep.equal([]);
  });

  it('work stops at the limit of issues, and at the end of a list that is too long', () => {
    let calls = 0;
    const data = Object.fromEntries(times(500, (index) => [`k${index}`, '']));
    // Each undeclared key is tried against this pattern.
    const ignore = [/^$/];
    const { test } = RegExp.prototype;
    RegExp.prototype.test = function counted(text) {
      if (this.source === '^$') calls++;
      return test.call(this, text);
    };
    try {
      s.ParsedInput.from(data).tryValidate({ required: {}, ignore, limits: { issues: 2 } });
    } finally {
      RegExp.prototype.test = test;
    }
    expect(calls).to.be.within(1, 10);
    calls = 0;
    const v = s.list(
      s.text().check(() => ++calls, ''),
      { max: 2 },
    );
    expect(faults(FORM, times(50, () => 'v=a').join('&'), { required: { v } })).to.deep.equal([
      'v too_many',
    ]);
    expect(calls).to.equal(3);
  });

  it('a blank that won over the context, and gave a default, is not written as a command', async () => {
    const optional = { n: s.integer().map(String).default('7').from('body', 'context') };
    const a = { route: 'POST /', optional, advices: [commandLog(() => 0)], execute: () => 0 };
    const { send, reported } = inMemory(
      { endpoints: { a } },
      { caller: () => ({ context: { n: 1 } }) },
    );
    await send('POST /', 'n=');
    expect(reported.join()).to.include('would be read as another value');
  });

  it("a line break in a check's own message cannot start a line of a log", () => {
    const v = s.text().map((text) => {
      throw new s.InvalidValue(text);
    });
    expect(parse(FORM, 'v=a%0Ab').tryValidate({ required: { v } }).left.message).to.equal(
      'v a\\u000ab',
    );
  });

  it('authorize() takes only true for a yes', async () => {
    const a = { advices: [authorize(() => 'no')], execute: () => 0 };
    expect((await rejection(new Engine({ endpoints: { a } }).as('zoe').a())).status).to.equal(403);
  });

  it('a form that is shown again holds no header or cookie', async () => {
    const required = { key: s.text().from('header'), sid: s.text().from('cookie'), n: s.integer() };
    const respond = formFlow({ view: ({ values }) => JSON.stringify(values), redirect: '/' });
    const { send } = inMemory({
      endpoints: { a: { route: 'POST /', required, respond, execute: () => 0 } },
    });
    expect((await send('POST /', 'n=x', { key: 'k', cookie: 'sid=s' })).body).to.equal('{"n":"x"}');
  });

  it('a sealed object stays sealed, and masked, as a default after a map', () => {
    const account = parse(FORM, 'pin=1').validate({ required: { pin: s.text().secret() } });
    const optional = {
      v: s
        .text()
        .map(() => account)
        .default(account),
    };
    expect(s.redact(parse(FORM, '').validate({ optional }))).to.deep.equal({
      v: { pin: '[secret]' },
    });
  });

  it("a record's bounds and keys hold in a result", async () => {
    const returns = s.record(s.integer(), { min: 1, max: 1, key: s.text({ max: 1 }) });
    const statuses = [];
    for (const result of [{ a: 1 }, { a: 1, b: 2 }, {}, { long: 1 }]) {
      const get = { route: 'GET /', returns, execute: () => result };
      statuses.push((await inMemory({ endpoints: { get } }).send('GET /')).status);
    }
    expect(statuses).to.deep.equal([200, 500, 500, 500]);
  });
});
