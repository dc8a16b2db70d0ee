import { PGlite, type Transaction } from '@electric-sql/pglite';
import type { Command } from 'safe-input/engine';
import { TeamFull, type Account, type Team } from './model.js';

/** `sql` is the database itself, and inside the transaction advice its transaction. */
export interface Services {
  readonly sql: Pick<Transaction, 'query'>;
}

const SCHEMA = `
  CREATE TABLE teams (id int PRIMARY KEY, name text NOT NULL, seats int NOT NULL);
  CREATE TABLE accounts (
    id int PRIMARY KEY,
    team int NOT NULL REFERENCES teams,
    email text NOT NULL UNIQUE,
    password_hash text NOT NULL,
    name text NOT NULL,
    address text NOT NULL,
    born date,
    experience int,
    interests text[] NOT NULL,
    newsletter boolean NOT NULL,
    photo bytea,
    phones jsonb NOT NULL DEFAULT '[]',
    version int NOT NULL DEFAULT 1
  );
  CREATE TABLE commands (position serial PRIMARY KEY, command json NOT NULL);`;

export async function emptyDatabase(): Promise<PGlite> {
  const database = new PGlite();
  await database.exec(SCHEMA);
  return database;
}

/** Not a sequence, which skips numbers on a rollback: a replay must give out the same ids. */
export async function nextId(table: 'teams' | 'accounts', { sql }: Services): Promise<number> {
  const { rows } = await sql.query<{ id: number | null }>(`SELECT max(id) AS id FROM ${table}`);
  return (rows[0]?.id ?? 0) + 1;
}

export async function allTeams({ sql }: Services): Promise<Team[]> {
  return (await sql.query<Team>('SELECT * FROM teams ORDER BY id')).rows;
}

export async function findTeam(id: number, { sql }: Services): Promise<Team | undefined> {
  return (await sql.query<Team>('SELECT * FROM teams WHERE id = $1', [id])).rows[0];
}

const ACCOUNTS = `
  SELECT id, team, name, email, address, born::text, experience, interests, newsletter, phones,
         version, length(photo) AS "photoBytes"
  FROM accounts`;

export async function findAccount(id: number, { sql }: Services): Promise<Account | undefined> {
  return (await sql.query<Account>(`${ACCOUNTS} WHERE id = $1`, [id])).rows[0];
}

export async function findAccountByEmail(
  email: string,
  { sql }: Services,
): Promise<Account | undefined> {
  return (await sql.query<Account>(`${ACCOUNTS} WHERE email = $1`, [email])).rows[0];
}

export async function accountsOfTeam(team: number, { sql }: Services): Promise<Account[]> {
  return (await sql.query<Account>(`${ACCOUNTS} WHERE team = $1 ORDER BY id`, [team])).rows;
}

export async function findPasswordHash(
  email: string,
  { sql }: Services,
): Promise<string | undefined> {
  const { rows } = await sql.query<{ hash: string }>(
    'SELECT password_hash AS hash FROM accounts WHERE email = $1',
    [email],
  );
  return rows[0]?.hash;
}

type Contact = Pick<Account, 'id' | 'name' | 'email' | 'address'>;

/** Reads a hundred rows at a time, and the next hundred only when they are asked for. */
export async function* allContacts({ sql }: Services): AsyncGenerator<Contact> {
  let lastId: number | undefined = 0;
  while (lastId !== undefined) {
    const { rows }: { rows: Contact[] } = await sql.query<Contact>(
      'SELECT id, name, email, address FROM accounts WHERE id > $1 ORDER BY id LIMIT 100',
      [lastId],
    );
    yield* rows;
    lastId = rows.at(-1)?.id;
  }
}

/** Called after a write, so that it is the rollback which undoes it. */
export async function assertSeats(team: Team, { sql }: Services): Promise<void> {
  const { rows } = await sql.query('SELECT id FROM accounts WHERE team = $1', [team.id]);
  if (rows.length > team.seats) throw new TeamFull();
}

export async function appendCommand(command: Command, { sql }: Services): Promise<void> {
  await sql.query('INSERT INTO commands (command) VALUES ($1)', [command]);
}

export async function loggedCommands({ sql }: Services): Promise<unknown[]> {
  const { rows } = await sql.query<{ command: unknown }>(
    'SELECT * FROM commands ORDER BY position',
  );
  return rows.map(({ command }) => command);
}
