/** What a driver throws. It is never mapped, since the app should have checked first. */
export class ConstraintError extends Error {}

export const INT4_MAX = 2 ** 31 - 1;

export function int4(value) {
  if (Math.abs(value) > INT4_MAX) throw new ConstraintError('integer out of range');
  return value;
}

export function varchar(length, value) {
  if ([...value].length > length) throw new ConstraintError(`too long for varchar(${length})`);
  return value;
}

/** Rows under a unique key. An archived row is hidden, but still holds its key. */
export class Table {
  #rows = new Map();

  insert(key, row) {
    if (this.holds(key)) throw new ConstraintError('duplicate key violates unique constraint');
    return this.upsert(key, row);
  }

  upsert(key, row) {
    this.#rows.set(key, row);
    return row;
  }

  holds(key) {
    return this.#rows.has(key);
  }

  find(key) {
    const row = this.#rows.get(key);
    return row?.archived ? undefined : row;
  }

  all() {
    return [...this.#rows.values()].filter((row) => !row.archived);
  }

  delete(key) {
    this.#rows.delete(key);
  }
}

export const makeServices = (bug) => ({ bug, shops: new Table(), storefronts: new Table() });

export const makeTenant = () => ({
  products: new Table(),
  productCache: new Map(),
  collections: new Table(),
  coupons: new Table(),
  orders: new Table(),
  integrations: new Table(),
  staff: [],
});
