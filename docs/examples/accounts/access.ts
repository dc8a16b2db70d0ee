import { AccessError } from 'safe-input/engine';
import { findAccountByEmail } from './database.js';
import { accountById, id } from './fields.js';
import { ADMIN } from './model.js';
import { app } from './types.js';

export const forAdmins = app.authorize((user) => user === ADMIN);

/** For the routes with an `:account` that only its owner and the admin may use. */
export const owner = app.group({
  advices: [app.authorize()],
  required: { account: accountById },
  provide({ account }, { user }) {
    if (user !== account.email && user !== ADMIN) throw new AccessError(403);
  },
});

/** A team is a tenant. With no lookup, a stranger cannot tell which teams exist. */
export const tenant = app.group({
  prefix: '/teams/:team',
  advices: [app.authorize()],
  required: { team: id.describe("A team's id.") },
  async provide({ team }, { user, services }) {
    const member = await findAccountByEmail(user, services);
    if (member?.team !== team) throw new AccessError(403);
    return { member };
  },
});
