import { line, object, text } from 'safe-input';
import { asIs } from 'safe-input/engine';
import { forAdmins } from './access.js';
import { csvLine } from './csv.js';
import { allContacts, assertSeats, nextId } from './database.js';
import { edit } from './edit.js';
import { accountById, address, background, contact, name, teamById } from './fields.js';
import { Address, EmailTaken, Profile } from './model.js';
import { privateAccount, publicAccount } from './results.js';
import { app } from './types.js';

// These have no prefix, because /accounts.csv is not under /accounts.
const everyone = app.group({ tags: ['Accounts'] });
const admins = everyone.group({ advices: [forAdmins] });

const show = everyone.endpoint({
  route: 'GET /accounts/:account',
  openapi: { summary: 'Show an account' },
  required: { account: accountById },
  returns: publicAccount,
  execute: ({ account }) => account,
});

const showPrivate = admins.endpoint({
  route: 'GET /accounts/:account/private',
  openapi: { summary: 'Show an account in full' },
  required: { account: accountById },
  returns: privateAccount,
  execute: ({ account }) => account,
});

const download = admins.endpoint({
  route: 'GET /accounts.csv',
  openapi: { summary: 'Download all accounts' },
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

const move = admins.endpoint({
  route: 'PUT /accounts/:account/team',
  openapi: { summary: 'Move an account to another team' },
  required: { account: accountById, team: teamById },
  returns: null,
  async execute({ account, team }, { services }) {
    await services.sql.query('UPDATE accounts SET team = $1 WHERE id = $2', [team.id, account.id]);
    await assertSeats(team, services);
  },
});

/** It has no route. The sign-up page calls it by name, with values that a command can hold. */
const open = app.endpoint({
  required: {
    ...contact,
    team: teamById,
    passwordHash: line().secret(),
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

export const accounts = { show, showPrivate, download, move, open, edit };
