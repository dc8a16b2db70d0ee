import { date, integer, object } from 'safe-input';
import { created } from './app.ts';
import { id, idInProject } from './fields.ts';

const minutes = integer({ min: 1, max: 24 * 60 });
const entryView = object({ required: { id, issueId: id, memberId: id, day: date(), minutes } });
const findEntry = (id, { db, issue }) => db.timeEntries.first({ id, issueId: issue.id });

export const timeEntries = ({ ownIssue }) => ({
  log: ownIssue.endpoint({
    route: 'POST /time-entries',
    required: { memberId: idInProject('members'), day: date(), minutes },
    returns: entryView,
    respond: created,
    execute: ({ memberId: member, day, minutes }, { services: { db, issue } }) =>
      db.timeEntries.insert({
        projectId: issue.projectId,
        issueId: issue.id,
        memberId: member.id,
        hourlyCents: member.hourlyCents,
        day,
        minutes,
      }),
  }),

  show: ownIssue.endpoint({
    route: 'GET /time-entries/:timeEntryId',
    required: { timeEntryId: id.lookup(findEntry, { status: 404 }) },
    returns: entryView,
    execute: ({ timeEntryId: entry }) => entry,
  }),
});
