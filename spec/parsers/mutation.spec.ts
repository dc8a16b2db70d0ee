import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { forAll } from '../support/property.ts';
import { FORM, JSON_TYPE, MULTIPART, XML, latin1, parts } from '../support/requests.ts';

const spec = {
  required: { a: s.text(), n: s.list(s.integer()) },
  optional: {
    o: s.object({ optional: { d: s.dateTime(), e: s.embeddedJson(s.anyJson()) } }),
    u: s.anyOf([s.decimal(), s.record(s.boolean())]),
    f: s.file(),
  },
};

const SAMPLES = {
  [JSON_TYPE]: '{"a":"é\\n","n":[1,2e0],"o":{"d":"2026-01-02T03:04:05Z","e":"[1]"},"u":1.5}',
  [FORM]: 'a=%C3%A9+x&n[]=1&n[]=2&o[d]=2026-01-02T03%3A04%3A05Z&o[e]=%5B1%5D&u[k]=on',
  [XML]:
    '<?xml version="1.0" encoding="UTF-8"?><p:r xmlns:p="urn:p" a="é&amp;"><!-- c --><n>1</n>' +
    '<n>&#50;</n><o><e><![CDATA[[1]]]></e></o><?p q?><u><k>on</k></u></p:r>',
  [MULTIPART]: parts(
    ['name="a"\r\nContent-Type: text/plain; charset=utf-8', 'é'],
    ['name="n[]"', '1'],
    ['name="f"; filename="f.txt"; filename*=UTF-8\'\'%C3%A9', 'content'],
  ),
};

const TOKENS = [
  ...'{}[]<>"\'\\&=%+;:,/-?!# \0\n\xff\xc3',
  ...['\r\n', '--B', '\r\n\r\n', '__proto__', 'constructor', '\\ud800', '1e999', '\xef\xbb\xbf'],
  ...['&#x110000;', '<![CDATA[', ']]>', '<!--', '<?', ' xsi:nil="true"', 'utf-16', '[]', '%E9'],
].map(latin1);

const edits = fc.array(
  fc.record({
    at: fc.nat(),
    remove: fc.constantFrom(0, 0, 1, 2, 9, 1000),
    insert: fc.oneof(fc.constantFrom(...TOKENS), fc.uint8Array({ maxLength: 2 }), fc.nat()),
  }),
  { minLength: 1, maxLength: 4 },
);

/** A number as `insert` copies a piece of the body itself. */
function edited(bytes, { at, remove, insert }) {
  const [start, from] = [at, insert].map((offset) => offset % (bytes.length + 1));
  const piece = typeof insert === 'number' ? bytes.subarray(from, from + 20) : insert;
  return Buffer.concat([bytes.subarray(0, start), piece, bytes.subarray(start + remove)]);
}

/** Any exception fails the property, since the "try" forms must not throw. */
function expectInputOrError(bytes, contentType) {
  const parsed = new s.RawInput(bytes, { contentType }).tryParse();
  const result = parsed._tag === 'Right' ? parsed.right.tryValidate(spec) : parsed;
  if (result._tag === 'Right') expect(s.isSafeInput(result.right)).to.equal(true);
  else expect(result.left.toProblem().status).to.be.within(400, 422);
}

describe('any bytes give a SafeInput or an InputError', () => {
  for (const [contentType, sample] of Object.entries(SAMPLES)) {
    it(`for mutations of ${contentType}`, () => {
      expect(new s.RawInput(sample, { contentType }).parse().validate(spec).a).to.include('é');
      const mutants = edits.map((list) => list.reduce(edited, Buffer.from(sample)));
      forAll([mutants, fc.constant(contentType)], expectInputOrError, 2000);
    });
  }

  it('for random bytes under mutated content types', () => {
    const labels = ['', '; charset=utf-16', '; charset=iso-2022-jp', '; charset="gb18030"'];
    const types = Object.keys(SAMPLES).flatMap((type) => labels.map((label) => type + label));
    const mutated = fc
      .tuple(fc.constantFrom(...types), fc.option(edits, { freq: 2, nil: [] }))
      .map(([type, list]) => list.reduce(edited, latin1(type)).toString('latin1'));
    forAll([fc.uint8Array({ size: 'medium' }), mutated], expectInputOrError, 2000);
  });
});
