import { AccessError } from 'safe-input/engine';
import { app } from './app.ts';
import { id } from './fields.ts';

export function makeGroups(bug) {
  const findProject = (id, { db, projectCache }) => projectCache.get(id) ?? db.projects.get(id);

  function findIssue(id, { db, project }) {
    if (bug === 'issueLookupIgnoresProject') return db.issues.get(id);
    const scope = bug === 'closedIssueNotFound' ? { status: 'open' } : {};
    return db.issues.first({ id, projectId: project.id, ...scope });
  }

  const signedIn = app.group({ advices: [app.authorize()] });

  const anyProject = signedIn.group({
    prefix: '/projects/:projectId',
    required: { projectId: id.lookup(findProject, { status: 404 }) },
    provide: ({ projectId: project }) => ({ project }),
  });

  const ownProject = anyProject.group({
    provide(_input, { user, services: { project } }) {
      if (project.ownerId !== user.id) throw new AccessError(403);
    },
  });

  const ownIssue = ownProject.group({
    prefix: '/issues/:issueId',
    required: { issueId: id.lookup(findIssue, { status: 404 }) },
    provide: ({ issueId: issue }) => ({ issue }),
  });

  return { signedIn, anyProject, ownProject, ownIssue };
}
