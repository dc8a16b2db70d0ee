import { integer, list } from 'safe-input';
import { json } from 'safe-input/engine';
import { forAdmins, tenant } from './access.js';
import { accountsOfTeam, allTeams, nextId } from './database.js';
import { name } from './fields.js';
import { publicAccount, team } from './results.js';
import { app } from './types.js';

const group = app.group({ prefix: '/teams', tags: ['Teams'] });

const listTeams = group.endpoint({
  route: 'GET /',
  openapi: { summary: 'List the teams' },
  returns: list(team),
  execute: (_, { services }) => allTeams(services),
});

const createTeam = group.endpoint({
  route: 'POST /',
  openapi: { summary: 'Create a team' },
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

const teammates = tenant.endpoint({
  route: 'GET /teammates',
  openapi: { summary: 'List the others in your team', tags: ['Teams'] },
  returns: list(publicAccount),
  async execute({ team }, { services }) {
    const accounts = await accountsOfTeam(team, services);
    return accounts.filter(({ id }) => id !== services.member.id);
  },
});

export const teams = { list: listTeams, create: createTeam, teammates };
