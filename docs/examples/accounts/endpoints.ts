import { integer, list, object, text } from 'safe-input';
import { asIs, json } from 'safe-input/engine';
import { csvLine } from './csv.js';
import { allContacts, allTeams, assertSeats, nextId } from './database.js';
import { accountById, address, background, contact, name, teamById } from './fields.js';
import { ADMIN, Address, EmailTaken, Profile } from './model.js';
import { privateAccount, publicAccount, team } from './results.js';
import { app } from './types.js';

const forAdmins = app.authorize((user) => user === ADMIN);

export const listTeams = app.endpoint({
  route: 'GET /teams',
  openapi: { summary: 'List the teams', tags: ['Teams'] },
  returns: list(team),
  execute: (_, { services }) => allTeams(services),
});

export const createTeam = app.endpoint({
  route: 'POST /teams',
  openapi: { summary: 'Create a team', tags: ['Teams'] },
  advices: [forAdmins],
  required: { name, seats: integer({ min: 1, max: 1000 }) },
  returns: team,
  respond: json({ status: 201 }),
  async execute({ name, seats }, { services }) {
    const id = await nextId('teams', services);
    await services.sql.query('INSERT INTO teams VALUES ($1, $2, $3)', [id, name, seats]);
    return { id, name, seats };
  },
});

export const showAccount = app.endpoint({
  route: 'GET /accounts/:account',
  openapi: { summary: 'Show an account', tags: ['Accounts'] },
  required: { account: accountById },
  returns: publicAccount,
  execute: ({ account }) => account,
});

export const showPrivateAccount = app.endpoint({
  route: 'GET /accounts/:account/private',
  openapi: { summary: 'Show an account in full', tags: ['Accounts'] },
  advices: [forAdmins],
  required: { account: accountById },
  returns: privateAccount,
  execute: ({ account }) => account,
});

export const downloadAccounts = app.endpoint({
  route: 'GET /accounts.csv',
  openapi: { summary: 'Download all accounts', tags: ['Accounts'] },
  advices: [forAdmins],
  async *execute(_, { services }) {
    yield csvLine(['id', 'name', 'email', 'address']);
    for await (const { id, name, email, address } of allContacts(services)) {
      yield csvLine([id, name, email, address]);
    }
  },
  respond: asIs({
    mediaType: 'text/csv; charset=utf-8',
    // A function, so that an error is not saved as a file too.
    headers: () => ({ 'content-disposition': 'attachment; filename="accounts.csv"' }),
  }),
});

export const moveAccount = app.endpoint({
  route: 'PUT /accounts/:account/team',
  openapi: { summary: 'Move an account to another team', tags: ['Accounts'] },
  advices: [forAdmins],
  required: { account: accountById, team: teamById },
  returns: null,
  async execute({ account, team }, { services }) {
    await services.sql.query('UPDATE accounts SET team = $1 WHERE id = $2', [team.id, account.id]);
    await assertSeats(team, services);
  },
});

/** It has no route. The sign-up page calls it by name, with values that a command can hold. */
export const openAccount = app.endpoint({
  required: {
    ...contact,
    team: teamById,
    passwordHash: text().secret(),
    profile: object({
      required: { name, address: address.into(Address, 'arguments') },
    }).into(Profile),
  },
  optional: { ...background, photo: text().map((base64) => Buffer.from(base64, 'base64')) },
  async execute(input, { services, notify }) {
    const { team, email, passwordHash, profile, born, experience, interests } = input;
    const id = await nextId('accounts', services);
    const person = [email, passwordHash, profile.name, profile.address.toString(), born];
    const { affectedRows } = await services.sql.query(
      `INSERT INTO accounts VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
       ON CONFLICT (email) DO NOTHING`,
      [id, team.id, ...person, experience, interests, input.newsletter, input.photo],
    );
    if (affectedRows === 0) throw new EmailTaken();
    await assertSeats(team, services);
    notify('opened', { id, email });
    return { id };
  },
});
