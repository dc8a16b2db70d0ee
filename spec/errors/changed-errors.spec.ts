import { expect } from 'chai';
import * as s from 'safe-input';
import { de } from 'safe-input/locales';
import { inMemory } from '../support/engines.ts';

const spec = { required: { age: s.integer().label('Age'), name: s.text() } };
const errorFor = (sources) => s.ParsedInput.from({ age: 'x' }).with(sources).tryValidate(spec).left;
const proxied = (value) => new Proxy(value, {});

describe('an InputError that the app has handled', () => {
  it('has the detail of the issues that are left, and not of its message', () => {
    const error = errorFor({});
    error.issues.shift();
    error.message = 'internal';
    expect(error.toProblem().detail).to.equal('name is required');
  });

  it('gives the same problem through a Proxy, as a reactive store makes one', () => {
    const error = errorFor({});
    const wording = { messages: de };
    const copy = new s.InputError(error.issues.map(proxied));
    expect(proxied(error).toProblem()).to.deep.equal(error.toProblem());
    expect(copy.toProblem(wording)).to.deep.equal(error.toProblem(wording));
  });
});

describe('a fault of a name in the query', () => {
  it('is translated with that name', () => {
    const { detail } = errorFor({ query: 'a[b][=1' }).toProblem({ messages: de });
    expect(detail).to.include('a[b][');
  });
});

describe('a responder that gives no reply', () => {
  it('is told so in an engine with errorBody', async () => {
    const reported = [];
    const it = { route: 'GET /', execute: () => 1, respond: () => 'text' };
    const onError = (error) => reported.push(error.message);
    await inMemory({ endpoints: { it }, errorBody: String, onError }).send('GET /');
    expect(reported).to.deep.equal(['A reply needs a status from 200 to 599']);
  });
});
