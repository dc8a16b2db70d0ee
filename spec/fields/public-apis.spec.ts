import Ajv2020 from 'ajv/dist/2020.js';
import { expect } from 'chai';
import * as s from 'safe-input';
import { runCli } from 'safe-input/cli';
import { Engine } from 'safe-input/engine';
import { openApi } from 'safe-input/openapi';
import { safeInputFor } from 'safe-input/testing';
import { inMemory } from '../support/engines.ts';
import { allRefused, inForm, inJson, refused } from '../support/field-cases.ts';
import { FORM, JSON_TYPE, XML, brief, faults, parse, read, times } from '../support/requests.ts';

const schemaOf = (field) => field['~standard'].jsonSchema.input({ target: 'draft-2020-12' });

describe('object({ rest })', () => {
  const o = s.object({
    required: { id: s.text(), at: s.dateTime() },
    rest: s.integer(),
    ignore: ['_csrf'],
  });
  const at = new Date(0);

  it('takes further members, and gives a frozen object that may be probed', () => {
    const body = `<r><o id="1"><at>${at.toISOString()}</at><x>2</x><_csrf/></o></r>`;
    const value = parse(XML, body).validate({ required: { o } }).o;
    expect(value).to.deep.equal({ id: '1', at, x: 2 });
    expect([Object.isFrozen(value), 'y' in value]).to.deep.equal([true, false]);
    expect(faults(FORM, 'o[x]=a', { required: { o } })).to.deep.equal([
      'o.id required',
      'o.at required',
      'o.x format',
    ]);
  });

  it('waits for lookups, masks secrets, and is written as a result', async () => {
    const found = s.object({
      optional: { a: s.text().lookup(() => null) },
      rest: s.text().lookup(() => null),
    });
    const { left } = await parse(FORM, 'o[a]=1&o[b]=2').tryValidateAsync({
      required: { o: found },
    });
    expect(brief(left)).to.deep.equal(['o.a not_found', 'o.b not_found']);
    const keys = s.object({ required: { pin: s.text().secret() }, rest: s.text() });
    expect(s.redact(parse(FORM, 'keys[pin]=1').validate({ required: { keys } }))).to.deep.equal({
      keys: '[secret]',
    });
    const get = { route: 'GET /', returns: o, execute: () => ({ id: 'a', at, x: 1, _csrf: 'no' }) };
    expect((await inMemory({ endpoints: { get } }).send('GET /')).body).to.deep.equal({
      id: 'a',
      at: at.toISOString(),
      x: 1,
    });
  });

  it('is for object() alone, and cannot pick what .into() writes', () => {
    expect(faults(FORM, 'x=1', { required: {}, rest: s.text() })).to.deep.equal(['x unexpected']);
    for (const how of ['properties', 'setters', 'prototype', 'arguments']) {
      expect(() => s.anyOf([o]).into(Map, how)).to.throw(s.SpecError, 'declared names');
    }
  });
});

describe('exactlyOne and atLeastOne', () => {
  const optional = {
    t: s.line(),
    l: s.list(s.text()),
    box: s.checkbox(),
    b: s.boolean(),
    n: s.integer(),
  };
  const cases = [
    [{}, 0],
    [{ t: ' ', l: [], box: false, b: null }, 0],
    [{ b: false }, 1],
    [{ n: 0, t: '' }, 1],
    [{ l: [''], box: true }, 2],
  ];
  for (const [rule, code, holds] of [
    ['exactlyOne', 'exactly_one', (n) => n === 1],
    ['atLeastOne', 'at_least_one', (n) => n > 0],
  ]) {
    it(`${rule} counts what is given, and so does its schema`, () => {
      const spec = { optional, rules: [{ [rule]: Object.keys(optional) }] };
      const fits = new Ajv2020({ strictTypes: false }).compile(schemaOf(s.object(spec)));
      for (const [data, given] of cases) {
        const { left } = s.ParsedInput.from(data).tryValidate(spec);
        expect(left && brief(left)).to.deep.equal(holds(given) ? undefined : [`n ${code}`]);
        expect(fits(data), JSON.stringify(data)).to.equal(holds(given));
      }
    });
  }

  it('are met by generated input, among however many fields', () => {
    const many = Object.fromEntries(times(20, (index) => [`f${index}`, s.integer()]));
    const input = safeInputFor({ optional: many, rules: [{ exactlyOne: Object.keys(many) }] });
    expect(Object.values(input).filter((value) => value !== null)).to.have.length(1);
  });
});

describe('a tag that is not text', () => {
  it('is read by its own field', () => {
    const on = s.variant(
      'on',
      { true: s.object({ required: { max: s.integer() } }), false: s.object({}) },
      { tag: s.boolean() },
    );
    expect(read(FORM, 'v[on]=yes&v[max]=3', { required: { v: on } }).v).to.deep.equal({
      on: true,
      max: 3,
    });
    expect(faults(JSON_TYPE, '{"v":{"on":"true"}}', { required: { v: on } })).to.deep.equal([
      'v.on type',
    ]);
    const required = { v: s.variant('n', { 1: s.object({}) }, { tag: s.integer() }) };
    expect(read(FORM, 'v[n]=01', { required }).v).to.deep.equal({ n: 1 });
    expect(faults(FORM, 'v[n]=2', { required })).to.deep.equal(['v.n one_of']);
  });

  it('must be what each branch is named', () => {
    expect(() => s.variant('on', { yes: s.object({}) }, { tag: s.boolean() })).to.throw(
      s.SpecError,
      '"yes"',
    );
    expect(() => s.variant('on', { a: s.object({}) }, { tag: s.date() })).to.throw(
      s.SpecError,
      'boolean()',
    );
  });
});

