import { expect } from 'chai';
import * as s from 'safe-input';
import { formFlow } from 'safe-input/engine';
import { de } from 'safe-input/locales';
import { inMemory } from '../support/engines.ts';

const labels = { free: { en: 'Starter', de: 'Gratis' }, pro: 'Business' };
const plan = s.oneOf(['free', 'pro'], { labels }).label({ en: 'Plan', de: 'Tarif' });
const BERLIN = { zone: 'Europe/Berlin' };

const said = (x, sent, messages = de) =>
  s.ParsedInput.from({ x: sent }).tryValidate({ required: { x } }).left.fieldErrors({ messages }).x;

async function refusedForm(x, text, messages) {
  let form;
  const respond = formFlow({ view: (given) => void (form = given), redirect: '/', messages });
  const it = { route: 'POST /', required: { x }, execute: () => 1, respond };
  await inMemory({ endpoints: { it } }).send('POST /', { x: text });
  return form;
}

describe('a text that replaces a sentence of a locale', () => {
  const changed = { ...de, one_of: 'Wähl {options}', too_small: 'Ab {min}' };

  it('is given labels, and a bound that can be typed in', () => {
    const price = s.number({ min: 1.234, locale: 'de' });
    expect(said(plan, 'x', changed)).to.equal('Wähl Gratis, Business');
    expect(said(price.coerce(), '0', changed)).to.equal('Ab 1,234');
    expect(said(price, 0, changed)).to.equal('Ab 1.234');
  });

  it("is in one language with the rest of a form that has it as its responder's messages", async () => {
    const form = await refusedForm(plan, 'x', changed);
    expect(form.message).to.equal('Tarif: Wähl Gratis, Business');
    expect([form.language, form.label('x'), form.options('x')[0].label]).to.deep.equal([
      'de',
      'Tarif',
      'Gratis',
    ]);
  });
});

describe('the labels of options', () => {
  it('name the branches of a variant whose tag is a number', () => {
    const branch = (n, label) =>
      s.object({ required: { k: s.oneOf([n], { labels: { [n]: label } }) } });
    const x = s.variant('k', { 1: branch(1, 'Eins'), 2: branch(2, 'Zwei') }, { tag: s.integer() });
    const error = s.ParsedInput.from({ x: { k: 3 } }).tryValidate({ required: { x } }).left;
    expect(error.toProblem({ messages: de }).detail).to.include('„Eins“ oder „Zwei“');
  });

  it('are by language each time, and only the first of a long list are shown', () => {
    const many = s.oneOf(['free', ...Array(5000).keys()], { labels: { free: labels.free } });
    expect(said(many, 'x')).to.match(/^Bitte wählen Sie „Gratis“, „0“, .{250,300}…$/);
    expect(said(many, 'x', { ...de, one_of: '{options}' })).to.match(/^Gratis, 0, .*, 4999$/);
  });

  it('may be undefined, but not null', () => {
    expect(said(s.oneOf(['a'], { labels: { a: undefined } }), 'x')).to.include('„a“');
    expect(() => s.oneOf(['a'], { labels: null })).to.throw(s.SpecError, 'oneOf()');
  });

  it('are not mistaken for the index that map() passes', () => {
    const [, second] = [['a'], ['b']].map(s.oneOf);
    expect(said(second, 'x')).to.include('„b“');
  });
});

describe("a form's message", () => {
  it('never ends a reason in the middle of a bound', async () => {
    const at = s.dateTime({ min: '2027-03-01T08:00:00Z', ...BERLIN });
    const seen = new Set();
    for (let length = 1; length < 130; length++) {
      const first = s.line().check(() => false, 'x'.repeat(length));
      const x = s.anyOf([s.anyOf([first, at]), s.oneOf(['n'])]);
      for (const messages of [de, undefined]) {
        const { errors } = await refusedForm(x, '2020-01-01T00:00', messages);
        seen.add(/20[-\d :]*|2…/.exec(errors.x)?.[0]);
      }
    }
    expect([...seen]).to.have.members(['2027-03-01 09:00', undefined]);
  });

  it('gives a bound in UTC where its local year would not have four digits', async () => {
    const late = await refusedForm(s.dateTime(BERLIN), '9999-12-31T23:59:59-10:00');
    expect(late.errors.x).to.include('9999-12-31T23:59:59.999Z');
    const early = s.dateTime({ zone: 'America/New_York' });
    expect((await refusedForm(early, '0000-01-01T00:00:00+10:00')).errors.x).to.include(
      '0000-01-01T00:00:00Z',
    );
  });

  it("shows an offset that the field's own zone has", () => {
    const x = s.dateTime({ zone: 'America/New_York' });
    expect(said(x, '2027-11-07T01:30')).to.match(/:00-04:00$/);
  });
});
