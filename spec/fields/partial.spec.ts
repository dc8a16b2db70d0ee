import { expect } from 'chai';
import * as s from 'safe-input';
import { FORM, JSON_TYPE, faults, fromJson, read } from '../support/requests.ts';

describe('partial() and provided()', () => {
  const home = s.object({ optional: s.partial({ city: s.line(), zip: s.line() }) });
  const fields = {
    size: s.integer().default(1),
    news: s.checkbox(),
    bio: s.line().nullable(),
    tags: s.list(s.line()),
    home,
  };
  const spec = { optional: s.partial(fields) };

  it('leave whatever is absent undefined, in every format', () => {
    for (const [type, body] of [
      [JSON_TYPE, '{}'],
      [FORM, 'size='],
      ['text/xml', '<a/>'],
    ]) {
      expect(Object.values(read(type, body, spec))).to.deep.equal(Array(5).fill(undefined));
    }
  });

  it('take null only for a nullable field', () => {
    expect(faults(JSON_TYPE, '{"size":null,"bio":null}', spec)).to.deep.equal(['size type']);
    expect(read(FORM, 'bio=', spec).bio).to.equal(null);
  });

  it('give only what was sent, at every depth', () => {
    const input = fromJson({ news: false, bio: null, home: { zip: '1' } }, spec);
    expect(s.provided(input)).to.deep.equal({ news: false, bio: null, home: { zip: '1' } });
    expect(s.isSafeInput(s.provided(input).home)).to.equal(false);
  });

  it("keep a class's own defaults, and fill its own property names", () => {
    class Settings {
      isActive = true;
      size = 9;
      setSize(size) {
        this.size = size;
      }
    }
    const into = (how, members) => s.object({ optional: s.partial(members) }).into(Settings, how);
    const required = {
      a: into('properties', { size: s.integer(), is_active: s.boolean(), other_name: s.line() }),
      b: into('setters', { size: s.integer() }),
    };
    const { a, b } = fromJson({ a: { is_active: false, other_name: 'x' }, b: {} }, { required });
    expect({ ...a }).to.deep.equal({ isActive: false, size: 9, other_name: 'x' });
    expect(b.size).to.equal(9);
  });
});
