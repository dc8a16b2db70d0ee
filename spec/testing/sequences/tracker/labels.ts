import { line, object, oneOf } from 'safe-input';
import { Conflict, created } from './app.ts';
import { id, idInProject } from './fields.ts';

const name = line({ min: 1, max: 30 });
const color = oneOf(['grey', 'red', 'green', 'blue']);
const labelId = idInProject('labels', { status: 404 });

export const labelView = object({ required: { id, name, color } });

export const labels = (bug, { ownProject }) => ({
  create: ownProject.endpoint({
    route: 'POST /labels',
    required: { name },
    optional: { color: color.default('grey') },
    returns: labelView,
    respond: created,
    execute({ name, color }, { services: { db, project } }) {
      const key = { projectId: project.id, name };
      if (db.labels.first(key)) throw new Conflict('The project already has that label');
      return db.labels.insert({ ...key, color });
    },
  }),

  show: ownProject.endpoint({
    route: 'GET /labels/:labelId',
    required: { labelId },
    returns: labelView,
    execute: ({ labelId: label }) => label,
  }),

  remove: ownProject.endpoint({
    route: 'DELETE /labels/:labelId',
    required: { labelId },
    returns: null,
    execute({ labelId: label }, { services: { db, project } }) {
      db.labels.delete({ id: label.id });
      if (bug === 'deletedLabelStaysOnIssues') return;
      for (const issue of db.issues.where({ projectId: project.id })) {
        db.issues.update(issue.id, { labelIds: issue.labelIds.filter((id) => id !== label.id) });
      }
    },
  }),
});
