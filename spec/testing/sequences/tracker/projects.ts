import { line, multiline, object, partial, provided, text, url } from 'safe-input';
import { Conflict, created } from './app.ts';
import { id, pageOf, paginate, paging } from './fields.ts';

const name = line({ min: 1, max: 60 });
const description = multiline({ max: 2000 }).nullable();
const webhookUrl = url({ max: 500 }).nullable();
const webhookSecret = text({ min: 8, max: 100 }).secret().nullable();
const details = { description, webhookUrl, webhookSecret };

const projectView = object({ required: { id, name, description, webhookUrl } });
const projectRow = object({ required: { id, name, ...details } });

function requireFreeName(db, { id, ownerId, name }) {
  const other = db.projects.first({ ownerId, name });
  if (other && other.id !== id) throw new Conflict('You already have a project of that name');
}

export const projects = (bug, { signedIn, ownProject }) => ({
  create: signedIn.endpoint({
    route: 'POST /projects',
    required: { name },
    optional: details,
    returns: projectView,
    respond: created,
    execute(input, { user, services: { db } }) {
      const project = { ...input, ownerId: user.id };
      requireFreeName(db, project);
      return db.projects.insert(project);
    },
  }),

  list: signedIn.endpoint({
    route: 'GET /projects',
    optional: paging,
    returns: pageOf(bug === 'listShowsWebhookSecret' ? projectRow : projectView),
    execute: (input, { user, services: { db } }) =>
      paginate(db.projects.where({ ownerId: user.id }), input),
  }),

  show: ownProject.endpoint({
    route: 'GET /',
    returns: projectView,
    execute(_input, { services: { project, projectCache } }) {
      projectCache.set(project.id, project);
      return project;
    },
  }),

  update: ownProject.endpoint({
    route: 'PATCH /',
    optional: partial({ name, ...details }),
    returns: projectView,
    execute(input, { services: { db, projectCache } }) {
      const { projectId: project, ...changes } = provided(input);
      if (bug !== 'renameSkipsUniqueCheck') requireFreeName(db, { ...project, ...changes });
      projectCache.delete(project.id);
      return db.projects.update(project.id, changes);
    },
  }),

  remove: ownProject.endpoint({
    route: 'DELETE /',
    returns: null,
    execute(_input, { services: { db, project, projectCache } }) {
      for (const table of [db.timeEntries, db.comments, db.issues, db.members, db.labels]) {
        table.delete({ projectId: project.id });
      }
      db.projects.delete({ id: project.id });
      if (bug !== 'deletedProjectStaysCached') projectCache.delete(project.id);
    },
  }),
});