describe('times, bounds and spellings', () => {
  it('time() gives HH:MM:SS', () => {
    inForm(s.time({ min: '09:00', max: '17:00' }), [
      ['09:30', '09:30:00'],
      [' 17:00:00.000', '17:00:00'],
      ['08:59:59', refused('too_early')],
      ['17:00:01', refused('too_late')],
      ...allRefused('format', '9:30', '24:00', '10:00:00.5', '10:00Z'),
    ]);
  });

  it('above and below leave the bound itself out', () => {
    inJson(s.number({ above: 0, below: 1 }), [
      ['0', refused('not_above')],
      ['1e-9', 1e-9],
      ['1', refused('not_below')],
    ]);
    inJson(s.decimal({ above: '0', below: 1 }), [
      ['"0.00"', refused('not_above')],
      ['0.5', '0.5'],
      ['"1.0"', refused('not_below')],
    ]);
    inJson(s.integer({ above: 0.5, below: 2 }), [
      ['0', refused('too_small')],
      ['1', 1],
      ['2', refused('too_big')],
    ]);
    inJson(s.bigInteger({ above: -1n }), [
      ['-1', refused('too_small')],
      ['0', 0n],
    ]);
    for (const field of [s.number, s.integer, s.decimal, s.bigInteger]) {
      expect(() => field({ above: 1, max: 1 })).to.throw(s.SpecError);
      expect(() => field({ above: 1, min: 1 })).to.throw(s.SpecError, 'not both');
    }
  });

  it('url() has a length and a pattern', () => {
    inForm(s.url({ max: 20, pattern: /^https:/ }), [
      ['https://a.example', 'https://a.example'],
      ['http://a.example', refused('pattern')],
      ['https://a.example/long', refused('too_long')],
    ]);
  });

  it('an HTTP date has three spellings, and its own comma', () => {
    const field = s.dateTime({ format: 'http' });
    const spellings = [
      'Sun, 06 Nov 1994 08:49:37 GMT',
      'Sunday, 06-Nov-94 08:49:37 GMT',
      'Sun Nov  6 08:49:37 1994',
    ];
    const date = new Date('1994-11-06T08:49:37Z');
    inForm(field, [
      ...spellings.map((text) => [text, date]),
      ['Mon, 06 Nov 1994 08:49:37 GMT', refused('format')],
      ['Sun, 31 Nov 1994 08:49:37 GMT', refused('no_such_date')],
    ]);
    const parsed = parse(FORM, '').with({ header: { v: spellings[0] } });
    expect(
      s.unseal(parsed.validate({ required: { v: s.list(field).from('header') } })).v,
    ).to.deep.equal([date]);
  });

  it("today is the zone's day", () => {
    const { now } = Date;
    Date.now = () => Date.parse('2027-03-01T22:00:00Z');
    try {
      inForm(s.date({ max: 'today', zone: 'Australia/Sydney' }), [
        ['2027-03-02', '2027-03-02'],
        ['2027-03-03', refused('too_late')],
      ]);
      inForm(s.date({ max: 'today' }), [['2027-03-02', refused('too_late')]]);
    } finally {
      Date.now = now;
    }
  });

  it('a day alone is its first instant, also where the clocks change at midnight', () => {
    const first = (zone, day, wanted) => inForm(s.dateTime({ zone }), [[day, wanted]]);
    first('America/Santiago', '2026-09-06', new Date('2026-09-06T04:00:00Z'));
    first('America/Havana', '2026-11-01', new Date('2026-11-01T04:00:00Z'));
    first('Pacific/Apia', '2011-12-30', refused('skipped_time'));
    first('America/Santiago', '2026-09-06T00:00', refused('skipped_time'));
  });

  it('a point is the decimal mark where it cannot group digits', () => {
    inForm(s.number({ locale: 'fr' }), [
      ['1 234.5', 1234.5],
      ['1,5', 1.5],
      ['1.234,5', refused('format')],
    ]);
    inForm(s.number({ locale: 'de' }), [['12.50', refused('format')]]);
  });
});

describe('an example and a deprecation', () => {
  const at = s.time().describe('When.', { example: '09:30', deprecated: true });
  const optional = { at, n: s.number({ above: 0 }), o: s.object({ rest: s.integer() }) };
  const get = { route: 'GET /', optional, rules: [{ atLeastOne: ['at', 'n'] }], execute: () => 0 };

  it('are published', async () => {
    const engine = new Engine({ endpoints: { get } });
    const [parameter] = openApi(engine, { title: '', version: '' }).paths['/'].get.parameters;
    expect(parameter.deprecated).to.equal(true);
    expect(parameter.schema).to.deep.include({ examples: ['09:30:00'], deprecated: true });
    let help = '';
    await runCli(engine, ['--help'], { stdout: { write: (text) => (help += text) } });
    for (const piece of [
      '(deprecated) (example: "09:30:00")',
      '<number >0..>',
      '--o.<name> <integer>',
      'at least one of --at, --n',
    ]) {
      expect(help).to.include(piece);
    }
  });

  it('must be valid, though it may have aged', () => {
    expect(() => schemaOf(s.integer({ min: 1 }).describe('', { example: 0 }))).to.throw(
      s.SpecError,
      'An example',
    );
    expect(
      schemaOf(s.date({ min: 'today' }).describe('', { example: '2001-01-01' })).examples,
    ).to.deep.equal(['2001-01-01']);
  });
});
