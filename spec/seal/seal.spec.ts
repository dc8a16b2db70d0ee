import { inspect } from 'node:util';
import { expect } from 'chai';
import * as t from 'io-ts';
import * as s from 'safe-input';
import { SecondGuessError, isSafeInput, unseal } from 'safe-input';
import { fromJson } from '../support/requests.ts';

const spec = {
  required: {
    email: s.email(),
    address: s.object({ required: { city: s.text() } }),
    tags: s.list(s.text()),
    at: s.dateTime(),
  },
  optional: { age: s.integer() },
};
const data = {
  email: 'zoe@example.com',
  address: { city: 'Oslo' },
  tags: ['a'],
  at: '2026-01-02T03:04:05.000Z',
};

describe('SafeInput', () => {
  const input = fromJson(data, spec);

  for (const [where, value, name] of [
    ['at the top', input, 'email'],
    ['in a nested object', input.address, 'city'],
  ]) {
    const operations = {
      'in, with a declared name': () => name in value,
      'in, with another name': () => 'other' in value,
      'Reflect.has': () => Reflect.has(value, name),
      'reading an undeclared name': () => value.other,
      'Object.hasOwn of an undeclared name': () => Object.hasOwn(value, 'other'),
      hasOwnProperty: () => value.hasOwnProperty,
      assignment: () => (value[name] = 'x'),
      'assignment of a new name': () => (value.other = 'x'),
      'Object.assign': () => Object.assign(value, { [name]: 'x' }),
      deletion: () => Reflect.deleteProperty(value, name),
      definition: () => Object.defineProperty(value, name, { value: 'x' }),
      'a prototype change': () => Object.setPrototypeOf(value, null),
    };
    for (const [what, operation] of Object.entries(operations)) {
      it(`throws on ${what} ${where}`, () => expect(operation).to.throw(SecondGuessError));
    }
  }

  it('says what to do instead', () => {
    expect(() => input.emial).to.throw('Did you mean "email"?');
    expect(() => input.hasOwnProperty).to.throw('has a property:');
    expect(() => 'age' in input).to.throw('Read the field');
    expect(() => (input.age = 1)).to.throw('unseal(input)');
  });

  it('can be awaited and returned from an async function', async () => {
    expect((await (async () => input)()) === input).to.equal(true);
  });

  it('can be stringified, spread, destructured and listed', () => {
    const { age, ...rest } = input;
    expect(age).to.equal(null);
    expect(Object.keys(rest)).to.deep.equal(['email', 'address', 'tags', 'at']);
    expect(Object.entries(input.address)).to.deep.equal([['city', 'Oslo']]);
    expect(Object.hasOwn(input, 'age')).to.equal(true);
    expect(JSON.parse(JSON.stringify(input))).to.deep.equal({ ...data, age: null });
  });

  it('writes a bigint into JSON as the string that bigInteger() reads', () => {
    const big = fromJson({ n: ['12'] }, { required: { n: s.list(s.bigInteger()) } });
    expect(JSON.stringify(big)).to.equal('{"n":["12"]}');
  });

  it('is inspected as plain data', () => {
    expect(inspect(input)).to.equal(inspect(unseal(input)));
  });

  it('masks secrets at any depth when inspected', () => {
    const login = s.object({ required: { key: s.text().secret() } });
    const required = { a: s.text().secret(), b: s.list(login), c: s.anyOf([login]) };
    const key = 'hunter2';
    const secretive = fromJson({ a: key, b: [{ key }], c: { key } }, { required });
    expect(secretive.a).to.equal(key);
    for (const options of [{}, { showProxy: true, showHidden: true }]) {
      expect(inspect(secretive, { depth: 9, ...options })).not.to.include(key);
    }
  });

  it('lets a declared field win over a hook', () => {
    const hooks = { then: 'a', toJSON: 'b', constructor: 'c', hasOwnProperty: 'd' };
    const required = Object.fromEntries(Object.keys(hooks).map((name) => [name, s.text()]));
    expect({ ...fromJson(hooks, { required }) }).to.deep.equal(hooks);
  });

  it('holds real frozen arrays, and dates whose setters throw', () => {
    expect(input.tags).to.be.an('array').that.is.frozen;
    expect(input.at).to.be.instanceOf(Date);
    expect(() => input.at.setFullYear(1999)).to.throw(SecondGuessError);
    expect(input.at).to.be.frozen;
  });

  it('gives open shapes as frozen data that may be probed', () => {
    const required = {
      record: s.record(s.list(s.integer())),
      union: s.anyOf([s.object({ required: { a: s.list(s.integer()) } })]),
      json: s.anyJson(),
      codec: t.type({ a: t.array(t.number) }),
    };
    const value = { a: [1] };
    const open = fromJson({ record: value, union: value, json: value, codec: value }, { required });
    for (const member of Object.values(open)) {
      expect(['a' in member, member.b]).to.deep.equal([true, undefined]);
      expect([member, member.a].every(Object.isFrozen)).to.equal(true);
    }
  });

  it('keeps a default from being changed, through it or through the original', () => {
    const original = ['a'];
    const withDefault = { optional: { tags: s.list(s.text()).default(original) } };
    original.push('b');
    expect(() => fromJson({}, withDefault).tags.push('c')).to.throw(TypeError);
    expect(fromJson({}, withDefault).tags).to.deep.equal(['a']);
  });

  it("leaves the objects of the user's own code as they are", () => {
    const own = { count: 1 };
    expect(fromJson({ a: 1 }, { required: { a: s.integer().map(() => own) } }).a).to.equal(own);
    expect(own).not.to.be.frozen;
  });

  it('has no public constructor', () => {
    expect(s).not.to.have.property('SafeInput');
    expect(isSafeInput(new input.constructor())).to.equal(false);
  });

  it('cannot be forged', () => {
    const forgeries = [{ ...input }, new Proxy(input, {}), Object.create(input), unseal(input), 1];
    expect(isSafeInput(input)).to.equal(true);
    expect(forgeries.map(isSafeInput)).not.to.include(true);
  });

  it('unseals into a deep copy that can be changed', () => {
    const copy = unseal(input);
    copy.address.city = 'Bergen';
    copy.tags.push('b');
    copy.at.setUTCFullYear(1999);
    expect(copy.at.getUTCFullYear()).to.equal(1999);
    expect(unseal(input)).to.deep.equal({ ...data, at: new Date(data.at), age: null });
  });
});
