import { expect } from 'chai';
import * as s from 'safe-input';

const outcome = (field, text) => {
  const { value, issues } = field['~standard'].validate(text);
  return value ?? issues[0].message;
};

describe('an offset after a day or a time', () => {
  const [day, time] = [s.date, s.time].map((field) => field({ offset: 'ignore' }));

  it('is dropped when the field says so, and changes neither', () => {
    for (const offset of ['', 'Z', '+01:00', '-13:59', '+14:00']) {
      expect(outcome(day, `2017-11-13${offset}`)).to.equal('2017-11-13');
      expect(outcome(time, `23:30:00.000${offset}`)).to.equal('23:30:00');
    }
  });

  it('must be one that XML Schema has', () => {
    for (const offset of ['+14:01', '+1:00', '+0100', '+01:60', 'z', ' Z', 'ZZ']) {
      expect(outcome(day, `2017-11-13${offset}`), offset).to.equal('must be a date, as YYYY-MM-DD');
    }
  });

  it('leaves the calendar and the bounds in force', () => {
    expect(outcome(day, '2017-02-30Z')).to.contain('calendar');
    expect(outcome(s.time({ offset: 'ignore', max: '12:00' }), '12:01+14:00')).to.contain('after');
  });

  it('is otherwise named as the cause', () => {
    expect(outcome(s.date(), '2017-11-13+01:00')).to.equal(
      'must be a date, as YYYY-MM-DD, with no offset from UTC',
    );
    expect(outcome(s.time({ offset: 'reject' }), '09:30Z')).to.contain('with no offset from UTC');
  });

  it('takes no other setting', () => {
    for (const field of [s.date, s.time]) {
      expect(() => field({ offset: true })).to.throw(s.SpecError, 'offset must be');
    }
  });
});
