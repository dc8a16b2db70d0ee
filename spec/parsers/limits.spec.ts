import { expect } from 'chai';
import { RawInput } from 'safe-input';
import {
  FORM,
  JSON_TYPE,
  MULTIPART,
  XML,
  parse,
  parts,
  refusal,
  times,
} from '../support/requests.ts';

const repeatedPart = (head) => (count) => parts(...times(count, () => [head, 'x']));

describe('limits', () => {
  const cases = [
    ['bytes', JSON_TYPE, (size) => '1'.padEnd(size)],
    ['bytes', MULTIPART, (size) => parts(['name="a"', 'x'.repeat(size - 1)])],
    ['multipartBytes', MULTIPART, (size) => parts().padEnd(size)],
    ['parameters', FORM, (count) => 'a=1&'.repeat(count)],
    ['parameters', MULTIPART, repeatedPart('name="a"')],
    ['files', MULTIPART, repeatedPart('name="a"; filename="a"')],
    ['depth', JSON_TYPE, (depth) => '['.repeat(depth) + ']'.repeat(depth)],
    ['depth', FORM, (depth) => `a${'[a]'.repeat(depth - 1)}=1`],
    ['depth', XML, (depth) => `${'<a>'.repeat(depth)}<a/>${'</a>'.repeat(depth)}`],
  ];
  for (const [limit, contentType, bodyOf] of cases) {
    it(`takes ${contentType} at the limit "${limit}", and refuses it just past`, () => {
      const limits = { [limit]: 20 };
      expect(() => parse(contentType, bodyOf(20), { limits })).not.to.throw();
      const error = refusal(() => parse(contentType, bodyOf(21), { limits }));
      expect(error).to.include({ code: 'limit', status: 413 });
      expect(error.message).to.include(`"${limit}" limit of 20`);
    });
  }

  it('refuses nesting that would overflow the stack', () => {
    for (const [, contentType, bodyOf] of cases.filter(([limit]) => limit === 'depth')) {
      expect(refusal(() => parse(contentType, bodyOf(100_000))).code).to.equal('limit');
    }
  });

  it('measures a string in UTF-8', () => {
    const raw = new RawInput('"ééé"', { contentType: JSON_TYPE, limits: { bytes: 7 } });
    expect(raw.tryParse().left.code).to.equal('limit');
  });
});
