import { date, integer, line, list, multiline, object, oneOf, partial, provided } from 'safe-input';
import { created } from './app.ts';
import { id, idInProject, pageOf, paginate, paging } from './fields.ts';
import { labelView } from './labels.ts';

const title = line({ min: 1, max: 120 });
const description = multiline({ max: 5000 }).nullable();
const status = oneOf(['open', 'closed']);
const due = date().nullable();

const issueView = object({
  required: {
    id,
    projectId: id,
    number: integer(),
    title,
    description,
    status,
    due,
    estimateMinutes: integer().nullable(),
    assigneeId: id.nullable(),
    labels: list(labelView),
  },
});

const withLabels = (db, issue) => ({
  ...issue,
  labels: issue.labelIds.map((id) => db.labels.get(id)),
});

/** Lookups give rows, but the table stores their ids. */
function toColumns({ assigneeId: assignee, labelIds: labels, ...columns }) {
  if (assignee !== undefined) columns.assigneeId = assignee?.id ?? null;
  if (labels !== undefined) columns.labelIds = labels.map(({ id }) => id);
  return columns;
}

function details(bug) {
  const bounds = bug === 'estimateOverflowsColumn' ? { min: 0 } : { min: 0, max: 1_000_000 };
  const labelId =
    bug === 'foreignLabelAccepted'
      ? id.lookup((id, { db }) => db.labels.get(id))
      : idInProject('labels');
  return {
    description,
    due,
    estimateMinutes: integer(bounds).nullable(),
    assigneeId: idInProject('members').nullable(),
    labelIds: list(labelId, { max: 10, unique: true }).default([]),
  };
}

function matcher(bug, search) {
  const escaped = search.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const pattern = new RegExp(bug === 'searchBuildsRegExp' ? search : escaped, 'i');
  const has = (text) => text.search(pattern) >= 0;
  return ({ title, description }) =>
    has(title) || has(bug === 'searchReadsNullDescription' ? description : (description ?? ''));
}

export const issues = (bug, { ownProject, ownIssue }) => ({
  create: ownProject.endpoint({
    route: 'POST /issues',
    required: { title },
    optional: details(bug),
    returns: issueView,
    respond: created,
    execute({ projectId: project, ...fields }, { services: { db } }) {
      const last = db.issues.where({ projectId: project.id }).at(-1);
      const number = (last?.number ?? 0) + 1;
      const row = { ...toColumns(fields), projectId: project.id, number, status: 'open' };
      const issue = withLabels(db, db.issues.insert(row));
      return bug === 'issueNumberGivenAsId' ? { ...issue, id: number } : issue;
    },
  }),

  list: ownProject.endpoint({
    route: 'GET /issues',
    optional: { search: line({ max: 100 }), status, labelId: idInProject('labels'), ...paging },
    returns: pageOf(issueView),
    execute({ search, status, labelId: label, page, perPage }, { services: { db, project } }) {
      let rows = db.issues.where({ projectId: project.id, ...(status && { status }) });
      if (label) rows = rows.filter(({ labelIds }) => labelIds.includes(label.id));
      if (search) rows = rows.filter(matcher(bug, search));
      const { items, total } = paginate(rows, { page, perPage });
      return { items: items.map((issue) => withLabels(db, issue)), total };
    },
  }),

  show: ownIssue.endpoint({
    route: 'GET /',
    returns: issueView,
    execute: (_input, { services: { db, issue } }) => withLabels(db, issue),
  }),

  update: ownIssue.endpoint({
    route: 'PATCH /',
    optional: partial({
      title: bug === 'updateAllowsLongerTitle' ? line({ min: 1, max: 255 }) : title,
      status,
      ...details(bug),
    }),
    returns: issueView,
    execute(input, { services: { db } }) {
      const { issueId: issue, ...fields } = provided(input);
      const changes = { ...toColumns(fields), projectId: issue.projectId };
      return withLabels(db, db.issues.update(issue.id, changes));
    },
  }),

  remove: ownIssue.endpoint({
    route: 'DELETE /',
    returns: null,
    execute(_input, { services: { db, issue } }) {
      db.comments.delete({ issueId: issue.id });
      db.timeEntries.delete({ issueId: issue.id });
      db.issues.delete({ id: issue.id });
    },
  }),
});
