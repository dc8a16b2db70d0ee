import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import * as exported from 'safe-input/locales';
import { invalidInputs } from 'safe-input/testing';
import { InvalidValue } from '../../lib/errors/invalid-value.ts';
import { fileIssues, issues, requestIssues } from '../../lib/errors/field-issues.ts';
import { bodyErrors, requestErrors } from '../../lib/errors/request-errors.ts';
import { finishIssue } from '../../lib/validation/context.ts';
import { forAll, sample } from '../support/property.ts';
import { anySpec, build, unlessImpossible } from '../support/random-specs.ts';

const { defineLocale, ...locales } = exported;
const { de, pl, ru, ja } = locales;

const errorOf = (required, data, more) =>
  s.ParsedInput.from(data).tryValidate({ required, ...more }).left;
const said = (field, value, messages = de) =>
  errorOf({ x: field }, { x: value }).fieldErrors({ messages }).x;

const finished = (detail) => finishIssue({ kind: 'invalid', detail, path: ['x'], source: 'body' });
const AT = { line: 3, column: 7 };
const EMAIL = { name: 'email', expected: 'an e-mail address' };
const CAUSE = finished(issues.tooShort(2));
const ARGUMENTS = {
  unexpected: [[], ['name']],
  misplaced: [['query']],
  type: [[EMAIL]],
  file: [[EMAIL]],
  format: [[EMAIL]],
  unescapedPlus: [[EMAIL]],
  offset: [[EMAIL]],
  beyondAscii: [[EMAIL]],
  control: [[true], [false]],
  tooEarly: [['2027-01-31'], ['now'], ['09:00:00']],
  tooLate: [['2027-01-31T10:00:00.000Z'], ['today']],
  badKey: [[CAUSE], []],
  noMatch: [[[CAUSE, CAUSE]]],
  foreign: [[]],
  ...Object.fromEntries(
    ['oneOf', 'fileType', 'fileContent', 'exactlyOne', 'atLeastOne'].map((name) => [
      name,
      [[['a', 'b']]],
    ]),
  ),
  syntax: [
    ['JSON', 'it ends'],
    ['JSON', 'it ends', AT],
  ],
  repeatedKey: [[['a'], AT]],
  badBytes: [['utf-8']],
  badName: [['a[', 'is open']],
  charset: [['x']],
  limit: [['bytes', 5]],
  mediaType: [
    [true, ['a/b']],
    [true, []],
  ],
  encoding: [['Content-Encoding', ['gzip']]],
};

function everyError() {
  const { custom, ...ofBody } = bodyErrors;
  expect(custom(new InvalidValue('Own')).toProblem({ messages: de }).detail).to.equal('Own');
  const made = (makers) =>
    Object.entries(makers).flatMap(([name, make]) =>
      (ARGUMENTS[name] ?? [[5]]).map((given) => make(...given)),
    );
  return [
    ...made({ ...issues, ...requestIssues, ...fileIssues }).map(
      (detail) => new s.InputError([finished(detail)]),
    ),
    ...made({ ...requestErrors, ...ofBody }),
  ];
}

