import { PGlite } from '@electric-sql/pglite';
import { expect } from 'chai';
import * as s from 'safe-input';
import { inMemory } from '../support/engines.ts';

describe("a driver's value is converted, and never rounded, for", () => {
  it('a row of PostgreSQL', async () => {
    const database = new PGlite();
    const { rows: found } = await database.query(
      `SELECT 9007199254740993::int8 AS id, sum(2::int8) AS total, 4.5::numeric(9, 4) AS price, avg(3) AS mean,
              '2026-04-24'::date AS day, '09:30'::time AS time, '2026-04-24T10:00Z'::timestamptz AS at, 1 AS live`,
    );
    await database.close();
    const required = {
      id: s.bigInteger(),
      total: s.integer(),
      price: s.decimal({ scale: 2 }),
      mean: s.number(),
      day: s.date(),
      time: s.time(),
      at: s.dateTime(),
      live: s.boolean(),
    };
    const rows = { route: 'GET /', returns: s.list(s.object({ required })), execute: () => found };
    expect((await inMemory({ endpoints: { rows } }).send('GET /')).body).to.deep.equal([
      {
        id: '9007199254740993',
        total: 2,
        price: '4.50',
        mean: 3,
        day: '2026-04-24',
        time: '09:30:00',
        at: '2026-04-24T10:00:00.000Z',
        live: true,
      },
    ]);
  });
});
