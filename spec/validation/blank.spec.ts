import { expect } from 'chai';
import * as s from 'safe-input';
import { FORM, XML, faults, read, tree } from '../support/requests.ts';

describe('a name with no "="', () => {
  const flags = s.object({ optional: { on: s.boolean() } });
  const optional = { a: s.checkbox(), b: s.boolean(), t: s.text(), n: s.integer(), flags };
  const wanted = { a: true, b: true, t: '', n: null, flags: { on: true } };

  it('is true for a boolean or checkbox, and empty for all else', () => {
    const sent = 'a=0&a&b&t&n&flags[on]';
    expect(read(FORM, sent, { optional })).to.deep.equal(wanted);
    const input = new s.RawInput('').parse().with({ method: 'GET', query: sent });
    expect(s.unseal(input.validate({ optional }))).to.deep.equal(wanted);
    expect(read(FORM, 'a=&b=', { optional })).to.include({ a: false, b: null });
  });

  it('is empty text in whatever users are shown', () => {
    expect(tree(FORM, 'a&b[]')).to.deep.equal({ a: '', b: [''] });
    const open = { required: { j: s.anyJson(), l: s.list(s.text(), { separator: ',' }) } };
    expect(read(FORM, 'j[k]&l&l=x', open)).to.deep.equal({ j: { k: '' }, l: ['x'] });
  });
});

describe('inputs that were left blank', () => {
  const place = s.object({ required: { zip: s.integer() }, optional: { note: s.text() } });
  const pay = s.variant('by', { card: s.object({ required: { last: s.text() } }) });

  it('make an optional group absent, at any depth', () => {
    const outer = s.object({ required: { place, tags: s.list(s.text()) } });
    const spec = { optional: { outer, pay, home: place.default({ zip: 1 }) } };
    const body = 'outer[place][zip]=+&outer[tags][]=&pay[by]=&pay[last]=&home[zip]=&home[note]=';
    const wanted = { outer: null, pay: null, home: { zip: 1, note: null } };
    expect(read(FORM, body, spec)).to.deep.equal(wanted);
  });

  it('hide no fault of a group that is required, half filled in, or has an unknown name', () => {
    expect(faults(FORM, 'p[zip]=', { required: { p: place } })).to.deep.equal(['p.zip required']);
    const spec = { optional: { p: place } };
    expect(faults(FORM, 'p[zip]=&p[note]=x', spec)).to.deep.equal(['p.zip required']);
    expect(faults(FORM, 'p[zip]=&p[x]=', spec)).to.deep.equal(['p.zip required', 'p.x unexpected']);
  });

  it('leave a row out, and other rows keep the index that they were sent under', () => {
    const spec = { required: { r: s.list(place, { max: 1 }) } };
    expect(read(FORM, 'r[0][zip]=&r[1][zip]=7', spec).r).to.deep.equal([{ zip: 7, note: null }]);
    expect(faults(FORM, 'r[0][zip]=&r[1][zip]=x', spec)).to.deep.equal(['r.1.zip format']);
  });

  it('clear a field that tells null from absent', () => {
    const clearable = (field) => field.nullable().default(undefined);
    const inner = s.object({ optional: { due: clearable(s.date()) } });
    const optional = {
      due: clearable(s.date()),
      nick: clearable(s.text()),
      p: clearable(place),
      inner,
    };
    const cleared = { due: null, nick: null, p: null, inner: { due: null } };
    expect(read(FORM, 'due=&nick=&p[zip]=&inner[due]=', { optional })).to.deep.equal(cleared);
    expect(read(FORM, 'nick=x', { optional })).to.include({ due: undefined, nick: 'x' });
  });
});

describe('xml:space', () => {
  const body =
    '<o xml:space="preserve"><a xml:space="preserve"> x </a><b xml:space="default"/></o>';

  it('need not be declared', () => {
    const spec = { required: { a: s.text(), b: s.text() } };
    expect(read(XML, body, spec)).to.deep.equal({ a: ' x ', b: '' });
  });

  it('can be, by its local name', () => {
    const spec = { required: { space: s.text() }, unknown: 'ignore' };
    expect(read(XML, body, spec)).to.deep.equal({ space: 'preserve' });
    expect(tree(XML, body).space).to.equal('preserve');
  });
});

describe('a message', () => {
  const message = (v, value) =>
    s.ParsedInput.from({ v: value }, { textual: true }).tryValidate({ required: { v } }).left
      .message;

  it('says when a file was sent for text, and when a "+" was not escaped', () => {
    expect(message(s.integer(), new File([], 'a'))).to.include('not a file');
    expect(message(s.dateTime(), '2027-03-01T10:00:00 02:00')).to.include('%2B');
    expect(message(s.email(), 'zoe tag@example.com')).to.include('%2B');
    expect(message(s.dateTime(), '2027-03-01 10:00')).not.to.include('%2B');
  });
});
