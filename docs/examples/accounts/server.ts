import { createServer, type Server } from 'node:http';
import { listener } from 'safe-input/node';
import { accountsApp } from './app.js';
import { emptyDatabase } from './database.js';

/** Serves the app on loopback, over a database in memory. */
export async function serve(port: number): Promise<{ server: Server; url: string }> {
  const engine = accountsApp(await emptyDatabase());
  const admin = engine.as('admin');
  await admin.createTeam({ name: 'Kitchen', seats: 50 });
  await admin.createTeam({ name: 'Workshop', seats: 1 });

  // A real app would find the user from a session here. This one believes a header.
  const server = createServer(
    listener(engine, { caller: ({ headers }) => ({ user: headers['x-demo-user']?.toString() }) }),
  );
  await new Promise<void>((resolve) => server.listen(port, '127.0.0.1', resolve));
  const address = server.address();
  return {
    server,
    url: `http://127.0.0.1:${typeof address === 'object' ? (address?.port ?? port) : port}`,
  };
}
