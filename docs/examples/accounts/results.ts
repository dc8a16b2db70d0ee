import { email, integer, line, object } from 'safe-input';

export const team = object({ required: { id: integer(), name: line(), seats: integer() } }).named(
  'Team',
);

// One entity, two views. Whatever else a row holds is never written.
const member = { id: integer(), name: line(), team: integer() };
export const publicAccount = object({ required: member }).named('Account');
export const privateAccount = object({
  required: { ...member, email: email(), address: line() },
}).named('PrivateAccount');
