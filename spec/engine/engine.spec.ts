import { expect } from 'chai';
import { InputError, SpecError, endpoint, integer, text, unseal } from 'safe-input';
import { Engine } from 'safe-input/engine';
import { rejection } from '../support/requests.ts';

const rename = endpoint({
  route: 'PUT /users/:id',
  required: { id: integer(), key: text().from('header:x-key'), by: text().from('user') },
  optional: { region: text().from('env:REGION'), tenant: text().from('context') },
  execute: (input) => unseal(input),
});

describe('Engine', () => {
  const engine = new Engine({ endpoints: { rename }, env: { REGION: 'eu' } });

  it('takes data by field name, wherever HTTP would carry it', async () => {
    const wanted = { id: 1, key: 'k', by: 'zoe', region: 'eu', tenant: 't' };
    const [data, context] = [{ id: 1, key: 'k' }, { tenant: 't' }];
    expect(await engine.run('rename', data, { user: 'zoe', context })).to.deep.equal(wanted);
    expect(await engine.as('zoe').rename(data, { context })).to.deep.equal(wanted);
  });

  it("never takes the server's own values from the data", async () => {
    const data = { id: 1, key: 'k', by: 'root', region: 'us', tenant: 'x' };
    const error = await rejection(engine.run('rename', data));
    expect(error).to.be.instanceOf(InputError);
    expect([error.missing, error.unexpected]).to.deep.equal([['by'], ['by', 'region', 'tenant']]);
  });

  it("calls a class's execute on its instance, with services, user and notify alone", async () => {
    class Greet {
      required = { name: text() };
      #greeting = 'Hello';
      execute({ name }, { notify, ...context }) {
        return [`${this.#greeting}, ${name}`, typeof notify, context];
      }
    }
    const greeter = new Engine({ endpoints: { greet: new Greet() }, services: { db: 1 } });
    expect(await greeter.as(7).greet({ name: 'Zoë' })).to.deep.equal([
      'Hello, Zoë',
      'function',
      { services: { db: 1 }, user: 7 },
    ]);
  });

  it('gives its caller the exception itself', async () => {
    const bug = new RangeError();
    const failing = new Engine({ endpoints: { fail: { execute: () => Promise.reject(bug) } } });
    expect(await rejection(failing.run('fail'))).to.equal(bug);
    expect(await rejection(failing.run('toString'))).to.be.instanceOf(SpecError);
  });

  it("tells the caller's listeners of events, and outlives one that fails", async () => {
    const [heard, reported] = [[], []];
    const execute = (_input, { notify }) => {
      for (const event of ['failing', 'unheard', 'constructor', 'made']) notify(event, { id: 1 });
      return 'done';
    };
    const onError = (error) => reported.push(error.name);
    const listeners = { made: (payload) => heard.push(payload), failing: () => null.property };
    const noisy = new Engine({ endpoints: { make: { execute } }, onError });
    expect(await noisy.run('make', {}, { listeners })).to.equal('done');
    expect([heard, reported]).to.deep.equal([[{ id: 1 }], ['TypeError']]);
  });

  it('refuses two endpoints on one route', () => {
    const on = (route) => () => new Engine({ endpoints: { rename, other: { ...rename, route } } });
    expect(on('PUT /users/:name')).to.throw(SpecError, '"rename" and "other"');
    expect(on('PUT /users/me')).not.to.throw();
    expect(on('GET /users/:id')).not.to.throw();
  });
});
