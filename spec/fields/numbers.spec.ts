import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { Engine } from 'safe-input/engine';
import { allRefused, inForm, inJson, refused } from '../support/field-cases.ts';
import { forAll } from '../support/property.ts';
import { FORM, parse, read } from '../support/requests.ts';

describe('exact bounds', () => {
  it('hold to the last digit', () => {
    inJson(s.decimal({ min: '-0.5', max: '9007199254740993.1' }), [
      ['"-0.50"', '-0.50'],
      ['"9007199254740993.10"', '9007199254740993.10'],
      ['"-0.500000000000000000001"', refused('too_small')],
      ['9007199254740993.11', refused('too_big')],
    ]);
    inJson(s.bigInteger({ min: 0, max: 2n ** 63n - 1n }), [
      ['9223372036854775807', 2n ** 63n - 1n],
      ['"-0"', 0n],
      ['9223372036854775808', refused('too_big')],
      ['-1', refused('too_small')],
    ]);
  });

  it('agree with arithmetic', () => {
    const cents = fc.integer({ min: -20_000, max: 20_000 }).map((count) => count / 100);
    forAll([cents, cents], (min, value) => {
      const result = s.decimal({ min }).decode(value.toFixed(2));
      expect(result._tag).to.equal(value >= min ? 'Right' : 'Left');
    });
  });

  it('are in the JSON Schema of a number', () => {
    const bounded = s.decimal({ min: '0.01', max: 5 });
    const { anyOf } = bounded['~standard'].jsonSchema.input({ target: 'draft-07' });
    expect(anyOf[1]).to.deep.equal({ type: 'number', minimum: 0.01, maximum: 5 });
  });

  it('must themselves be exact and in order', () => {
    for (const options of [
      { min: 2, max: '1.9' },
      { min: 2 ** 60 },
      { max: '1e3' },
      { min: '0.001', scale: 2 },
    ]) {
      expect(() => s.decimal(options), JSON.stringify(options)).to.throw(s.SpecError);
    }
  });
});

describe('a locale', () => {
  it('reads its own separators, and never guesses', () => {
    inForm(s.decimal({ scale: 2, locale: 'de' }), [
      ['1.234,5', '1234.50'],
      [' -1234,56 ', '-1234.56'],
      ['1.000', '1000.00'],
      [',5', '0.50'],
      ['1,234', refused('scale')],
      ...allRefused(
        'format',
        '1.5',
        '0.500',
        '12.34',
        '1.2345',
        '1,234.5',
        '1.234.56',
        '1,',
        '1e3',
        '1 234',
      ),
    ]);
    inForm(s.integer({ locale: 'en-US' }), [
      ['12,000', 12000],
      ...allRefused('format', '1,5', '1.0', '1,00,000'),
    ]);
    inForm(s.integer({ locale: 'en-IN' }), [
      ['1,00,000', 100000],
      ['100,000', refused('format')],
    ]);
  });

  it('takes the signs that people can type', () => {
    inForm(
      s.number({ locale: 'fr' }),
      [' ', '\u00a0', '\u202f'].map((space) => [`1${space}234,5`, 1234.5]),
    );
    inForm(s.number({ locale: 'de-CH' }), [
      ["1'234.5", 1234.5],
      ['1’234.5', 1234.5],
    ]);
  });

  it('reads whatever Intl writes', () => {
    const locales = fc.constantFrom(
      'de',
      'es',
      'sv',
      'pl',
      'en-IN',
      'de-AT',
      'ar-EG',
      'fa',
      'he',
      'bn',
    );
    forAll([locales, fc.integer()], (locale, quarters) => {
      inForm(s.number({ locale }), [[(quarters / 4).toLocaleString(locale), quarters / 4]]);
    });
  });

  it('leaves JSON and defaults alone', () => {
    inJson(s.decimal({ locale: 'de' }), [
      ['1.5', '1.5'],
      ['"1.500"', '1.500'],
      ['"1,5"', refused('format')],
    ]);
    expect(
      read(FORM, '', { optional: { v: s.decimal({ locale: 'de' }).default('1.500') } }).v,
    ).to.equal('1.500');
  });

  it('keeps its comma in a list', () => {
    expect(() => s.list(s.number({ locale: 'de' }), { separator: ',' })).to.throw(s.SpecError);
    const spec = { required: { v: s.list(s.number({ locale: 'de' })).from('header') } };
    expect(
      parse(FORM, '')
        .with({ header: { v: '1,5' } })
        .validate(spec).v,
    ).to.deep.equal([1.5]);
  });

  it('survives a command, also under .coerce()', async () => {
    const required = { v: s.decimal({ locale: 'de' }).coerce() };
    const engine = new Engine({ endpoints: { echo: { required, execute: ({ v }) => v } } });
    expect(await engine.replay(engine.command('echo', { v: '1,500' }))).to.equal('1.500');
  });

  it('survives a command as a default inside a coerced object', async () => {
    const v = s.object({ optional: { p: s.decimal({ locale: 'de' }).default('1.500') } }).coerce();
    const engine = new Engine({
      endpoints: { echo: { required: { v }, execute: ({ v }) => v.p } },
    });
    expect(await engine.replay(engine.command('echo', { v: {} }))).to.equal('1.500');
  });

  it('must be one that the runtime knows', () => {
    for (const locale of ['xx', 'de_DE']) {
      expect(() => s.number({ locale })).to.throw(s.SpecError, locale);
    }
  });
});
