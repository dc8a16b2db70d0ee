import { multiline, object } from 'safe-input';
import { created } from './app.ts';
import { id } from './fields.ts';

const body = multiline({ min: 1, max: 2000 });
const commentView = object({ required: { id, issueId: id, authorId: id, body } });

export function comments(bug, { ownIssue }) {
  const scope = bug === 'deletedCommentStillFound' ? {} : { deleted: false };
  const findComment = (id, { db, issue }) => db.comments.first({ id, issueId: issue.id, ...scope });
  const commentId = id.lookup(findComment, { status: 404 });

  return {
    create: ownIssue.endpoint({
      route: 'POST /comments',
      required: { body },
      returns: commentView,
      respond: created,
      execute: ({ body }, { user, services: { db, issue } }) =>
        db.comments.insert({
          projectId: issue.projectId,
          issueId: issue.id,
          authorId: user.id,
          body,
          deleted: false,
        }),
    }),

    show: ownIssue.endpoint({
      route: 'GET /comments/:commentId',
      required: { commentId },
      returns: commentView,
      execute: ({ commentId: comment }) => comment,
    }),

    remove: ownIssue.endpoint({
      route: 'DELETE /comments/:commentId',
      required: { commentId },
      returns: null,
      execute({ commentId: comment }, { services: { db } }) {
        db.comments.update(comment.id, { deleted: true });
      },
    }),
  };
}
