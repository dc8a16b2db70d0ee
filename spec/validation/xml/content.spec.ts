import { expect } from 'chai';
import * as s from 'safe-input';
import { z } from 'zod';
import { FORM, XML, faults, parse, read, refusal, tree } from '../../support/requests.ts';
import { XSI } from '../../support/xml.ts';

const xml = (content) => `<o xmlns:xsi="${XSI}">${content}</o>`;
const one = (field, others) => ({ required: { v: field }, ...others });
const leniently = (content, field) =>
  read(XML, xml(content), { optional: { v: field }, unknown: 'ignore' }).v;

describe('an attribute that is passed over', () => {
  const defaults = s.object({ optional: { a: s.integer().default(1) } });

  it('leaves a nil element null', () => {
    for (const field of [defaults, s.integer(), s.list(s.text()), s.anyOf([defaults, s.text()])]) {
      expect(leniently('<v xsi:nil="true" why="x"/>', field)).to.equal(null);
    }
    const listed = s.object({ optional: { a: s.text() }, ignore: ['why'] }).nullable();
    expect(read(XML, xml('<v xsi:nil="true" why="x"/>'), one(listed)).v).to.equal(null);
    const root = `<o xmlns:xsi="${XSI}" xsi:nil="true" why="x"/>`;
    const whole = one(defaults.nullable().from('document'), { unknown: 'ignore' });
    expect(read(XML, root, whole).v).to.equal(null);
  });

  it('leaves an empty element empty', () => {
    const whole = one(s.text().from('document'), { unknown: 'ignore' });
    expect(faults(XML, '<o a="1"> </o>', whole)).to.deep.equal(faults(XML, '<o> </o>', whole));
    expect(leniently('<v schemeID="1"/>', s.text())).to.equal('');
    expect(leniently('<v schemeID="1"/>', s.integer().default(5))).to.equal(5);
    expect(leniently('<v a="1">0</v><v a="1">1</v>', s.checkbox())).to.equal(true);
  });

  it('is not one that the field reads', () => {
    const reason = s.object({ required: { why: s.text() }, optional: { '#text': s.text() } });
    expect(leniently('<v xsi:nil="true" why="x"/>', reason)).to.deep.equal({
      why: 'x',
      '#text': null,
    });
    expect(leniently('<v why="x"/>', s.record(s.text()))).to.deep.equal({ why: 'x' });
    expect(leniently('<v why="x"/>', s.object({ rest: s.text() }))).to.deep.equal({ why: 'x' });
    expect(leniently('<v why="x"/>', s.anyJson())).to.deep.equal({ why: 'x' });
  });

  it('is not an item of a wrapper', () => {
    expect(leniently('<v n="1"/>', s.list(s.integer(), { element: 'n' }))).to.deep.equal([1]);
  });

  it('leaves text to be split, whatever the items are', () => {
    const words = s.list(z.string(), { separator: ',' });
    expect(leniently('<v lang="en">a,b</v>', words)).to.deep.equal(['a', 'b']);
    const anything = s.list(s.anyJson(), { separator: ',' });
    expect(leniently('<v x="1"/><v>1</v>', anything)).to.deep.equal([{ x: '1' }, '1']);
  });

  it('is not one that a later alternative reads from an empty element', () => {
    const link = s.anyOf([s.text(), s.object({ required: { href: s.text() } })]);
    expect(leniently('<v href="a"/><v rel="b"/><v rel="b">c</v>', s.list(link))).to.deep.equal([
      { href: 'a' },
      '',
      'c',
    ]);
  });
});

describe('an attribute that is not passed over', () => {
  it('is named as unexpected, beside what else is wrong', () => {
    expect(faults(XML, xml('<v schemeID="1"/>'), one(s.text()))).to.deep.equal([
      'v.schemeID unexpected',
    ]);
    expect(faults(XML, xml('<v a="1" b="2">x</v>'), one(s.integer()))).to.deep.equal([
      'v format',
      'v.a unexpected',
      'v.b unexpected',
    ]);
    expect(
      faults(XML, xml('<v xsi:nil="true" a="1"/>'), { optional: { v: s.integer() } }),
    ).to.deep.equal(['v.a unexpected']);
  });

  it('is not blamed for a child element', () => {
    expect(faults(XML, xml('<v a="1"><b/></v>'), one(s.text()))).to.deep.equal(['v type']);
  });
});

describe('text mixed with elements', () => {
  const body = xml('<v><n>1</n><c><p>Hello <b>you</b>!</p></c></v>');
  const n = s.integer();
  const holding = (c) => s.object({ required: { n, c } });

  it('is taken inside what the spec ignores', () => {
    for (const leniency of [{ unknown: 'ignore' }, { ignore: ['c'] }]) {
      expect(read(XML, body, one(s.object({ required: { n }, ...leniency })))).to.deep.equal({
        v: { n: 1 },
      });
    }
    expect(read(XML, body, { optional: {}, ignore: ['v'] })).to.deep.equal({});
    expect(
      read(XML, body, { required: { w: s.object({}).from('document') }, ignore: ['v'] }),
    ).to.deep.equal({ w: {} });
  });

  it('is taken where the spec lists the text under `ignore`', () => {
    const p = s.object({ required: { b: s.text() }, ignore: ['#text'] });
    expect(read(XML, body, one(holding(s.object({ required: { p } })))).v.c).to.deep.equal({
      p: { b: 'you' },
    });
  });

  it('is taken by an alternative that ignores it, after one that does not', () => {
    const field = s.anyOf([holding(s.text()), s.object({ required: { n }, ignore: ['c'] })]);
    expect(read(XML, body, one(field)).v).to.deep.equal({ n: 1 });
  });

  const readers = {
    text: s.text(),
    'an object': s.object({ required: { b: s.text() }, unknown: 'ignore' }),
    'a record': s.record(s.anyJson()),
    'a wrapper': s.list(s.text(), { element: 'b' }),
    'a variant': s.variant('b', { other: s.object({}) }),
    alternatives: s.anyOf([s.integer(), s.anyOf([s.text()])]),
  };
  const specs = {
    ...Object.fromEntries(
      Object.entries(readers).map(([name, p]) => [
        `read by ${name}`,
        one(holding(s.object({ required: { p } }))),
      ]),
    ),
    'inside anyJson()': one(s.anyJson()),
    'inside another validator': one(z.any()),
    'inside an unexpected element': one(s.object({ required: { n } })),
    'inside an unexpected element of the root': { optional: {} },
  };
  for (const [where, spec] of Object.entries(specs)) {
    it(`is a 400 when it is ${where}`, () => {
      const error = refusal(() => parse(XML, body).validate(spec));
      expect([error.status, error.code, error.issues[0].code, error.message]).to.deep.equal([
        400,
        'format',
        'shape',
        'The element "p" mixes text with elements',
      ]);
    });
  }

  it('keeps each run of text apart in unvalidated data', () => {
    expect(tree(XML, body).v.c.p).to.deep.equal({ b: 'you', '#text': ['Hello ', '!'] });
  });
});

