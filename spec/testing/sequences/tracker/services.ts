import { int4, Table, unique, varchar } from './table.ts';

export const user = { id: 1, name: 'zoe' };
export const stranger = { id: 2, name: 'ali' };

export function makeServices() {
  const db = {
    users: new Table(varchar('name', 40), unique('name'), unique('email')),
    projects: new Table(varchar('name', 60), unique('ownerId', 'name')),
    labels: new Table(varchar('name', 30), unique('projectId', 'name')),
    members: new Table(varchar('name', 60), int4('hourlyCents')),
    issues: new Table(varchar('title', 120), int4('estimateMinutes')),
    comments: new Table(),
    timeEntries: new Table(int4('minutes')),
  };
  for (const { name } of [user, stranger]) {
    db.users.insert({ name, email: `${name}@example.com`, passwordHash: null });
  }
  return { db, sessions: new Map(), projectCache: new Map() };
}
