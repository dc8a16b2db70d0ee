import { expect } from 'chai';
import * as s from 'safe-input';
import { inForm, inJson, refused } from '../support/field-cases.ts';
import { FORM, JSON_TYPE, XML, faults, read, refusal } from '../support/requests.ts';

const only = (v) => ({ required: { v } });
const point = s.object({ required: { x: s.integer() } });

describe('list()', () => {
  const numbers = only(s.list(s.integer()));

  it('reads every spelling that a form has for it', () => {
    for (const body of ['v=1&v=2', 'v[]=1&v[]=2', 'v[10]=2&v[9]=1', 'v[0]=1&v[99999999999]=2']) {
      expect(read(FORM, body, numbers).v, body).to.deep.equal([1, 2]);
    }
    expect(read(FORM, 'v=1', numbers).v).to.deep.equal([1]);
  });

  it('reports a fault at the index that was sent', () => {
    expect(faults(FORM, 'v[0]=1&v[7]=x', numbers)).to.deep.equal(['v.7 format']);
  });

  it('is empty when a textual format sends nothing, unless min forbids that', () => {
    expect(read(FORM, '', numbers).v).to.deep.equal([]);
    expect(read(XML, '<o/>', numbers).v).to.deep.equal([]);
    expect(faults(JSON_TYPE, '{}', numbers)).to.deep.equal(['v required']);
    expect(faults(FORM, '', only(s.list(s.text(), { min: 1 })))).to.deep.equal(['v required']);
  });

  it('leaves a blank item out, unless it can be null', () => {
    const body = 'v=1&v=&v=3';
    expect(read(FORM, body, numbers).v).to.deep.equal([1, 3]);
    expect(read(FORM, body, only(s.list(s.integer().nullable()))).v).to.deep.equal([1, null, 3]);
  });

  it('takes an empty XML row for a row, not for a blank', () => {
    const wrapped = only(s.list(point, { element: 'p' }));
    expect(faults(XML, '<o><v x="1"/><v/></o>', only(s.list(point)))).to.deep.equal([
      'v.1.x required',
    ]);
    expect(faults(XML, '<o><v><p/></v></o>', wrapped)).to.deep.equal(['v.0.x required']);
  });

  it('holds to its bounds, and takes no single value from JSON', () => {
    inJson(s.list(s.integer(), { min: 1, max: 2 }), [
      ['[]', refused('too_few')],
      ['[1,2,3]', refused('too_many')],
      ['1', refused('type')],
    ]);
  });

  it('splits text at a separator', () => {
    const separated = only(s.list(s.integer(), { separator: ',' }));
    expect(read(FORM, 'v=1,+2&v=3', separated).v).to.deep.equal([1, 2, 3]);
    const lenient = { ...separated, unknown: 'ignore' };
    expect(read(XML, '<o><v unit="m">1,2</v></o>', lenient).v).to.deep.equal([1, 2]);
  });

  it('reads a wrapper in XML only', () => {
    const wrapped = only(s.list(s.integer(), { element: 'n' }));
    expect(read(XML, '<o><v><n>1</n></v></o>', wrapped).v).to.deep.equal([1]);
    expect(read(XML, '<o><v/></o>', wrapped).v).to.deep.equal([]);
    expect(read(FORM, 'v=1', wrapped).v).to.deep.equal([1]);
    expect(faults(XML, '<o><v><m>1</m></v></o>', wrapped)).to.deep.equal(['v.m unexpected']);
  });
});

describe('object() and record()', () => {
  it('inherits what to do with unknown keys, unless it says so itself', () => {
    const strict = s.object({ optional: {}, unknown: 'reject' });
    const spec = { required: { a: point }, optional: { b: strict }, unknown: 'ignore' };
    expect(read(FORM, 'a[x]=1&a[y]=2&z=3', spec)).to.deep.equal({ a: { x: 1 }, b: null });
    expect(faults(FORM, 'a[x]=1&b[y]=2', spec)).to.deep.equal(['b.y unexpected']);
  });

  it('refuses what is no object', () => {
    for (const field of [point, s.record(s.integer())]) {
      inJson(field, [
        ['[]', refused('type')],
        ['null', refused('type')],
      ]);
    }
  });

  it('reads no inherited property', () => {
    const spec = { optional: { toString: s.text(), constructor: s.text() } };
    expect(read(JSON_TYPE, '{}', spec)).to.deep.equal({ toString: null, constructor: null });
  });

  it('keeps numeric keys of a record as keys', () => {
    const counts = only(s.record(s.integer()));
    expect(read(FORM, 'v[4]=2&v[170]=9', counts).v).to.deep.equal({ 4: 2, 170: 9 });
    expect(faults(FORM, 'v[a]=x', counts)).to.deep.equal(['v.a format']);
  });
});