describe('the tag of a variant in XML', () => {
  it('may be any spelling of its number or truth', () => {
    const numbered = s.variant('n', { 1: s.object({}) }, { tag: s.integer() });
    expect(read(XML, xml('<v n="+1"/><v><n> 01 </n></v>'), one(s.list(numbered))).v).to.deep.equal([
      { n: 1 },
      { n: 1 },
    ]);
    const flagged = s.variant('on', { true: s.object({}) }, { tag: s.boolean() });
    expect(read(XML, xml('<v on="1"/>'), one(flagged)).v).to.deep.equal({ on: true });
  });
});

describe('a decimal in XML', () => {
  const price = one(s.decimal({ scale: 2 }));

  it('may have spare zeros, and nothing on one side of its point', () => {
    const spellings = {
      '10.500': '10.50',
      ' -1.0000 ': '-1.00',
      '.5': '0.50',
      '-.250': '-0.25',
      '10.': '10.00',
      100: '100.00',
    };
    for (const [sent, value] of Object.entries(spellings)) {
      expect(read(XML, xml(`<v>${sent}</v>`), price).v).to.equal(value);
    }
    expect(read(XML, '<o v="100.00"/>', one(s.decimal({ scale: 0 }))).v).to.equal('100');
    expect(read(XML, '<o v="10.500"/>', one(s.decimal())).v).to.equal('10.500');
  });

  it('loses no digit', () => {
    expect(faults(XML, xml('<v>10.5010</v>'), price)).to.deep.equal(['v scale']);
    expect(faults(XML, xml('<v>.</v>'), price)).to.deep.equal(['v format']);
  });

  it('is not how a person may have typed it', () => {
    expect(
      faults(XML, xml('<v>10,500</v>'), one(s.decimal({ scale: 2, locale: 'de' }))),
    ).to.deep.equal(['v scale']);
    expect(faults(FORM, 'v=10.500', price)).to.deep.equal(['v scale']);
    expect(read(XML, xml('<v>10.000</v>'), one(s.decimal({ scale: 2, locale: 'de' }))).v).to.equal(
      '10000.00',
    );
  });
});

describe('a parser that wraps the XML parser', () => {
  const wrapping = (change) => ({
    parser: { ...s.xmlParser(), parse: (input) => change(s.xmlParser().parse(input)) },
  });

  it('is given plain data, and may change it in place', () => {
    const body = '<o xmlns="urn:o"><v id="1"><a> x </a><b>1</b><gone/></v></o>';
    const change = (data) => {
      expect(data).to.deep.equal({ v: { id: '1', a: ' x ', b: '1', gone: '' } });
      Object.assign(data.v, { a: 'x', added: { c: '2' } });
      delete data.v.gone;
      return data;
    };
    const inOwn = { namespace: 'urn:o' };
    const v = s.object({
      required: {
        key: s.integer().xml({ name: 'id', attribute: true }),
        a: s.text().xml(inOwn),
        b: s.integer().xml(inOwn),
        added: s.object({ required: { c: s.integer() } }),
      },
    });
    expect(s.unseal(parse(XML, body, wrapping(change)).validate(one(v))).v).to.deep.equal({
      key: 1,
      a: 'x',
      b: 1,
      added: { c: 2 },
    });
  });

  it('cannot lose mixed text by giving a part of the document', () => {
    const body = xml('<Body><p>Hello <b>you</b></p></Body>');
    expect(
      refusal(() =>
        parse(
          XML,
          body,
          wrapping((data) => data.Body),
        ),
      ).message,
    ).to.contain('"p" mixes text');
    expect(
      parse(
        XML,
        body,
        wrapping((data) => data),
      ).validate({ optional: {}, ignore: ['Body'] }),
    ).to.deep.equal({});
  });

  it('may give a part of the document, whose xsi:type is still known', () => {
    const body = xml('<Body><v xsi:type="A"><w xsi:type="B"><n>1,2</n></w></v></Body>');
    const w = s.variant('xsi:type', {
      B: s.object({ required: { n: s.list(s.integer(), { separator: ',' }) } }),
    });
    const v = s.variant('xsi:type', { A: s.object({ required: { w } }) });
    const input = parse(
      XML,
      body,
      wrapping((data) => data.Body),
    ).validate(one(v));
    expect(s.unseal(input).v).to.deep.equal({ 'xsi:type': 'A', w: { 'xsi:type': 'B', n: [1, 2] } });
  });
});
