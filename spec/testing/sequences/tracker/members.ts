import { integer, line, object } from 'safe-input';
import { Conflict, created } from './app.ts';
import { id, idInProject } from './fields.ts';
import { deleteRestricted } from './table.ts';

const name = line({ min: 1, max: 60 });
const hourlyCents = integer({ min: 0, max: 100_000 });
const memberId = idInProject('members', { status: 404 });
const memberView = object({ required: { id, name, hourlyCents } });

/** Members are the people whose work the owner tracks. They are not accounts, and get no access. */
export const members = (bug, { ownProject }) => ({
  add: ownProject.endpoint({
    route: 'POST /members',
    required: { name, hourlyCents },
    returns: memberView,
    respond: created,
    execute: ({ name, hourlyCents }, { services: { db, project } }) =>
      db.members.insert({ projectId: project.id, name, hourlyCents }),
  }),

  show: ownProject.endpoint({
    route: 'GET /members/:memberId',
    required: { memberId },
    returns: memberView,
    execute: ({ memberId: member }) => member,
  }),

  remove: ownProject.endpoint({
    route: 'DELETE /members/:memberId',
    required: { memberId },
    returns: null,
    execute({ memberId: member }, { services: { db } }) {
      if (bug !== 'memberRemovalIgnoresTime' && db.timeEntries.first({ memberId: member.id })) {
        throw new Conflict('That member has logged time');
      }
      const assigned = db.issues.where({ assigneeId: member.id });
      for (const issue of assigned) db.issues.update(issue.id, { assigneeId: null });
      if (bug === 'assignedMemberNotRemoved' && assigned.length > 0) return;
      deleteRestricted(db.members, member.id, db.timeEntries, 'memberId');
    },
  }),
});
