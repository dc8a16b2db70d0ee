import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine, formFlow, logging } from 'safe-input/engine';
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
