import { expect } from 'chai';
import * as s from 'safe-input';
import { allRefused, inForm, inJson, kept, refused } from '../support/field-cases.ts';

const schemaOf = (field) => field['~standard'].jsonSchema.input({ target: 'draft-2020-12' });

describe('line()', () => {
  it('trims before its bounds and pattern apply', () => {
    inForm(s.line({ min: 2, max: 3, pattern: /^[^x]+$/ }), [
      [' Zoë \r\n', 'Zoë'],
      ...kept('a\tb'),
      [' a ', refused('too_short')],
      ['abcd', refused('too_long')],
      ['ax', refused('pattern')],
      ['   ', refused('required')],
    ]);
  });

  it('refuses control characters and line breaks', () => {
    const texts = ['\0', '\n', '\r', '\x1b', '\x7f', '\x85', '\u2028'].map((sign) => `a${sign}b`);
    inForm(s.line(), allRefused('control_character', ...texts));
    inJson(s.line(), [
      ['1', refused('type')],
      ['"\\ud800"', refused('unicode')],
    ]);
  });

  it('publishes its bounds, as any trimmed text does', () => {
    for (const field of [s.line({ min: 1, max: 9 }), s.text({ min: 1, max: 9 }).trim()]) {
      expect(schemaOf(field)).to.include({ type: 'string', minLength: 1, maxLength: 9 });
    }
  });
});

describe('multiline()', () => {
  it('counts each line break once, and keeps the space around the text', () => {
    inForm(s.multiline({ max: 5 }), [
      ['ab\r\ncd', 'ab\ncd'],
      ['a\rb\n\r', 'a\nb\n\n'],
      ...kept(' a\t '),
      ['abc\r\nde', refused('too_long')],
      ...allRefused('control_character', 'a\0', 'a\f'),
    ]);
  });
});

describe('email({ max })', () => {
  it('lowers the limit', () => {
    inForm(s.email({ max: 7 }), [...kept('a@b.com'), ['ab@c.com', refused('too_long')]]);
    expect(schemaOf(s.email({ max: 7 })).maxLength).to.equal(7);
  });
});
