import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine, commandLog } from 'safe-input/engine';
import { FORM, JSON_TYPE, MULTIPART, XML, faults, parts, read } from '../support/requests.ts';

const rules = [{ atLeastOne: ['a', 'b', 'c'], sent: true }];
const optional = { a: s.text(), b: s.integer().default(5), c: s.checkbox() };

describe('atLeastOne with "sent"', () => {
  it('counts no default, null or unticked box that stands for an absent field', () => {
    expect(faults(JSON_TYPE, '{}', { optional, rules })).to.deep.equal(['c at_least_one']);
    const nested = { required: { o: s.object({ optional, rules }) } };
    expect(faults(JSON_TYPE, '{"o":{}}', nested)).to.deep.equal(['o.c at_least_one']);
  });

  it('counts the same values when they were sent', () => {
    const absent = { a: null, b: 5, c: false };
    const nested = { required: { o: s.object({ optional, rules }) } };
    for (const body of ['{"a":null}', '{"b":5}', '{"c":false}']) {
      expect(read(JSON_TYPE, body, { optional, rules })).to.deep.equal(absent);
      expect(read(JSON_TYPE, `{"o":${body}}`, nested).o).to.deep.equal(absent);
    }
    expect(read(FORM, 'b=5', { optional, rules })).to.deep.equal(absent);
    expect(read(XML, '<r b="5"/>', { optional, rules })).to.deep.equal(absent);
  });

  it('counts a blank only if it is a value, or clears its field', () => {
    const untouched = parts(['name="b"', ''], ['name="c"; filename=""', '']);
    const spec = { optional: { ...optional, c: s.file() }, rules };
    expect(faults(MULTIPART, untouched, spec)).to.deep.equal(['c at_least_one']);
    expect(read(FORM, 'a=', spec).a).to.equal('');
    const clearable = { optional: { ...optional, a: s.integer().nullable() }, rules };
    expect(read(FORM, 'a=', clearable).a).to.equal(null);
  });

  it('holds in a replay', async () => {
    for (const fields of [optional, s.partial({ ...optional, a: s.text().nullable() })]) {
      const commands = [];
      const it = { optional: fields, rules, execute: ({ a }) => a };
      const advices = [commandLog((command) => commands.push(command))];
      const engine = new Engine({ endpoints: { it }, advices });
      await engine.run('it', { a: null });
      expect(await engine.replay(commands[0])).to.equal(null);
    }
  });

  it('is in the JSON Schema', () => {
    const { jsonSchema } = s.object({ optional, rules })['~standard'];
    const { allOf } = jsonSchema.input({ target: 'draft-2020-12' });
    const anyOf = ['a', 'b', 'c'].map((name) => ({ required: [name] }));
    expect(allOf).to.deep.equal([{ anyOf }]);
  });

  it('is no option of another rule', () => {
    const withRule = (rule) => () => s.object({ optional, rules: [rule] });
    expect(withRule({ exactlyOne: ['a'], sent: true })).to.throw('no option "sent"');
    expect(withRule({ atLeastOne: ['a'], sent: 'yes' })).to.throw('true or false');
  });
});