describe('unions', () => {
  const payment = only(
    s.variant('type', { card: s.object({ required: { last: s.integer() } }), cash: point }),
  );

  it('variant() picks by its tag, and reports only that branch', () => {
    expect(read(FORM, 'v[type]=card&v[last]=4', payment).v).to.deep.equal({
      type: 'card',
      last: 4,
    });
    expect(faults(FORM, 'v[type]=cash&v[last]=4', payment)).to.deep.equal([
      'v.x required',
      'v.last unexpected',
    ]);
    expect(faults(FORM, 'v[type]=toString', payment)).to.deep.equal(['v.type one_of']);
    expect(faults(FORM, 'v[last]=4', payment)).to.deep.equal(['v.type required']);
  });

  it('anyOf() takes the first that fits, or gives the reason of each', () => {
    inForm(s.anyOf([s.integer(), s.text()]), [
      ['1', 1],
      ['a', 'a'],
    ]);
    const error = refusal(() => read(JSON_TYPE, '{"v":{}}', only(s.anyOf([s.integer(), point]))));
    expect(error.message).to.equal(
      'v fits none of its alternatives: (1) must be a whole number; (2) x is required',
    );
  });

  it('lazy() recurses', () => {
    const node = s.object({ required: { n: s.integer() }, optional: { next: s.lazy(() => node) } });
    expect(read(FORM, 'v[n]=1&v[next][n]=2', only(node)).v.next).to.deep.equal({
      n: 2,
      next: null,
    });
    expect(faults(FORM, 'v[n]=1&v[next][n]=x', only(node))).to.deep.equal(['v.next.n format']);
  });

  it('does not read one value again for each alternative around it', () => {
    let reads = 0;
    const leaf = s.text().check(() => ++reads < 0, 'is never right');
    const wrapper = () => s.object({ required: { a: s.lazy(() => nested) } });
    const nested = s.anyOf([leaf, wrapper(), wrapper()]);
    const body = `{"v":${'{"a":'.repeat(20)}"x"${'}'.repeat(20)}}`;
    expect(faults(JSON_TYPE, body, only(nested))).to.deep.equal(['v no_match']);
    expect(reads).to.be.below(5);
  });

  it('does not read embedded JSON again for each alternative around it', () => {
    let reads = 0;
    const leaf = s.integer().check(() => ++reads < 0, 'is never right');
    const inner = () => s.embeddedJson(s.lazy(() => nested));
    const wrapper = () => s.object({ required: { a: inner() } });
    const nested = s.anyOf([leaf, wrapper(), wrapper(), inner(), inner()]);
    for (const wrap of [(a) => ({ a }), (text) => text]) {
      const v = Array(10)
        .fill()
        .reduce((value) => wrap(JSON.stringify(value)), 1);
      reads = 0;
      expect(faults(JSON_TYPE, JSON.stringify({ v }), only(nested))).to.deep.equal(['v no_match']);
      expect(reads).to.be.below(5);
    }
  });

  it('does not take one text for an endless list of lists', () => {
    const lists = s.list(s.lazy(() => lists));
    expect(refusal(() => read(FORM, 'v=x', only(lists))).code).to.equal('invalid');
  });
});

describe('JSON fields', () => {
  it('embeddedJson() reads its text as typed, strict JSON', () => {
    inForm(s.embeddedJson(point), [
      ['{"x":1}', { x: 1 }],
      ['{"x":', refused('embedded_json')],
      ['{"x":1,"x":2}', refused('embedded_json')],
    ]);
    expect(faults(FORM, 'v={"x":"1"}', only(s.embeddedJson(point)))).to.deep.equal(['v.x type']);
  });

  it('anyJson() takes any value that was not rounded', () => {
    inJson(s.anyJson(), [
      ['null', null],
      ['[{"a":1.5}]', [{ a: 1.5 }]],
      ['9007199254740993', refused('rounded')],
    ]);
  });
});
