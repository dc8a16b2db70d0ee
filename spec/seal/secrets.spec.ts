import { deepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import { expect } from 'chai';
import * as s from 'safe-input';

describe('a part of the input that is frozen and not sealed', () => {
  const pin = s.text().secret();
  const MASK = '[secret]';
  const cases = {
    'an object with further members': [
      s.object({ required: { pin }, rest: s.text() }),
      { pin: '1234', a: 'b' },
      { pin: MASK, a: 'b' },
    ],
    'further members that are secret': [
      s.object({ required: { a: s.text() }, rest: pin }),
      { a: 'b', pin: '1234' },
      { a: 'b', pin: MASK },
    ],
    'an alternative': [
      s.anyOf([s.object({ required: { pin, a: s.text() } }), s.text()]),
      { pin: '1234', a: 'b' },
      { pin: MASK, a: 'b' },
    ],
    'a record': [s.record(pin), { a: '1234' }, { a: MASK }],
    'a record that waited for lookups': [s.record(pin.lookup(String)), { a: '1234' }, { a: MASK }],
    'a list': [s.list(pin), ['1234'], [MASK]],
    'a list that waited for lookups': [s.list(pin.lookup(String)), ['1234'], [MASK]],
  };
  for (const [name, [v, sent, masked]] of Object.entries(cases)) {
    it(`masks the secrets of ${name}`, async () => {
      const input = await s.ParsedInput.from({ v: sent }).validateAsync({ required: { v } });
      expect(s.redact({ ...input })).to.deep.equal({ v: masked });
      expect(inspect(input.v)).to.equal(inspect(masked));
      deepStrictEqual(input.v, sent);
      expect([s.unseal(input).v, Object.isFrozen(input.v)]).to.deep.equal([sent, true]);
    });
  }
});
