import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { sample } from '../../support/property.ts';
import { brief, refusal } from '../../support/requests.ts';

function formOf(pairs) {
  const form = new FormData();
  for (const [name, value] of pairs) form.append(name, value);
  return form;
}

function outcome(parse) {
  const shown = (_, value) => (value instanceof File ? [value.name, value.size] : value);
  try {
    return JSON.stringify(parse().unvalidated, shown);
  } catch (error) {
    return error.issues;
  }
}

describe('a form from memory', () => {
  const names = fc.constantFrom('a', 'a', 'a[]', 'b[0]', 'b[1][x]', 'c[d]', 'é', '__proto__', 'a[');
  const texts = fc.constantFrom('', 'x', 'Zoë & co', '1+1=2', 'x'.repeat(30));
  const files = fc.constantFrom(new File(['hi'], 'a.txt'), new File([], 'empty'));
  const limits = { bytes: 60, parameters: 4, files: 1, depth: 2 };

  for (const [name, values, make] of [
    ['FormData', fc.oneof(texts, files), formOf],
    ['URLSearchParams', texts, (pairs) => new URLSearchParams(pairs)],
  ]) {
    it(`as ${name} gives the same tree, or the same error, as its bytes`, async () => {
      for (const pairs of sample(fc.array(fc.tuple(names, values), { maxLength: 5 }), 300)) {
        const sent = new Response(make(pairs));
        const contentType = sent.headers.get('content-type');
        const raw = new s.RawInput(new Uint8Array(await sent.arrayBuffer()), {
          contentType,
          limits,
        });
        const got = outcome(() => s.ParsedInput.from(make(pairs), { limits }));
        expect(got, fc.stringify(pairs)).to.deep.equal(outcome(() => raw.parse()));
      }
    });
  }

  it('has its text converted, and an untouched file input is absent', () => {
    const form = formOf([
      ['n', '1'],
      ['n', '2'],
      ['photo', new File([], '')],
      ['_charset_', 'UTF-8'],
    ]);
    const spec = { required: { n: s.list(s.integer()) }, optional: { photo: s.file() } };
    expect(s.ParsedInput.from(form).validate(spec)).to.deep.equal({ n: [1, 2], photo: null });
  });

  it('takes dots as an option, and counts files against multipartBytes', () => {
    const dotted = s.ParsedInput.from(formOf([['a.b', '1']]), { dots: true });
    expect(dotted.unvalidated).to.deep.equal({ a: { b: '1' } });
    const large = s.ParsedInput.from(formOf([['f', new File(['abc'], 'f')]]), {
      limits: { multipartBytes: 2 },
    });
    expect(brief(refusal(() => large.unvalidated))).to.deep.equal(['limit']);
  });

  it('has the JSON in a file read by validateAsync', async () => {
    const form = formOf([['meta', new Blob(['[1]'], { type: 'application/json' })]]);
    const spec = { required: { meta: s.embeddedJson(s.list(s.integer())) } };
    expect(() => s.ParsedInput.from(form).validate(spec)).to.throw(s.SpecError, 'validateAsync');
    expect(await s.ParsedInput.from(form).validateAsync(spec)).to.deep.equal({ meta: [1] });
  });
});
