import { expect } from 'chai';
import * as s from 'safe-input';
import { inForm, inJson, refused } from '../support/field-cases.ts';
import { FORM, JSON_TYPE, faults, fromJson, read } from '../support/requests.ts';

describe('modifiers', () => {
  it('give a new field, and leave the old one alone', () => {
    const plain = s.text();
    inForm(plain.trim(), [[' a ', 'a']]);
    inForm(plain, [[' a ', ' a ']]);
    expect(plain).to.be.frozen;
  });

  it('.default() fills in what is absent or blank, and goes through a later map', () => {
    const optional = {
      a: s.integer().default(5),
      b: s.integer().default(5).map(String),
      c: s.integer().map(String).default('none'),
    };
    expect(read(FORM, 'a=', { optional })).to.deep.equal({ a: 5, b: '5', c: 'none' });
  });

  it('takes null where the type includes it, and nowhere else', () => {
    const sent = '{"a":null,"b":null}';
    const taking = { required: { a: s.text().nullable() }, optional: { b: s.text() } };
    const refusing = { required: { a: s.text() }, optional: { b: s.text().default('x') } };
    expect(read(JSON_TYPE, sent, taking)).to.deep.equal({ a: null, b: null });
    expect(faults(JSON_TYPE, sent, refusing)).to.deep.equal(['a type', 'b type']);
  });

  it('.default(undefined) tells absent from null', () => {
    const patch = s.text().nullable().default(undefined);
    const input = fromJson({ a: null }, { optional: { a: patch, b: patch } });
    expect({ ...input }).to.deep.equal({ a: null, b: undefined });
  });

  it('.trim() runs before the bounds, and .nullify() after it', () => {
    inJson(s.text({ min: 1 }).trim(), [['"  "', refused('too_short')]]);
    inJson(s.text().trim().nullify(), [['"  "', null]]);
  });

  it('.coerce() reads JSON strings as text, further in too', () => {
    inJson(s.list(s.integer()).coerce(), [['[" 1", 2]', [1, 2]]]);
    inJson(s.boolean().coerce(), [
      ['"on"', true],
      ['1', refused('type')],
    ]);
  });

  it('.check() and .map() run in order, on valid values only', () => {
    const halved = s
      .integer()
      .check((n) => n % 2 === 0, 'must be even', 'odd')
      .map((n) => n / 2)
      .check((n) => n < 3, 'is too big');
    inJson(halved.nullable(), [
      ['4', 2],
      ['null', null],
      ['3', refused('odd')],
      ['6', refused('check')],
      ['"4"', refused('type')],
    ]);
  });

  it('takes InvalidValue as a refusal, and lets any other exception through', () => {
    const throwing = (error) =>
      s.text().map(() => {
        throw error;
      });
    inForm(throwing(new s.InvalidValue('is no colour', 'colour')), [['x', refused('colour')]]);
    const bug = new RangeError('a bug');
    const attempt = () =>
      s.ParsedInput.from({ v: 'x' }).tryValidate({ required: { v: throwing(bug) } });
    expect(attempt).to.throw(bug);
  });

  it('refuses several values for a single-valued field', () => {
    const required = { a: s.text(), b: s.integer(), c: s.oneOf(['x']) };
    const found = faults(FORM, 'a=x&a=x&b=1&b=2&c=x&c=x', { required });
    expect(found).to.deep.equal(['a several', 'b several', 'c several']);
  });
});

describe('rules', () => {
  const ordered = { fields: ['lo', 'hi'], test: (v) => v.lo <= v.hi, message: 'is below lo' };
  const spec = { required: { lo: s.integer(), hi: s.integer(), t: s.text() }, rules: [ordered] };

  it('run beside unrelated faults, and are reported at their last field', () => {
    expect(faults(FORM, 'lo=2&hi=1', spec)).to.deep.equal(['t required', 'hi rule']);
    expect(read(FORM, 'lo=1&hi=1&t=', spec).hi).to.equal(1);
  });

  it('wait for their own fields to be valid', () => {
    expect(faults(FORM, 'lo=x&hi=1&t=', spec)).to.deep.equal(['lo format']);
  });

  it('run inside objects', () => {
    const nested = { required: { r: s.list(s.object(spec)) } };
    expect(faults(FORM, 'r[3][lo]=2&r[3][hi]=1&r[3][t]=', nested)).to.deep.equal(['r.3.hi rule']);
  });

  it('see only their own fields', () => {
    const prying = { ...spec, rules: [{ ...ordered, test: (v) => v.t === '' }] };
    expect(() => read(FORM, 'lo=1&hi=1&t=', prying)).to.throw(s.SecondGuessError, 'own "fields"');
  });
});
