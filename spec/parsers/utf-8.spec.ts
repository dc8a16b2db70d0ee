import { expect } from 'chai';
import fc from 'fast-check';
import { decodeUtf8 } from '../../lib/parsers/utf-8.ts';
import { forAll } from '../support/property.ts';

const reference = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function outcome(decode) {
  try {
    return decode();
  } catch (error) {
    return error.code;
  }
}

describe('decoding UTF-8', () => {
  it('agrees with TextDecoder on any bytes, at any alignment', () => {
    const good = ['a', '\0', 'word', '\u0080', 'é', 'ÿ'].map((text) => [...Buffer.from(text)]);
    const doubtful = fc.array(fc.constantFrom(0x41, 0x80, 0xbf, 0xc1, 0xc2, 0xc3, 0xc4, 0xe2), {
      maxLength: 3,
    });
    const pieces = fc.array(
      fc.oneof(
        { arbitrary: fc.constantFrom(...good), weight: 9 },
        { arbitrary: doubtful, weight: 1 },
      ),
    );
    const holds = (head, padding, tail) => {
      const bytes = Uint8Array.from([
        0,
        ...head.flat(),
        ...Array(padding).fill(0x20),
        ...tail.flat(),
      ]).subarray(1);
      expect(outcome(() => decodeUtf8(bytes))).to.equal(outcome(() => reference.decode(bytes)));
    };
    forAll([pieces, fc.integer({ min: 500, max: 540 }), pieces], holds, 2000);
  });
});