describe('the locales', () => {
  it('are those that the manual names', () => {
    expect(Object.keys(locales).join(' ')).to.equal('de en es fr it ja nl pl pt ru zh');
  });

  for (const [language, messages] of Object.entries(locales)) {
    it(`${language} has a whole sentence for every issue and refusal`, () => {
      for (const error of everyError()) {
        const [{ code, params, message }] = error.issues;
        const [entry] = error.toProblem({ messages }).errors;
        expect(entry.detail, code).not.to.equal(message);
        expect(entry.detail, code).not.to.match(/\{\w+\}|undefined|NaN|\bmust\b|^$/);
        expect(entry).to.deep.include({ code, params });
      }
    });
  }

  it('leave no English in the issues of random specs', () => {
    forAll([anySpec(), fc.nat()], (recipe, seed) => {
      fc.pre(!JSON.stringify(recipe).includes('"messages"'));
      const spec = build(recipe);
      for (const { data } of sample(
        unlessImpossible(() => invalidInputs(spec)),
        5,
        seed,
      )) {
        const { left } = s.ParsedInput.from(data).tryValidate(spec);
        const { errors } = left.toProblem({ messages: ja });
        for (const { code, detail } of errors) {
          if (code in ja && code !== 'schema') expect(detail).to.match(/[\u3040-\u30ff]/);
        }
      }
    });
  });

  it('write plurals, numbers, dates and lists as the language does', () => {
    const endings = [1, 2, 5, 22].map((min) => said(s.text({ min }), '', pl).match(/znak\S*/)[0]);
    expect(endings).to.deep.equal(['znak', 'znaki', 'znaków', 'znaki']);
    expect(said(s.text({ min: 21 }), '', ru)).to.match(/21 символа?$/);
    expect(said(s.number({ min: 12345.5 }), 0)).to.include('12.345,5');
    expect(said(s.integer({ min: 1900 }), 0)).to.include(' 1900 ');
    expect(said(s.bigInteger({ min: 2n ** 64n }), '0')).to.include('18.446.744.073.709.551.616');
    expect(said(s.date({ min: '2027-03-01' }), '2020-01-01')).to.include('1. März 2027');
    expect(said(s.oneOf(['a', 'b', 'c']), 'd')).to.equal('Bitte wählen Sie „a“, „b“ oder „c“');
    const big = new File([new Uint8Array(1300)], 'a');
    expect(said(s.file({ maxBytes: 1299 }), big)).to.match(/1,2\skB/);
  });

  it('give an example in the spelling that the field takes', () => {
    const local = s.number({ locale: 'de' }).coerce();
    expect(said(local, 'x')).to.equal('Bitte geben Sie eine Zahl ein, zum Beispiel 1.234.567,5');
    expect(said(s.date({ format: 'DD.MM.YYYY' }), 'x')).to.include('31.12.2030');
  });

  it('translate the reasons inside anyOf and of a bad key, with any change to the locale', () => {
    const either = s.anyOf([s.integer(), s.object({ required: { zip: s.text().label('PLZ') } })]);
    expect(said(either, {}, { ...de, required: 'fehlt' })).to.equal(
      'Die Eingabe passt zu keiner der Möglichkeiten: (1) Bitte geben Sie eine ganze Zahl ein; (2) PLZ: fehlt',
    );
    const error = errorOf(
      { x: s.record(s.text(), { key: s.text({ max: 1 }) }) },
      { x: { ab: '' } },
    );
    expect(error.toProblem({ messages: de }).detail).to.equal(
      'x.ab: Dieser Name ist ungültig: Bitte geben Sie höchstens 1 Zeichen ein',
    );
  });

  it('word the whole summary', () => {
    const fields = Object.fromEntries([...'abcdef'].map((name) => [name, s.text()]));
    expect(errorOf(fields, {}).toProblem({ messages: de }).detail).to.match(
      /^a: Diese Angabe ist erforderlich; b: .*; und 1 weiterer Fehler$/,
    );
  });

  it("keep a sender's braces and dollar signs as text", () => {
    const error = errorOf({}, { '{sentence}$&': 1 });
    expect(error.toProblem({ messages: de }).detail).to.equal(
      '{sentence}$&: Dieses Feld ist nicht vorgesehen',
    );
  });

  it('fit where a field takes messages', () => {
    expect(errorOf({ x: s.text().messages(de) }, {}).fieldErrors().x).to.include('erforderlich');
  });

  it('are made by defineLocale, for the plurals of its language', () => {
    const sentences = { too_short: { two: '{min} (two)', other: '{min}' }, quoted: '{text}' };
    const messages = defineLocale('sl', sentences);
    expect(said(s.text({ min: 2 }), '', messages)).to.equal('2 (two)');
  });
});

describe("an app's own words", () => {
  const both = { en: 'is odd', de: 'Ungerade' };
  const refuse = () => {
    throw new s.InvalidValue(both, 'too_small');
  };
  const cases = {
    messages: s.integer({ min: 2 }).messages({ too_small: both }),
    check: s.integer().check(() => false, both, 'too_small'),
    InvalidValue: s.integer().map(refuse),
  };
  for (const [name, field] of Object.entries(cases)) {
    it(`of ${name} are given by language, or else in English, and no locale replaces them`, () => {
      const words = [undefined, de, pl].map((messages) => said(field, 1, messages ?? {}));
      expect(words).to.deep.equal(['is odd', 'Ungerade', 'is odd']);
    });
  }

  it('of a rule stand under the label of its last field', () => {
    const fields = { a: s.integer(), b: s.integer().label({ en: 'Bee', de: 'Be' }) };
    const rules = [{ fields: ['a', 'b'], test: () => false, message: both }];
    const error = errorOf(fields, { a: 1, b: 1 }, { rules });
    expect(error.message).to.equal('Bee is odd');
    expect(error.toProblem({ messages: de }).detail).to.equal('Be: Ungerade');
  });

  it('name a field in the summary, with its row, and leave the pointer alone', () => {
    const price = s.integer().label({ en: 'Price', de: 'Preis' });
    const error = errorOf(
      { lines: s.list(s.object({ required: { price } })), tags: s.list(s.text()).label('Tags') },
      { lines: [{ price: 1 }, {}], tags: [1] },
    );
    expect(error.message).to.equal('Price (2) is required; Tags (1) must be text');
    const { detail, errors } = error.toProblem({ messages: de });
    expect(detail).to.match(/^Preis \(2\): /);
    expect(errors[0].pointer).to.equal('#/lines/1/price');
    expect(Object.keys(error.issues[0])).to.have.members([
      'kind',
      'path',
      'source',
      'code',
      'message',
      'params',
    ]);
  });

  it('must be text', () => {
    for (const wrong of [undefined, {}, { de: 1 }]) {
      expect(() => s.text().label(wrong)).to.throw(s.SpecError);
      expect(() => s.text().check(() => true, wrong)).to.throw(s.SpecError);
    }
  });
});
