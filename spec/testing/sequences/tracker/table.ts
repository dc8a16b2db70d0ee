/** A table that throws where a database would. No such error is mapped, so each is a 500. */
export class Table {
  #rows = new Map();
  #lastId = 0;
  #constraints;

  constructor(...constraints) {
    this.#constraints = constraints;
  }

  get(id) {
    return this.#rows.get(id);
  }

  where(columns) {
    const wanted = Object.entries(columns);
    return [...this.#rows.values()].filter((row) =>
      wanted.every(([column, value]) => row[column] === value),
    );
  }

  first(columns) {
    return this.where(columns)[0];
  }

  insert(values) {
    return this.#save({ ...values, id: ++this.#lastId });
  }

  update(id, changes) {
    return this.#save({ ...this.get(id), ...changes });
  }

  delete(columns) {
    for (const { id } of this.where(columns)) this.#rows.delete(id);
  }

  #save(row) {
    for (const check of this.#constraints) check(row, this);
    this.#rows.set(row.id, row);
    return row;
  }
}

export const varchar = (column, length) => (row) => {
  if ([...row[column]].length > length) throw new Error(`${column} exceeds varchar(${length})`);
};

export const int4 = (column) => (row) => {
  if (Math.abs(row[column]) >= 2 ** 31) throw new Error(`${column} is out of range for int4`);
};

export const unique =
  (...columns) =>
  (row, table) => {
    const other = table.first(Object.fromEntries(columns.map((column) => [column, row[column]])));
    if (other && other.id !== row.id) throw new Error(`Duplicate key (${columns.join(', ')})`);
  };

/** Deletes a row as under ON DELETE RESTRICT. */
export function deleteRestricted(table, id, referrers, column) {
  if (referrers.first({ [column]: id })) throw new Error(`Foreign key ${column} is violated`);
  table.delete({ id });
}
