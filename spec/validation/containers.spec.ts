import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine, logging } from 'safe-input/engine';
import { z } from 'zod';
import { FORM, JSON_TYPE, XML, brief, faults, read, rejection, tree } from '../support/requests.ts';

const one = (v) => ({ required: { v } });
const jsonFaults = (field, v) => faults(JSON_TYPE, JSON.stringify({ v }), one(field));
const jsonValue = (field, v) => read(JSON_TYPE, JSON.stringify({ v }), one(field)).v;

describe('list({ unique })', () => {
  const unique = (item) => s.list(item, { unique: true });

  it('reports each repeat at its index, by the converted value', () => {
    expect(faults(FORM, 'v=1&v=2&v=01&v=2', one(unique(s.integer())))).to.deep.equal([
      'v.2 duplicate',
      'v.3 duplicate',
    ]);
    const sameInstant = ['2027-01-01T00:00:00Z', '2027-01-01T01:00:00+01:00'];
    expect(jsonFaults(unique(s.dateTime()), sameInstant)).to.deep.equal(['v.1 duplicate']);
    expect(jsonValue(unique(s.anyJson()), [1, '1', [1], { 0: 1 }, null])).to.have.length(5);
  });

  it('decides alike whether or not an advice looks at the values', async () => {
    const row = (a) => s.object({ required: { a }, optional: { b: s.line() } });
    for (const [item, v, wanted] of [
      [row(s.integer()), [{ a: 1 }, { a: 1, b: null }], 422],
      [row(s.integer().map((n) => new Map([[n, n]]))), [{ a: 1 }, { a: 1, b: null }], 422],
      [s.embeddedJson(s.anyJson()), ['[1]', '[ 1 ]'], 422],
      [s.field(z.string().transform((text) => new URL(text))), ['http://a/', 'http://a/'], 422],
      [
        s
          .line()
          .map((text) => text.toLowerCase())
          .lookup((id) => ({ id })),
        ['A', 'a'],
        422,
      ],
      [s.anyOf([s.text(), s.bigInteger()]), ['1', 1], 200],
    ]) {
      for (const advices of [[], [logging(() => undefined)]]) {
        const engine = new Engine({
          endpoints: { it: { ...one(unique(item)), execute: () => 200 } },
          advices,
        });
        expect(
          await engine.run('it', { v }).catch(({ status }) => status),
          JSON.stringify(v),
        ).to.equal(wanted);
      }
    }
  });

  it('compares objects by their members, in any order', () => {
    expect(
      jsonFaults(unique(s.record(s.integer())), [{ a: 1, b: 2 }, { a: 2 }, { b: 2, a: 1 }]),
    ).to.deep.equal(['v.2 duplicate']);
  });

  it('compares items before a class or a lookup hides them, and after a map', async () => {
    const hidden = s.integer().map((n) => new Map([[n, n]]));
    expect(jsonFaults(unique(hidden), [1, 2, 1])).to.deep.equal(['v.2 duplicate']);
    expect(
      jsonFaults(unique(s.text().map((text) => text.toLowerCase())), ['a', 'A']),
    ).to.deep.equal(['v.1 duplicate']);
    const looked = s.ParsedInput.from({ v: [1, 1] }).validateAsync(
      one(unique(s.integer().lookup((id) => ({ id })))),
    );
    expect(brief(await rejection(looked))).to.deep.equal(['v.1 duplicate']);
  });
});

