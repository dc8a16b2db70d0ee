import { expect } from 'chai';
import { isLeft, isRight } from 'fp-ts/lib/Either.js';
import * as s from 'safe-input';
import { ParsedInput, RawInput, unseal } from 'safe-input';
import {
  FORM,
  JSON_TYPE,
  faults,
  parse,
  parseFault,
  read,
  refusal,
  tree,
} from '../support/requests.ts';

const spec = { required: { n: s.integer() } };

describe('RawInput', () => {
  it('keeps the exact bytes', () => {
    const bytes = Uint8Array.of(0xef, 0xbb, 0xbf, 0xff);
    expect(new RawInput(bytes).bytes).to.deep.equal(bytes);
    expect([...new RawInput('é').bytes]).to.deep.equal([0xc3, 0xa9]);
  });

  it('picks the parser by content type, in any case and by suffix', () => {
    expect(tree('Application/Problem+JSON; v=1', '{"n":1}')).to.deep.equal({ n: 1 });
    expect(tree('application/atom+xml', '<o n="1"/>')).to.deep.equal({ n: '1' });
  });

  it('answers a missing or unknown type with 415, naming what is accepted', () => {
    for (const contentType of [undefined, 'text/plain', 'application/jsonp']) {
      const error = refusal(() => parse(contentType, '{}'));
      expect(error).to.include({ code: 'unsupported', status: 415 });
      expect(error.message).to.include(JSON_TYPE).and.include(FORM);
    }
  });

  it('reads an empty body as no fields, whatever its type', () => {
    for (const contentType of [undefined, JSON_TYPE, 'text/xml', 'image/png; charset=x']) {
      expect(read(contentType, '', { optional: { a: s.text() } })).to.deep.equal({ a: null });
    }
  });

  it('gives an Either from the "try" forms', () => {
    const attempt = (body) => new RawInput(body, { contentType: JSON_TYPE }).tryParse();
    expect(isLeft(attempt('{'))).to.equal(true);
    expect(isLeft(attempt('{}').right.tryValidate(spec))).to.equal(true);
    expect(isRight(attempt('{"n":1}').right.tryValidate(spec))).to.equal(true);
  });

  it('says what to use for data that is already parsed', () => {
    expect(() => new RawInput({ n: 1 })).to.throw(s.SpecError, 'ParsedInput.from()');
  });
});

describe('a custom parser', () => {
  const custom = (parse) => ({ mediaTypes: ['text/*'], textual: true, parse });

  it('is chosen by parserFor(), after any that names the type', () => {
    const [wild, exact] = [custom(() => ({})), s.jsonParser({ mediaTypes: ['text/plain'] })];
    expect(s.parserFor('text/csv', [wild, exact])).to.equal(wild);
    expect(s.parserFor('TEXT/plain; charset=utf-8', [wild, exact])).to.equal(exact);
    expect(refusal(() => s.parserFor(JSON_TYPE, [wild])).status).to.equal(415);
  });

  it('has its text converted, and its output held to the same rules', () => {
    const parser = custom((input) => Object.fromEntries([input.text().split(' ')]));
    expect(parse('text/x', 'n 5', { parser }).validate(spec).n).to.equal(5);
    expect(parseFault('text/x', '__proto__ 5', { parser })).to.equal('format forbidden_key');
  });

  it('refuses a body by throwing InvalidValue', () => {
    const parser = custom(() => {
      throw new s.InvalidValue('No header row', 'csv');
    });
    expect(parseFault('text/x', 'x', { parser })).to.equal('parse csv');
  });
});

describe('ParsedInput', () => {
  it("neither changes nor freezes the caller's data, nor follows it", () => {
    const data = { v: { list: [1] } };
    const input = ParsedInput.from(data).validate({ required: { v: s.anyJson() } });
    data.v.list.push(2);
    expect(input.v).to.deep.equal({ list: [1] });
  });

  it('converts strings from memory only when told that they are text', () => {
    expect(ParsedInput.from({ n: '1' }, { textual: true }).validate(spec).n).to.equal(1);
    expect(ParsedInput.from({ n: '1' }).tryValidate(spec).left.invalid).to.deep.equal(['n']);
  });

  it('refuses cyclic data', () => {
    const data = {};
    data.n = data;
    expect(ParsedInput.from(data).tryValidate(spec).left.code).to.equal('limit');
  });

  it('can be validated again with another spec', () => {
    const parsed = parse(FORM, 'n=1');
    expect(parsed.validate(spec).n).to.equal(1);
    expect(parsed.validate({ required: { n: s.list(s.text()) } }).n).to.deep.equal(['1']);
  });

  it('refuses a body that is no object, unless a field takes the document', () => {
    expect(refusal(() => read(JSON_TYPE, '[1]', spec))).to.include({ code: 'format', status: 400 });
    const whole = { required: { ids: s.list(s.integer()).from('document') } };
    expect(read(JSON_TYPE, '[1]', whole)).to.deep.equal({ ids: [1] });
    expect(faults(JSON_TYPE, '[1,"x"]', whole)).to.deep.equal(['1 type']);
  });

  it('leaves out the names that the spec ignores', () => {
    expect(read(FORM, 'n=1&_csrf=x', { ...spec, ignore: ['_csrf'] })).to.deep.equal({ n: 1 });
  });
});

describe('endpoints', () => {
  it('come from endpoint()', () => {
    const double = s.endpoint({ ...spec, execute: ({ n }) => n * 2 });
    expect(double.execute(parse(FORM, 'n=4').validate(double))).to.equal(8);
  });

  it('are instances of a class', () => {
    class Scale {
      required = { n: s.integer() };
      optional = { by: s.integer().default(3) };
      // Its own members, though their names are close to a spec's.
      limit = 10;
      advice = 'none';
      execute = ({ n, by }) => n * by;
    }
    expect(unseal(parse(FORM, 'n=4').validate(new Scale()))).to.deep.equal({ n: 4, by: 3 });
    expect(() => parse(FORM, 'n=4').validate(Scale)).to.throw(s.SpecError, 'not the class');
  });
});
