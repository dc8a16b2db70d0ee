import { expect } from 'chai';
import * as s from 'safe-input';
import { allRefused, inForm, inJson, kept, refused } from '../support/field-cases.ts';
import {
  FORM,
  JSON_TYPE,
  MULTIPART,
  faults,
  parse,
  parts,
  read,
  refusal,
  tree,
} from '../support/requests.ts';

describe('basic fields', () => {
  it('text() counts code points, and keeps the text as it is', () => {
    inJson(s.text({ min: 2, max: 3 }), [
      ['" a "', ' a '],
      ['"😀😀😀"', '😀😀😀'],
      ['"😀"', refused('too_short')],
      ['"abcd"', refused('too_long')],
      [String.raw`"a\ud800"`, refused('unicode')],
      ...allRefused('type', '12', 'null', '["ab"]'),
    ]);
    inForm(s.text(), kept('', ' ', '007', 'null'));
  });

  it('text() tests a global pattern afresh each time', () => {
    inForm(s.text({ pattern: /^a/g }), [...kept('a', 'a', 'ab'), ['b', refused('pattern')]]);
  });

  it('integer() takes safe integers, and from text only digits', () => {
    inJson(s.integer({ max: 9 }), [
      ['9', 9],
      ['1.0', 1],
      ['-0', 0],
      ['10', refused('too_big')],
      ...allRefused('inexact', '-9007199254740993', '1.00000000000000000001', '1e-999'),
      ...allRefused('type', '1.5', '"1"', 'null', 'true'),
    ]);
    inForm(s.integer({ min: -5 }), [
      [' 042 ', 42],
      ['+7', 7],
      ['-6', refused('too_small')],
      ['9007199254740993', refused('inexact')],
      ...allRefused('required', '', '  '),
      ...allRefused('format', '1.0', '1e3', '0x1F', '1,000', '1_0', '12px', '١٢'),
    ]);
  });

  it('number() takes finite numbers in decimal notation', () => {
    inJson(s.number(), [
      ['0.30000000000000004', 0.1 + 0.2],
      ...allRefused('inexact', '1e999', '9007199254740993'),
    ]);
    inForm(s.number(), [
      ['-1.5', -1.5],
      ['.5', 0.5],
      ['2e3', 2000],
      ['1e999', refused('inexact')],
      ...allRefused('format', '1,5', 'NaN', 'Infinity', '0x10', '1 000', '.'),
    ]);
  });

  it('bigInteger() takes the exact literal of a JSON number', () => {
    inJson(s.bigInteger(), [
      ['"-9100000000000000123"', -9100000000000000123n],
      ['12', 12n],
      ['9100000000000000123', 9100000000000000123n],
      ['-9100000000000000000', -9100000000000000000n],
      ['1.2345678901234567891e19', 12345678901234567891n],
      ['1e21', 10n ** 21n],
      ['9'.repeat(400), 10n ** 400n - 1n],
      ['1e300', refused('rounded')],
      ...allRefused('type', '1.5', '1.00000000000000001', '9100000000000000123.5'),
      ['"1e3"', refused('format')],
      [`"${'9'.repeat(1001)}"`, refused('too_many_digits')],
    ]);
  });

  it('decimal() gives one exact string for every spelling', () => {
    inJson(s.decimal({ scale: 2 }), [
      ['4.5', '4.50'],
      ['"004.50"', '4.50'],
      ['"-0"', '0.00'],
      ['"12345678901234567890.12"', '12345678901234567890.12'],
      ['"1.005"', refused('scale')],
      ['12345678901234567.89', '12345678901234567.89'],
      ['-12345678901234567.100', '-12345678901234567.10'],
      ['0.1000000000000000000001', refused('scale')],
    ]);
    inJson(s.decimal(), [
      ['1e-7', '0.0000001'],
      ...kept('0.30000000000000004', '12345678901234567.10'),
    ]);
  });

  it('long numbers are known by their place, and not by their value', () => {
    const spec = {
      required: { l: s.list(s.decimal()), n: s.integer(), e: s.embeddedJson(s.decimal()) },
    };
    const body =
      '{"l":[1.00000000000000001,1,1.00000000000000002],"n":1,"e":"1.00000000000000003"}';
    expect(read(JSON_TYPE, body, spec)).to.deep.equal({
      l: ['1.00000000000000001', '1', '1.00000000000000002'],
      n: 1,
      e: '1.00000000000000003',
    });
    expect(tree(JSON_TYPE, body).l).to.deep.equal([1, 1, 1]);
  });

  it('a long number from memory may have been rounded, and is refused', () => {
    for (const [v, value] of [
      [s.bigInteger(), 2 ** 60],
      [s.decimal(), 0.1 + 0.2],
    ]) {
      const { left } = s.ParsedInput.from({ v: value }).tryValidate({ required: { v } });
      expect(left.issues[0].code).to.equal('rounded');
    }
  });

  it("a parser that wraps ours sees plain numbers, and loses no literal's digits unseen", () => {
    const json = s.jsonParser();
    const through = (change) => {
      const parser = { ...json, parse: (input) => change(json.parse(input)) };
      const parsed = parse(JSON_TYPE, '{"in":{"v":9100000000000000123}}', { parser });
      const { left, right } = parsed.tryValidate({ required: { v: s.bigInteger() } });
      return right?.v ?? left.issues[0].code;
    };
    expect(through((data) => data.in)).to.equal(9100000000000000123n);
    expect(through((data) => ({ v: data.in.v }))).to.equal('rounded');
    expect(through((data) => ({ v: Math.sign(data.in.v) }))).to.equal(1n);
  });

  it('boolean() reads the usual words in any case, from text only', () => {
    inForm(s.boolean(), [
      ...['true', '1', 'ON', ' Yes '].map((word) => [word, true]),
      ...['False', '0', 'off', 'NO'].map((word) => [word, false]),
      ...allRefused('format', '2', 'y'),
    ]);
    inJson(s.boolean(), [['false', false], ...allRefused('type', '"true"', '1')]);
  });

  it('checkbox() is false when absent, and true beside a hidden field', () => {
    const box = s.checkbox();
    const spec = { required: { a: box, b: box, c: box }, optional: { d: box } };
    const ticked = read(FORM, 'a=0&a=1&b=true&b=false', spec);
    expect(ticked).to.deep.equal({ a: true, b: true, c: false, d: false });
  });

  it('oneOf() takes literals, and converts text to them', () => {
    inForm(s.oneOf(['a', 2, true]), [
      ['a', 'a'],
      ['2', 2],
      ['on', true],
      ['A', refused('one_of')],
    ]);
    inJson(s.oneOf([2]), allRefused('one_of', '"2"', '2.00000000000000000001'));
  });

  it('oneOf() takes the values of an enum, not its names', () => {
    enum Level {
      Low,
      High,
    }
    inForm(s.oneOf(Level), [
      ['1', Level.High],
      ['High', refused('one_of')],
    ]);
  });

  it('file() checks the size and the declared type', async () => {
    const spec = { required: { f: s.file({ maxBytes: 3, types: ['image/*'] }) } };
    const upload = (type, content) =>
      parts([`name="f"; filename="a.png"\r\nContent-Type: ${type}`, content]);
    const { f } = read(MULTIPART, upload('image/png', 'abc'), spec);
    expect([f.name, f.type, await f.text()]).to.deep.equal(['a.png', 'image/png', 'abc']);
    expect(faults(MULTIPART, upload('image/png', 'abcd'), spec)).to.deep.equal(['f file_too_big']);
    expect(faults(MULTIPART, upload('text/html', 'a'), spec)).to.deep.equal(['f file_type']);
    expect(faults(FORM, 'f=a.png', spec)).to.deep.equal(['f type']);
  });

  it('names the spelling that it wants', () => {
    const message = (field, sent) =>
      refusal(() => read(FORM, `v=${sent}`, { required: { v: field } })).message;
    expect(message(s.number(), '1,5')).to.include('"." for the point');
    expect(message(s.decimal(), '1,5')).to.include('"." for the point');
    expect(message(s.date(), '03/04/2026')).to.include('YYYY-MM-DD');
    expect(message(s.dateTime(), '03/04/2026')).to.include('YYYY-MM-DDThh:mm:ss');
  });
});
