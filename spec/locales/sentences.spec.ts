import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import * as s from 'safe-input';
import { readInput } from 'safe-input/fetch';
import * as exported from 'safe-input/locales';
import { everyMessage } from './every-message.ts';

const { defineLocale, ...locales } = exported;
const { de, en, fr, ja } = locales;

const read = (path) => readFileSync(new URL(`../../lib/${path}`, import.meta.url), 'utf8');
const said = (field, x, messages) =>
  s.ParsedInput.from({ x })
    .tryValidate({ required: { x: field } })
    .left.fieldErrors({ messages }).x;

describe('the requests behind "npm run sentences"', () => {
  it('draw every sentence that a locale can have', async () => {
    const declared = read('locales/sentences.ts').split('interface Sentences')[1];
    const names = Array.from(declared.matchAll(/^ {2}readonly (\w+)\??:/gm), ([, name]) => name);
    const kinds = Array.from(
      read('errors/expectations.ts').matchAll(/\| '(.+)'/g),
      ([, one]) => one,
    );
    const marked = (all) => Object.fromEntries(all.map((name) => [name, `<${name}>`]));
    const probe = defineLocale('fr', {
      ...marked(names),
      expected: marked(kinds),
      kinds: marked(['image', 'audio', 'video', 'text', 'form']),
      for_example: '<for_example>{sentence}',
      one_of: '<one_of>{options}',
      too_early: '<too_early>{min}',
      file_type: '<file_type>{types}<kinds>',
      separator: '<separator><expected>',
    });
    const all = (await everyMessage(probe)).map(({ message }) => message).join();
    expect(names.length + kinds.length).to.be.above(80);
    expect([...names, ...kinds].filter((name) => !all.includes(`<${name}>`))).to.deep.equal([]);
  });
});

describe('every sentence', () => {
  const FOR_PROGRAMS =
    /\{\w+\}|undefined|raw_|\^|\*|(?:image|audio|video|text|application|multipart)\/|\d{3}\D?\d{3}|(?:bytes|depth|parameters|files)\s?[:：]/;

  for (const [language, locale] of Object.entries(locales)) {
    it(`of ${language} is for people, with no pattern, media type or raw name`, async () => {
      for (const { code, message } of await everyMessage(locale)) {
        expect(message, code).not.to.match(FOR_PROGRAMS);
        expect(message, code).not.to.match(/^\p{Ll}{2}/u);
      }
    });
  }
});

describe('a locale', () => {
  const upload = new File(['data'], 'a', { type: 'font/woff' });

  it('names a file type as people do', () => {
    const named = {
      'image/*': 'Bild',
      'image/jpeg image/pjpeg application/pdf': 'JPG oder PDF',
      'application/vnd.ms-powerpoint': 'PPT',
      'application/x-tar': 'TAR',
      'application/vnd.google-earth.kml+xml': 'GOOGLE EARTH KML XML',
      'application/*+json': 'JSON',
      'model/* constructor/*': 'model oder constructor',
    };
    for (const [types, kinds] of Object.entries(named)) {
      expect(said(s.file({ types: types.split(' ') }), upload, de).split(': ')[1]).to.equal(kinds);
    }
  });

  it('gives a size in a unit, and a few bytes in its own word', async () => {
    const limits = (await everyMessage(en)).filter(({ code }) => code === 'limit');
    expect(limits.map(({ message }) => message)).to.deep.equal([
      'Too much data was sent. The limit is 1 MB',
      'The data is too complex',
      'Too many fields were sent. The limit is 2',
      'Too many files were sent. The limit is 1',
    ]);
    expect(said(s.file({ maxBytes: 2 }), upload, ja)).to.include('バイト');
  });

  it('gives the limit of a multipart body in a unit too', async () => {
    const body = new FormData();
    body.append('x', new File([new Uint8Array(3000)], 'a'));
    const request = new Request('http://localhost', { method: 'POST', body });
    const spec = { required: { x: s.file() }, limits: { multipartBytes: 2000 } };
    const error = await readInput(request, spec).catch((refusal) => refusal);
    expect(error.toProblem({ messages: en }).detail).to.equal(
      'Too much data was sent. The limit is 2 kB',
    );
  });

  it('that has only the general sentence for limits still states them', async () => {
    const older = defineLocale('en', { limit: '{limit} over {value}', expected: {}, quoted: '' });
    const body = new s.RawInput('{"a":1}', {
      contentType: 'application/json',
      limits: { bytes: 2 },
    });
    expect(body.tryParse().left.toProblem({ messages: older }).detail).to.equal('bytes over 2');
  });

  it('asks for a whole number where the scale is 0', () => {
    const cases = [
      [{}, '1.5', ''],
      [{}, true, ''],
      [{}, 'x', ', such as 1234'],
      [{ locale: 'de' }, 'x', ', such as 1.234.567'],
    ];
    for (const [options, sent, example] of cases) {
      const field = s.decimal({ scale: 0, ...options }).coerce();
      expect(said(field, sent, en)).to.equal(`Enter a whole number${example}`);
    }
    expect(said(s.decimal({ scale: 1 }), 'x', en)).to.equal('Enter a number, such as 1234.5');
  });

  it('writes the first of a month as its language does', () => {
    const days = ['01', '11', '21'].map((day) =>
      said(s.date({ min: `2027-03-${day}` }), '2000-01-01', fr),
    );
    expect(days.map((one) => /(\S+) mars/.exec(one)[1])).to.deep.equal(['1er', '11', '21']);
  });
});
