import { expect } from 'chai';
import * as s from 'safe-input';
import { control, openForm } from '../../support/forms.ts';

const stores = (x, json) =>
  s.unseal(
    new s.RawInput(`{"x":${json}}`, { contentType: 'application/json' })
      .parse()
      .validate({ required: { x } }),
  );

const open = (x, stored, name = 'x') =>
  openForm({ required: { x } }, stored, (form) => [control(form, name)]);

describe('a value that was sent as a number, since an earlier alternative takes its text', () => {
  const numbers = [
    ['a big integer', s.line(), s.bigInteger(), '41'],
    ['a long one', s.line(), s.bigInteger(), '-123456789012345678901234567890'],
    ['seconds since 1970', s.line(), s.dateTime({ format: 'unix' }), '1700000000.123'],
    ['milliseconds', s.line(), s.dateTime({ format: 'unix-ms' }), '1700000000123'],
    ['a decimal', s.embeddedJson(s.number()), s.decimal({ scale: 2 }), '1.50'],
    ['a decimal in a locale', s.embeddedJson(s.number()), s.decimal({ locale: 'de' }), '1.5'],
  ];
  const inObject = (field) => s.object({ required: { a: field } });
  const places = {
    'by itself': (a, b, json) => [s.anyOf([a, b]), json],
    'in a list': (a, b, json) => [s.list(s.anyOf([a, b])), `[${json}]`, 'x[0]'],
    'in one of two lists': (a, b, json) => [s.anyOf([s.list(a), s.list(b)]), `[${json}]`, 'x[0]'],
    'in one of two objects': (a, b, json) => [
      s.anyOf([inObject(a), inObject(b)]),
      `{"a":${json}}`,
      'x[a]',
    ],
    'in embedded JSON': (a, b, json) => [s.embeddedJson(s.anyOf([a, b])), `"${json}"`],
    'in a list in embedded JSON': (a, b, json) => [
      s.embeddedJson(s.anyOf([s.list(a), s.list(b)])),
      `"[${json}]"`,
    ],
  };

  for (const [place, put] of Object.entries(places)) {
    it(`comes back from an untouched form, ${place}`, async () => {
      for (const [kind, earlier, field, number] of numbers) {
        const [x, json, name] = put(earlier, field, number);
        const stored = stores(x, json);
        expect(await (await open(x, stored, name)).save(), kind).to.deep.equal(stored);
      }
    });
  }

  it('can be changed to another number, or to text', async () => {
    const page = await open(s.anyOf([s.line(), s.bigInteger()]), { x: 41n });
    expect(page.form.values.x).to.equal('41');
    expect(await page.save({ x: '42' })).to.deep.equal({ x: 42n });
    expect(await page.save({ x: 'many' })).to.deep.equal({ x: 'many' });
  });

  it('is shown as usual where no alternative takes its text', async () => {
    const field = s.anyOf([s.boolean(), s.dateTime({ format: 'unix' })]);
    expect((await open(field, { x: new Date(0) })).form.values.x).to.include('1970-01-01');
  });
});
