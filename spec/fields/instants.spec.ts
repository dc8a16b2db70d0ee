import { expect } from 'chai';
import * as s from 'safe-input';
import { allRefused, inForm, inJson, refused } from '../support/field-cases.ts';

describe('dateTime({ format })', () => {
  const NINE = new Date('2027-03-01T09:00:00Z');

  it("reads ISO 8601's other spellings", () => {
    const spellings = [
      '2027-03-01T10:00:00+0100',
      '2027-03-01T10:00+01',
      '20270301T090000,0Z',
      '2027-03-01T09:00:00Z',
    ];
    inForm(s.dateTime({ format: 'iso8601' }), [
      ...spellings.map((text) => [text, NINE]),
      ...allRefused('format', '2027-03-01T10:00:00', '2027-03-01T25:00Z', '2027-03-01T10:00+1'),
      ['2027-02-30T10:00+01', refused('no_such_date')],
    ]);
    inForm(s.dateTime(), [[spellings[0], refused('format')]]);
  });

  it('reads Unix time, to the millisecond', () => {
    inJson(s.dateTime({ format: 'unix' }), [
      ['1.005', new Date(1005)],
      ['1700000000.999999999', new Date(1700000000999)],
      ['-1', new Date(-1000)],
      ['1800000000.1239', new Date(1800000000123)],
      ['"2027-03-01T09:00:00Z"', NINE],
      ['"1"', refused('format')],
      ['true', refused('type')],
      ...allRefused('too_late', '1800000000000', '1e30'),
    ]);
    inForm(s.dateTime({ format: 'unix-ms' }), [
      [' 1500 ', new Date(1500)],
      ['1e3', refused('format')],
    ]);
  });

  it("takes 'now' as a bound", () => {
    const [past, future] = [-60_000, 60_000].map((offset) => new Date(Date.now() + offset));
    inForm(s.dateTime({ min: 'now' }), [
      [future.toISOString(), future],
      [past.toISOString(), refused('too_early')],
    ]);
    inForm(s.dateTime({ max: 'now' }), [
      [past.toISOString(), past],
      [future.toISOString(), refused('too_late')],
    ]);
    expect(() => s.dateTime({ format: 'iso' })).to.throw(s.SpecError, 'iso8601');
  });

  it('finds the start of a day whose midnight is skipped once, and in few steps', () => {
    const { prototype } = Intl.DateTimeFormat;
    const format = Object.getOwnPropertyDescriptor(prototype, 'format');
    let count = 0;
    const counted = {
      get() {
        return (count++, format.get.call(this));
      },
    };
    const startsIn = (zone, days) =>
      s.ParsedInput.from({ days }).validate({ required: { days: s.list(s.dateTime({ zone })) } })
        .days;
    Object.defineProperty(prototype, 'format', counted);
    try {
      const [start] = startsIn('America/Santiago', Array(100).fill('2024-09-08'));
      expect([start.toISOString(), count > 0 && count < 10]).to.deep.equal([
        '2024-09-08T04:00:00.000Z',
        true,
      ]);
    } finally {
      Object.defineProperty(prototype, 'format', format);
    }
    // These clocks went from 23:30 to 00:30.
    expect(startsIn('America/Toronto', ['1919-03-31'])[0].toISOString()).to.equal(
      '1919-03-31T04:30:00.000Z',
    );
  });
});
