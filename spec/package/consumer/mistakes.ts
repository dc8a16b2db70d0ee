// Each statement here must fail to compile, for the reason given.
import * as s from 'safe-input';
import { Engine } from 'safe-input/engine';
import { safeInputFor } from 'safe-input/testing';
import { exact } from './exact.js';

const signUp = s.endpoint({
  required: { email: s.email(), tags: s.list(s.text()), me: s.text().from('user') },
  optional: { age: s.integer() },
  execute: ({ email }) => email,
});
const input = s.ParsedInput.from({}).validate(signUp);
const engine = new Engine({ endpoints: { signUp } });

// @ts-expect-error the check of exact types can itself fail
exact<number>()(input.age);
// @ts-expect-error a misspelt name
console.log(input.emial);
// @ts-expect-error an optional may be null
input.age.toFixed();
// @ts-expect-error it is immutable
input.email = '';
// @ts-expect-error at every depth
input.tags.push('');
// @ts-expect-error there is no constructor
new s.SafeInput();
// @ts-expect-error nor one for ParsedInput
new s.ParsedInput();
// @ts-expect-error a default of the wrong type
s.oneOf(['free']).default('pro');
// @ts-expect-error a label for an option that it does not have
s.oneOf(['free', 2], { labels: { free: 'Free', 2: { en: 'Two' }, pro: 'Pro' } });
// @ts-expect-error no such source
s.text().from('params');
// @ts-expect-error a field that was not called
s.endpoint({ required: { a: s.text } });
// @ts-expect-error a rule on an undeclared name
s.endpoint({ required: { a: s.text() }, rules: [{ fields: ['b'], test: Boolean, message: '' }] });
// @ts-expect-error a check must not be async
s.text().check(() => Promise.resolve(true), '');
// @ts-expect-error no such endpoint
await engine.run('signIn', {});
// @ts-expect-error a required field is lacking
await engine.as('zoe').signUp({ tags: [] });
// @ts-expect-error the data cannot give the server's own field
await engine.run('signUp', { email: '', tags: [], me: 'root' });
// @ts-expect-error an override of the wrong type
safeInputFor(signUp, { age: '1' });
