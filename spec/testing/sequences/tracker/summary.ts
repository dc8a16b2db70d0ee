import { integer, object } from 'safe-input';

const count = integer({ min: 0 });
const sum = (rows, value) => rows.reduce((total, row) => total + value(row), 0);

export const summary = (bug, { anyProject, ownProject }) =>
  (bug === 'summarySkipsOwnerCheck' ? anyProject : ownProject).endpoint({
    route: 'GET /summary',
    returns: object({
      required: {
        issueCount: count,
        percentClosed: integer({ min: 0, max: 100 }),
        estimatedMinutes: count,
        loggedMinutes: count,
        costCents: count,
      },
    }),
    execute(_input, { services: { db, project } }) {
      const issues = db.issues.where({ projectId: project.id });
      const entries = db.timeEntries.where({ projectId: project.id });
      const closed = issues.filter(({ status }) => status === 'closed').length;
      const divisor = bug === 'summaryDividesByZero' ? issues.length : Math.max(issues.length, 1);
      const cost = sum(entries, ({ minutes, hourlyCents }) => minutes * hourlyCents) / 60;
      return {
        issueCount: issues.length,
        percentClosed: Math.round((100 * closed) / divisor),
        estimatedMinutes: sum(issues, ({ estimateMinutes }) => estimateMinutes ?? 0),
        loggedMinutes: sum(entries, ({ minutes }) => minutes),
        costCents: bug === 'costNotRounded' ? cost : Math.round(cost),
      };
    },
  });
