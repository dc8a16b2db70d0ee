import type { Knex } from 'knex';
import { email, text, unseal, type SafeInput } from 'safe-input';

export const subscribe = { required: { email: email() }, optional: { name: text() } };

// A query builder inspects and changes what it is given, so it gets a plain copy.
export function insert(database: Knex, input: SafeInput<typeof subscribe>) {
  return database('subscribers').insert(unseal(input));
}
