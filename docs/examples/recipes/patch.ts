import { endpoint, line, partial, provided } from 'safe-input';

const stored = { name: 'Zoë', nickname: 'Zo' };

// The same map can be the "required" of a POST. Only the nickname may be cleared with null.
const profile = { name: line({ min: 1 }), nickname: line().nullable() };

export const patchProfile = endpoint({
  route: 'PATCH /profile',
  optional: partial(profile),
  execute: (input) => ({ ...stored, ...provided(input) }),
});
