import { integer, list } from 'safe-input';
import { json } from 'safe-input/engine';
import { forAdmins } from './access.js';
import { allTeams, nextId } from './database.js';
import { name } from './fields.js';
import { team } from './results.js';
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

export const teams = { list: listTeams, create: createTeam };
