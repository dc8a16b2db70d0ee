import { integer, list, object } from 'safe-input';

export const id = integer({ min: 1 });

export const paging = {
  page: integer({ min: 1 }).default(1),
  perPage: integer({ min: 1, max: 100 }).default(20),
};

export const pageOf = (item) => object({ required: { items: list(item), total: integer() } });

export const paginate = (rows, { page, perPage }) => ({
  items: rows.slice((page - 1) * perPage, page * perPage),
  total: rows.length,
});

/** The id of a row of that table in the project at hand. */
export const idInProject = (table, options = {}) =>
  id.lookup((id, { db, project }) => db[table].first({ id, projectId: project.id }), options);
