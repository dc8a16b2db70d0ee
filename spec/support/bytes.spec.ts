import { expect } from 'chai';
import fc from 'fast-check';
import { ByteCollector } from '../../lib/support/bytes.ts';
import { forAll } from './property.ts';

describe('the byte collector', () => {
  it('gives back any bytes in order, however they were cut', () => {
    const sizes = fc.array(fc.oneof(fc.nat(3), fc.nat(1500)), { maxLength: 60, size: 'max' });
    forAll([sizes], (lengths) => {
      const chunks = lengths.map((length, index) => Buffer.alloc(length, index));
      const collector = new ByteCollector();
      for (const chunk of chunks) collector.add(chunk);
      expect(Buffer.concat(collector.pieces()).equals(Buffer.concat(chunks))).to.equal(true);
    });
  });

  it('holds few objects for many tiny chunks', () => {
    const collector = new ByteCollector();
    for (let count = 0; count < 100_000; count++) collector.add(Uint8Array.of(count));
    expect(collector.pieces().length).to.be.below(20);
  });
});
