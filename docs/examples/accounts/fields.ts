import { checkbox, date, email, integer, line, list, object, oneOf } from 'safe-input';
import { findAccount, findTeam } from './database.js';
import { INTERESTS } from './model.js';

export const name = line({ min: 1, max: 100 });
export const id = integer({ min: 1, max: 2 ** 31 - 1 });
export const teamById = id.lookup(findTeam).describe("A team's id.");
export const accountById = id.lookup(findAccount, { status: 404 }).describe("An account's id.");

export const address = object({
  required: { city: name },
  optional: { street: line({ max: 100 }).nullify() },
});

export const contact = {
  email: email(),
  interests: list(oneOf(INTERESTS), { unique: true }),
  newsletter: checkbox(),
};

export const background = {
  born: date({ min: '1900-01-01', max: 'today' }),
  experience: integer({ min: 0, max: 80 }).describe('In years.'),
};
