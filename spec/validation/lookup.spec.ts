import { expect } from 'chai';
import { InvalidValue, ParsedInput, SpecError, integer, list, object, unseal } from 'safe-input';
import { brief, rejection } from '../support/requests.ts';

const user = integer().lookup(async (id, services) => services.users.get(id));
const services = {
  users: new Map([
    [1, { name: 'Zoë' }],
    [2, { name: 'Ali' }],
  ]),
};
const validate = (data, spec) => ParsedInput.from(data).validateAsync(spec, services);

describe('.lookup()', () => {
  it('sees the services, and feeds the steps after it', async () => {
    const team = object({ required: { lead: user } }).map(({ lead }) => lead.name);
    const input = await validate({ a: 1, team: { lead: 2 } }, { required: { a: user, team } });
    expect(input.a).to.equal(services.users.get(1));
    expect(input.team).to.equal('Ali');
  });

  it('runs all lookups at the same time', async () => {
    let running = 0;
    const slow = integer().lookup(async () => {
      running++;
      await new Promise(setImmediate);
      return running;
    });
    const spec = { required: { a: slow, b: list(object({ required: { c: slow } })) } };
    const input = await validate({ a: 1, b: [{ c: 1 }, { c: 1 }] }, spec);
    expect(unseal(input)).to.deep.equal({ a: 3, b: [{ c: 3 }, { c: 3 }] });
  });

  it('reports everything that was not found', async () => {
    const spec = { required: { a: user, b: list(user) } };
    const error = await rejection(validate({ a: 9, b: [1, 8] }, spec));
    expect(brief(error)).to.deep.equal(['a not_found', 'b.1 not_found']);
  });

  it('takes 0 and false as found', async () => {
    const spec = { required: { a: integer().lookup(() => 0), b: integer().lookup(() => false) } };
    expect(unseal(await validate({ a: 1, b: 1 }, spec))).to.deep.equal({ a: 0, b: false });
  });

  it('runs only when all else is valid', async () => {
    const untouched = integer().lookup(() => expect.fail('the lookup ran'));
    const result = await ParsedInput.from({ a: 1, z: 1 }).tryValidateAsync({
      required: { a: untouched },
    });
    expect(brief(result.left)).to.deep.equal(['z unexpected']);
  });

  it('lets a rule see what was found', async () => {
    const rule = { fields: ['a', 'b'], test: ({ a, b }) => a.name !== b.name, message: 'is a' };
    const spec = { required: { a: user, b: user }, rules: [rule] };
    expect(brief(await rejection(validate({ a: 1, b: 1 }, spec)))).to.deep.equal(['b rule']);
  });

  it('takes InvalidValue as a refusal, and lets any other exception through', async () => {
    const failing = (error) => ({ required: { a: integer().lookup(() => Promise.reject(error)) } });
    const refused = await rejection(validate({ a: 1 }, failing(new InvalidValue('is closed'))));
    expect(refused.message).to.equal('a is closed');
    const outage = new Error('no database');
    expect(await rejection(validate({ a: 1 }, failing(outage)))).to.equal(outage);
  });

  it('is refused by the synchronous forms, even when absent', () => {
    const spec = { optional: { a: list(user) } };
    expect(() => ParsedInput.from({}).tryValidate(spec)).to.throw(SpecError, 'validateAsync');
  });

  it('runs a thousand at a time, and no more once the error is full', async () => {
    const ids = Array.from({ length: 2500 }, (_, index) => index);
    const run = (found, a = ids, around = (field) => field) => {
      const counts = { started: 0, running: 0, most: 0 };
      const id = integer().lookup(async (one) => {
        counts.started++;
        counts.most = Math.max(counts.most, ++counts.running);
        await new Promise(setImmediate);
        counts.running--;
        return found(one);
      });
      return [counts, validate({ a }, { required: { a: around(list(id).label('Ids')) } })];
    };
    const [all, input] = run((id) => id);
    expect([(await input).a, all.most]).to.deep.equal([ids, 1000]);
    const [nested, rows] = run(Number, Array(10).fill(ids.slice(0, 500)), list);
    expect([(await rows).a.length, nested.most]).to.deep.equal([10, 1000]);
    const [, lateMiss] = run((id) => (id === 2400 ? null : id));
    expect(brief(await rejection(lateMiss))).to.deep.equal(['a.2400 not_found']);
    const [some, refused] = run(() => null);
    expect([(await rejection(refused)).truncated, some.started]).to.deep.equal([true, 1000]);
  });
});
