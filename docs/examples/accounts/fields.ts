import { checkbox, date, email, integer, list, object, oneOf, text, type Field } from 'safe-input';
import { findAccount, findTeam } from './database.js';
import { INTERESTS } from './model.js';

/** A custom type is a function that returns a field. PostgreSQL cannot store a NUL in text. */
export function line(min: number): Field<string, string> {
  return text({ min, max: 100 })
    .trim()
    .check((value) => !/\p{Cc}/u.test(value), 'must be one line of text');
}

export const id = integer({ min: 1, max: 2 ** 31 - 1 });
export const teamById = id.lookup(findTeam).describe("A team's id.");
export const accountById = id.lookup(findAccount).describe("An account's id.");

export const address = object({
  required: { city: line(1) },
  optional: { street: line(0).nullify() },
});

export const contact = {
  email: email(),
  interests: list(oneOf(INTERESTS)),
  newsletter: checkbox(),
};

export const background = {
  born: date({ min: '1900-01-01', max: 'today' }),
  experience: integer({ min: 0, max: 80 }).describe('In years.'),
};
