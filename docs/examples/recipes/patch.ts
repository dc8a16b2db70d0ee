import { line, partial, provided } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

const stored = { name: 'Zoë', nickname: 'Zo' };

// The same map can be the "required" of a POST. Only the nickname may be cleared with null.
const profile = { name: line({ min: 1 }), nickname: line().nullable() };

export const patchProfile = app.endpoint({
  route: 'PATCH /profile',
  optional: partial(profile),
  execute: (input) => ({ ...stored, ...provided(input) }),
});
