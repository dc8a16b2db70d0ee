import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import * as s from 'safe-input';
import { fromJson } from '../support/requests.ts';

describe('the names that tools ask for', () => {
  const input = fromJson({ a: 'x' }, { required: { a: s.text() } });

  it('read as absent', () => {
    for (const name of ['asymmetricMatch', '$$typeof', 'nodeType', 'inspect', 'toPostgres']) {
      expect([input[name], name in input, Object.hasOwn(input, name)]).to.deep.equal([
        undefined,
        false,
        false,
      ]);
    }
  });

  it('do not include likely fields', () => {
    for (const name of ['status', 'message', 'length', 'method', 'name', 'type']) {
      expect(() => input[name], name).to.throw(s.SecondGuessError);
      expect(() => name in input, name).to.throw(s.SecondGuessError);
    }
    expect(() => input.stack).to.throw(s.SecondGuessError);
  });

  it('are fields like any other once they are declared', () => {
    for (const name of ['nodeType', 'stack', 'constructor']) {
      const declared = fromJson({ [name]: 'x' }, { required: { [name]: s.text() } });
      expect(declared[name]).to.equal('x');
      expect(() => name in declared, name).to.throw(s.SecondGuessError);
    }
  });
});

describe('secrets', () => {
  const key = s.text().secret();
  const login = s.object({ required: { user: s.text(), key } });
  const required = {
    key,
    one: login,
    rows: s.list(login),
    keys: s.record(key),
    either: s.anyOf([login]),
    at: s.dateTime(),
  };
  const sent = { user: 'zoe', key: 'hunter2' };
  const data = {
    key: sent.key,
    one: sent,
    rows: [sent],
    keys: { a: sent.key },
    either: sent,
    at: new Date(0),
  };
  const input = fromJson(data, { required });

  it('are masked at every depth by redact(), which gives a plain copy', () => {
    const masked = { user: 'zoe', key: '[secret]' };
    const copy = s.redact({ input }).input;
    expect(copy).to.deep.equal({
      ...data,
      key: '[secret]',
      one: masked,
      rows: [masked],
      keys: '[secret]',
      either: '[secret]',
    });
    expect([copy, copy.one, copy.rows[0]].some(s.isSafeInput)).to.equal(false);
    expect(input.key).to.equal('hunter2');
  });

  it("stay out of node:assert's diff and console.dir, which show the rest", () => {
    expect(() => assert.deepEqual(input, {})).to.throw(/^(?![^]*hunter2)[^]*user: 'zoe'/);
    expect(inspect(input, { customInspect: false, depth: 9 })).to.match(/^(?![^]*hunter2)[^]*zoe/);
    assert.deepEqual(input, data);
  });
});

describe("another realm's values", () => {
  it('are read, and copied, as our own are', () => {
    const { data, pattern } = runInNewContext(
      '({ data: { o: { at: new Date(0), code: "a" } }, pattern: /a/ })',
    );
    const o = s.object({ required: { at: s.dateTime(), code: s.text({ pattern }) } });
    expect(s.ParsedInput.from(data).validate({ required: { o } }).o.at.getTime()).to.equal(0);
    expect(s.unseal(data).o.at).to.be.instanceOf(Date);
  });
});
