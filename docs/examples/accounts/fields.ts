import { checkbox, date, email, integer, line, list, object, oneOf } from 'safe-input';
import { findAccount, findTeam } from './database.js';
import { INTERESTS, PHONE_KINDS } from './model.js';

export const name = line({ min: 1, max: 100 });
export const fullName = name.label('Name');
export const id = integer({ min: 1, max: 2 ** 31 - 1 });
export const teamById = id.lookup(findTeam).describe("A team's id.");
export const accountById = id.lookup(findAccount, { status: 404 }).describe("An account's id.");

export const address = object({
  required: { city: name.label({ en: 'City', de: 'Ort' }) },
  optional: {
    street: line({ max: 100 }).label({ en: 'Street (optional)', de: 'Straße (optional)' }),
  },
});

/** In lower case, so that an address has one account however it is typed. */
export const mailbox = email()
  .map((typed) => typed.toLowerCase())
  .label({ en: 'E-mail', de: 'E-Mail' });

export const PASSWORD = { en: 'Password', de: 'Passwort' };

export const INTEREST_LABELS = {
  baking: { en: 'Baking', de: 'Backen' },
  climbing: { en: 'Climbing', de: 'Klettern' },
  music: { en: 'Music', de: 'Musik' },
  software: { en: 'Software', de: 'Software' },
};

const interest = oneOf(INTERESTS, { labels: INTEREST_LABELS });

export const contact = {
  email: mailbox,
  interests: list(interest, { unique: true }).label({ en: 'Interests', de: 'Interessen' }),
  newsletter: checkbox().label({ en: 'Send me the newsletter', de: 'Newsletter abonnieren' }),
};

export const background = {
  born: date({ min: '1900-01-01', max: 'today' }).label({
    en: 'Date of birth (optional)',
    de: 'Geburtsdatum (optional)',
  }),
  experience: integer({ min: 0, max: 80 })
    .describe('In years.')
    .label({ en: 'Years of experience (optional)', de: 'Berufsjahre (optional)' }),
};

const phone = object({
  required: {
    kind: oneOf(PHONE_KINDS, {
      labels: {
        mobile: { en: 'Mobile', de: 'Mobil' },
        home: { en: 'Home', de: 'Privat' },
        work: { en: 'Work', de: 'Arbeit' },
      },
    }).label({ en: 'Kind', de: 'Art' }),
    number: line({ max: 30, pattern: /^\+?\d[\d ]*$/ })
      .label({ en: 'Number', de: 'Nummer' })
      .messages({
        pattern: {
          en: 'Use only digits, spaces and a leading +',
          de: 'Erlaubt sind nur ein + am Anfang, Ziffern und Leerzeichen',
        },
      }),
  },
});

export const phones = list(phone, { max: 5 }).label({ en: 'Phone numbers', de: 'Telefonnummern' });