describe('record({ key, min, max })', () => {
  it('checks its keys, and says that the key is what is wrong', () => {
    const labels = s.record(s.text(), { key: s.oneOf(['en', 'de']) });
    expect(jsonValue(labels, { de: 'x' })).to.deep.equal({ de: 'x' });
    expect(() => jsonValue(labels, { fr: 'x' })).to.throw(
      'v.fr is not a valid key: it must be one of',
    );
  });

  it('loses no value to two spellings of one key', () => {
    expect(jsonFaults(s.record(s.text(), { key: s.line() }), { a: '', ' a': '' })).to.deep.equal([
      'v. a duplicate',
    ]);
    expect(jsonFaults(s.record(s.text(), { key: s.line() }), { ' __proto__': '' })).to.deep.equal([
      'v. __proto__ bad_key',
    ]);
    expect(() => s.record(s.text(), { key: s.text().map(String) })).to.throw(s.SpecError);
  });

  it('counts its entries', () => {
    const bounded = s.record(s.integer(), { min: 1, max: 2 });
    expect(jsonFaults(bounded, {})).to.deep.equal(['v too_few']);
    expect(jsonFaults(bounded, { a: 1, b: 2, c: 3 })).to.deep.equal(['v too_many']);
    expect(read(FORM, 'v[a]=1&v[b]=&v[c]=3', one(bounded)).v).to.deep.equal({ a: 1, c: 3 });
  });
});

describe('variant({ otherwise })', () => {
  const paid = s.object({ required: { cents: s.integer() } });
  const event = s.variant('type', { paid }, { otherwise: s.object({ unknown: 'ignore' }) });

  it('reads an unknown tag, which is part of the value', () => {
    for (const type of ['refunded', 'constructor']) {
      expect(jsonValue(event, { type, x: 1 })).to.deep.equal({ type });
    }
  });

  it('never takes a known tag, or an object without one', () => {
    expect(jsonFaults(event, { type: 'paid', cents: 'x' })).to.deep.equal(['v.cents type']);
    expect(jsonFaults(event, { type: 'paid\n', cents: 1 })).to.deep.equal(['v.type one_of']);
    expect(jsonFaults(event, {})).to.deep.equal(['v.type required']);
    expect(jsonFaults(event, { type: 1 })).to.deep.equal(['v.type type']);
    const trimming = s.variant(
      'type',
      { paid },
      { otherwise: s.object({ required: { type: s.line() } }) },
    );
    expect(jsonFaults(trimming, { type: ' paid', cents: 1 })).to.deep.equal(['v.type one_of']);
  });
});

describe('xsi:type', () => {
  const xml = (content, more = '') =>
    `<r xmlns:i="http://www.w3.org/2001/XMLSchema-instance" ${more}>${content}</r>`;
  const kinds = s.variant('xsi:type', {
    Lead: s.object({ required: { n: s.integer() } }),
    None: s.object({}),
  });

  it('is a tag under any prefix, also on an empty element or in a list', () => {
    const wanted = [{ 'xsi:type': 'Lead', n: 1 }, { 'xsi:type': 'None' }];
    const items = '<v i:type="Lead"><n i:type="xs:int">1</n></v><v i:type="None"/>';
    expect(read(XML, xml(items), one(s.list(kinds))).v).to.deep.equal(wanted);
    expect(
      read(XML, xml('<v i:type="None"/>'), one(s.list(s.anyOf([s.integer(), kinds])))).v,
    ).to.deep.equal([wanted[1]]);
  });

  it('is read beside text, and on the root', () => {
    const typed = s.object({ required: { 'xsi:type': s.text(), '#text': s.text() } });
    expect(read(XML, xml('<v i:type="int">1</v>'), one(typed)).v).to.deep.equal({
      'xsi:type': 'int',
      '#text': '1',
    });
    const root = xml('<n>1</n>', 'i:type="Lead"');
    expect(read(XML, root, one(kinds.from('document'))).v).to.deep.equal({
      'xsi:type': 'Lead',
      n: 1,
    });
    expect(
      read(XML, root, { required: { 'xsi:type': s.text(), n: s.text() } })['xsi:type'],
    ).to.equal('Lead');
  });

  it('is passed over where it is not declared', () => {
    const body = xml('<v i:type="Map"><a i:type="int">1</a></v>', 'i:type="Root"');
    expect(tree(XML, body)).to.deep.equal({ v: { a: '1' } });
    for (const field of [
      s.record(s.text()),
      s.anyJson(),
      s.object({ required: { a: s.text() } }),
    ]) {
      expect(read(XML, body, one(field)).v).to.deep.equal({ a: '1' });
    }
  });
});
