import { endpoint, integer, object, text } from 'safe-input';
import { authorize, json, type Context } from 'safe-input/engine';
import { demandSeats, nextId, type Services } from './database.js';
import { accountById, address, background, contact, name, teamById } from './fields.js';
import { Address, EmailTaken, Profile } from './model.js';

const forAdmins = authorize((user) => user === 'admin');

export const createTeam = endpoint({
  route: 'POST /teams',
  advices: [forAdmins],
  respond: json({ status: 201 }),
  required: { name, seats: integer({ min: 1, max: 1000 }) },
  async execute({ name, seats }, { services }: Context<Services>) {
    const id = await nextId('teams', services);
    await services.sql.query('INSERT INTO teams VALUES ($1, $2, $3)', [id, name, seats]);
    return { id };
  },
});

export const moveAccount = endpoint({
  route: 'PUT /accounts/:account/team',
  advices: [forAdmins],
  required: { account: accountById, team: teamById },
  async execute({ account, team }, { services }: Context<Services>) {
    await services.sql.query('UPDATE accounts SET team = $1 WHERE id = $2', [team.id, account.id]);
    await demandSeats(team, services);
  },
});

/** It has no route. The sign-up page calls it by name, with values that a command can hold. */
export const openAccount = endpoint({
  required: {
    ...contact,
    team: teamById,
    passwordHash: text().secret(),
    profile: object({
      required: { name, address: address.into(Address, 'arguments') },
    }).into(Profile),
  },
  optional: { ...background, photo: text().map((base64) => Buffer.from(base64, 'base64')) },
  async execute(input, { services, notify }: Context<Services>) {
    const { team, email, passwordHash, profile, born, experience, interests } = input;
    const id = await nextId('accounts', services);
    const person = [email, passwordHash, profile.name, profile.address.toString(), born];
    const { affectedRows } = await services.sql.query(
      `INSERT INTO accounts VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
       ON CONFLICT (email) DO NOTHING`,
      [id, team.id, ...person, experience, interests, input.newsletter, input.photo],
    );
    if (affectedRows === 0) throw new EmailTaken();
    await demandSeats(team, services);
    notify('opened', { id, email });
    return { id };
  },
});
