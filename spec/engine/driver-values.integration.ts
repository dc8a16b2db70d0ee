import { PGlite, types } from '@electric-sql/pglite';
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

  it('the text of PostgreSQL, as Drizzle leaves it', async () => {
    const database = new PGlite({ parsers: { [types.TIMESTAMPTZ]: (text) => text } });
    const columns = {
      at: [`'2024-01-02 03:04:05.123Z'::timestamptz`, s.dateTime(), '2024-01-02T03:04:05.123Z'],
      fine: [
        `'2024-01-02 03:04:05.123456Z'::timestamptz`,
        s.dateTime(),
        '2024-01-02T03:04:05.123Z',
      ],
      old: [`'1880-01-01 00:00Z'::timestamptz`, s.dateTime(), '1880-01-01T00:00:00.000Z'],
      epoch: [
        `extract(epoch FROM '2024-01-02Z'::timestamptz)`,
        s.dateTime({ format: 'unix' }),
        '2024-01-02T00:00:00.000Z',
      ],
      span: [`'14 months 3 days 4.5 seconds'::interval`, s.duration(), 'P1Y2M3DT4.5S'],
      none: [`'0'::interval`, s.duration(), 'PT0S'],
      bit: [`B'1'`, s.boolean(), true],
      big: ['9007199254740993::int8', s.anyJson(), '9007199254740993'],
      mean: ['(SELECT avg(n) FROM (VALUES (1), (2), (4)) AS t (n))', s.number(), 7 / 3],
    };
    const part = (index) =>
      Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, column[index]]));
    const selected = Object.entries(part(0)).map(([name, sql]) => `${sql} AS "${name}"`);
    const execute = async () => (await database.query(`SELECT ${selected.join()}`)).rows[0];
    const row = { route: 'GET /', returns: s.object({ required: part(1) }), execute };
    const { send } = inMemory({ endpoints: { row } });
    for (const zone of ['UTC', 'Asia/Kolkata', 'America/St_Johns']) {
      await database.exec(`SET TIME ZONE '${zone}'`);
      expect((await send('GET /')).body, zone).to.deep.equal(part(2));
    }
    await database.close();
  });
});
