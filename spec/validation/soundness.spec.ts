import { expect } from 'chai';
import * as s from 'safe-input';

const use = (spec, data = {}) => s.ParsedInput.from(data).tryValidate(spec);
const a = s.text();

describe('a mistake in a spec is a SpecError', () => {
  const loop = s.lazy(() => loop);
  const mistakes = {
    'both required and optional': () => s.endpoint({ required: { a }, optional: { a } }),
    'min is above max': () => s.integer({ min: 2, max: 1 }),
    'default would never be used': () => use({ required: { a: a.default('x') } }),
    'refused by its own field': () => use({ optional: { a: s.integer({ min: 1 }).default(0) } }),
    'did you mean "max"': () => s.text({ mx: 1 }),
    'call it, as in text()': () => use({ required: { a: s.text } }),
    'takes no options': () => s.uuid({ version: 4 }),
    'which is not declared': () =>
      use({ required: { a }, rules: [{ fields: ['b'], test: () => true, message: '' }] }),
    'belongs on the fields inside list()': () => s.list(a).trim(),
    'is not a source': () => a.from('params'),
    'not on one inside an object': () => use({ required: { l: s.list(a.from('query')) } }),
    'straight back to itself': () => use({ required: { loop } }),
    'not an IANA time zone': () => s.dateTime({ zone: 'Mars/Olympus' }),
    'read in two ways': () => s.date({ format: 'YYYY-DD-MM' }),
    'object() has no option "a"': () => s.object({ a }),
    'A field is not a spec': () => use(s.object({ required: { a } })),
    'did you mean "advices"': () => use({ required: {}, advice: [(_call, next) => next()] }),
    'did you mean "required"': () => use({ requried: { a }, optional: {} }),
    'write a parameter as :name': () => use({ required: {}, route: 'GET /users/{id}' }),
    'a method and a path': () => s.endpoint({ required: {}, route: '/users' }),
    'limits has no option "size"': () => s.endpoint({ required: {}, limits: { size: 1 } }),
    'returned a promise': () => use({ required: { a: a.check(async () => false, '') } }, { a: '' }),
  };
  for (const [message, mistake] of Object.entries(mistakes)) {
    it(message, () => expect(mistake).to.throw(s.SpecError, message));
  }
});
