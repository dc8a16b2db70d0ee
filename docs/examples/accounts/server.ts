import { randomBytes } from 'node:crypto';
import { createServer } from 'node:http';
import { listener } from 'safe-input/node';
import { accountsApp } from './app.js';
import { emptyDatabase } from './database.js';
import { ADMIN } from './model.js';
import { userFromCookies } from './sessions.js';

/** Serves the app on loopback, over a database in memory. The admin has a new password each time. */
export async function serve(port: number) {
  const database = await emptyDatabase();
  const engine = accountsApp(database);
  await engine.as(ADMIN).teams.create({ name: 'Kitchen', seats: 50 });
  await engine.as(ADMIN).teams.create({ name: 'Workshop', seats: 1 });

  // This account is opened before the server listens, so nobody else can take its address.
  const admin = { email: ADMIN, password: randomBytes(12).toString('hex') };
  await engine.run('pages.signUp', {
    ...admin,
    name: 'Admin',
    team: 1,
    address: { city: 'Oslo' },
    interests: [],
  });

  const server = createServer(
    listener(engine, { caller: ({ headers }) => ({ user: userFromCookies(headers.cookie) }) }),
  );
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  const address = server.address();
  return {
    server,
    url: `http://127.0.0.1:${typeof address === 'object' ? (address?.port ?? port) : port}`,
    admin,
    database,
  };
}
