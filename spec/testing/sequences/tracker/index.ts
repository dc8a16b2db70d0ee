import { app, errors } from './app.ts';
import { BUGS } from './bugs.ts';
import { comments } from './comments.ts';
import { makeGroups } from './groups.ts';
import { issues } from './issues.ts';
import { labels } from './labels.ts';
import { members } from './members.ts';
import { projects } from './projects.ts';
import { makeServices, stranger, user } from './services.ts';
import { summary } from './summary.ts';
import { timeEntries } from './time-entries.ts';
import { users } from './users.ts';

export { BUGS };

// Profiles are public, and anyone who has an account's credentials may sign in with them.
const shared = ['users.show', 'users.signIn'];

/** A project tracker with one of the BUGS, or with none. */
export function makeApp(bug) {
  if (bug !== undefined && !Object.hasOwn(BUGS, bug)) throw new Error(`Unknown bug: ${bug}`);
  const groups = makeGroups(bug);
  const endpoints = {
    users: users(bug, groups),
    projects: { ...projects(bug, groups), summary: summary(bug, groups) },
    labels: labels(bug, groups),
    members: members(bug, groups),
    issues: issues(bug, groups),
    comments: comments(bug, groups),
    timeEntries: timeEntries(groups),
  };
  const engine = app.engine({ endpoints, errors, services: makeServices() });
  return { engine, options: { services: makeServices, user, stranger, shared } };
}
