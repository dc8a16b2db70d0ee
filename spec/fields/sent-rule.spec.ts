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
  });

  const city = s.object({ optional: { city: s.text() } });
  const cleared = (field) => s.partial({ a: field.nullable() }).a;
  const BLANKS = [
    ['text with the same default', s.text().default(''), 'a=', true],
    ['text that may not be empty', s.text({ min: 1 }).default('x'), 'a=', false],
    ['a number that it clears', cleared(s.integer()), 'a=', true],
    ['an object that it clears', cleared(city), 'a[city]=', true],
    ['a number that reads it as null', s.integer().nullify(), 'a=', true],
    ['a nullable number', s.integer().nullable().default(5), 'a=', false],
    ['a mapped default', s.integer().default(1).map(String), 'a=', false],
    ['a date', s.dateTime().default(new Date(0)), 'a=', false],
    ['an object', city, 'a[city]=', false],
    ['an object with a value', city, 'a[city]=x', true],
    ['a flag with no value', s.boolean(), 'a', true],
  ];
  for (const [title, a, form, counts] of BLANKS) {
    it(`${counts ? 'counts' : 'does not count'} ${form} for ${title}`, () => {
      const spec = { optional: { ...optional, a }, rules };
      const nested = { required: { o: s.object(spec) } };
      const inside = form.replace('a', 'o[a]');
      if (counts) {
        expect(read(FORM, inside, nested).o).to.deep.equal(read(FORM, form, spec));
      } else {
        expect(faults(FORM, form, spec)).to.deep.equal(['c at_least_one']);
        expect(faults(FORM, inside, nested)).to.deep.equal(['o.c at_least_one']);
      }
    });
  }

  it('reads a blank as its own format and place do', () => {
    const withA = (a) => ({ optional: { ...optional, a }, rules });
    const refused = ['c at_least_one'];
    expect(read(JSON_TYPE, '{"a":""}', withA(s.text().default(''))).a).to.equal('');
    expect(read(JSON_TYPE, '{"a":{"city":""}}', withA(city)).a.city).to.equal('');
    expect(faults(JSON_TYPE, '{"a":""}', withA(s.integer().coerce()))).to.deep.equal(refused);
    expect(faults(XML, '<r><b/></r>', withA(s.text()))).to.deep.equal(refused);
    expect(read(XML, '<r><a/></r>', withA(s.text())).a).to.equal('');
    const input = s.ParsedInput.from({}).with({ query: 'a=' });
    expect(() => input.validate(withA(s.integer().from('query')))).to.throw('at least one');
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
