import { expect } from 'chai';
import fc from 'fast-check';
import { RawInput, anyJson, formParser, text, unseal } from 'safe-input';
import { forAll } from '../../support/property.ts';
import { FORM, parse, parseFault, times, tree } from '../../support/requests.ts';

describe('the form parser', () => {
  const readings = {
    'a=1+2%2B%263&&b&c=': { a: '1 2+&3', b: '', c: '' },
    'a=100%&b=%zz%C3%A9%': { a: '100%', b: '%zzé%' },
    '%F0%9F%98%80=é表&😀%26=%3D&z': { '😀': 'é表', '😀&': '=', z: '' },
    'a=b=c': { a: 'b=c' },
    'a=x[0]=y': { a: 'x[0]=y' },
    'a=1\r\n': { a: '1' },
    'a=%EF%BB%BFx': { a: '\ufeffx' },
    'a.b=1': { 'a.b': '1' },
    'a%5Bb%5D[c]=1': { a: { b: { c: '1' } } },
    'a[]=1&a=2&a[]=3': { a: ['1', '2', '3'] },
    'a[5]=x&a[9]=y': { a: { 5: 'x', 9: 'y' } },
    'toString=1&a[valueOf][b]=2': { toString: '1', a: { valueOf: { b: '2' } } },
  };
  for (const [body, data] of Object.entries(readings)) {
    it(`reads ${JSON.stringify(body)}`, () => expect(tree(FORM, body)).to.deep.equal(data));
  }

  const refusals = {
    'format bad_name': [
      '=1',
      '[a]=1',
      'a[b]junk=1',
      'a[b=1',
      'a[][x]=1',
      'a=1&a[b]=2',
      'a[b]=2&a=1',
    ],
    'format forbidden_key': ['__proto__=1', 'a[__proto__][x]=1', '%5F_proto__[]=1'],
    'parse bad_bytes': [
      'a=%E9',
      'a=%C3',
      '%C3=%A9',
      'a=%C3&%A9=1',
      '%FF=1',
      'a=%ED%A0%80',
      'a=%C0%80',
      'a=%F4%90%80%80',
    ],
  };
  for (const [fault, bodies] of Object.entries(refusals)) {
    it(`refuses with ${fault}`, () => {
      for (const body of bodies) expect(parseFault(FORM, body), body).to.equal(fault);
    });
  }

  it('keeps every pair of a long form', () => {
    expect(tree(FORM, times(5000, (i) => `a=${i}`).join('&')).a).to.deep.equal(times(5000, String));
  });

  it('reads dots when asked to', () => {
    const parser = formParser({ dots: true });
    expect(tree(FORM, 'a.b[0].c=1', { parser })).to.deep.equal({ a: { b: { 0: { c: '1' } } } });
    expect(parseFault(FORM, 'a.__proto__=1', { parser })).to.equal('format forbidden_key');
  });

  it('takes the charset from a field, which the spec need not declare', () => {
    const parser = formParser({ charsetField: 'charset' });
    const parsed = parse(FORM, 'a=%80&charset=windows-1252', { parser });
    expect(parsed.validate({ required: { a: text() } }).a).to.equal('€');
  });

  it('refuses a form that names two charsets, but not one that names one twice', () => {
    const parser = formParser({ charsetField: 'c' });
    expect(parseFault(FORM, 'c=utf-8&c=gbk', { parser })).to.equal('format bad_name');
    expect(tree(FORM, 'c=latin1&c=&c=windows-1252&a=%E9', { parser }).a).to.equal('é');
  });

  it('decodes values as URLSearchParams does, or refuses what that would replace', () => {
    const pieces = [
      '%',
      '+',
      'a',
      'é',
      '😀',
      '%2',
      '%2B',
      '%C3',
      '%a9',
      '%E2%82',
      '%F0%9F%98',
      '%80',
    ];
    const values = fc.array(fc.constantFrom(...pieces)).map((list) => list.join(''));
    const holds = (value) => {
      // Node's URLSearchParams misreads raw non-ASCII text beside a stray "%".
      const escaped = value.replace(/[^ -~]+/g, encodeURIComponent);
      const wanted = new URLSearchParams(`a=${escaped}`).get('a');
      if (wanted.includes('\ufffd')) {
        expect(parseFault(FORM, `a=${value}`)).to.equal('parse bad_bytes');
      } else expect(tree(FORM, `a=${value}`).a).to.equal(wanted);
    };
    forAll([values], holds, 1000);
  });

  it('reads a query as it reads the same text in a body, over any bytes', () => {
    const pieces = [
      'a',
      'b',
      '=',
      '&',
      '+',
      '%',
      '%26',
      '%3D',
      '%C3',
      '%a9',
      'é',
      '[',
      ']',
      '%5B%5D',
      '\n',
      '\r',
    ];
    const anything = { optional: { a: anyJson(), b: anyJson(), 'a b': anyJson(), é: anyJson() } };
    const outcome = (parsed) => {
      const { left, right } = parsed.right?.tryValidate(anything) ?? parsed;
      return left ? left.status === 422 && left.unexpected : unseal(right);
    };
    forAll(
      [fc.array(fc.constantFrom(...pieces))],
      (chosen) => {
        const text = chosen.join('');
        const asQuery = { right: new RawInput('').parse().with({ method: 'GET', query: text }) };
        const asBody = new RawInput(text, { contentType: FORM }).tryParse();
        expect(outcome(asQuery), text).to.deep.equal(outcome(asBody));
      },
      3000,
    );
  });
});
