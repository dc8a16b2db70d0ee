import { createHash, randomUUID } from 'node:crypto';
import { email, line, object, text } from 'safe-input';
import { app, BadCredentials, Conflict, created } from './app.ts';
import { id } from './fields.ts';

const name = line({ min: 1, max: 40 });
const password = text({ min: 8, max: 72 }).secret();
const userView = object({ required: { id, name } });

// A real app would use a slow, salted hash, which would only slow the tests.
const hash = (password) => createHash('sha256').update(password).digest('hex');

export const users = (bug, { signedIn }) => ({
  register: app.endpoint({
    route: 'POST /users',
    required: { name, email: email(), password },
    returns: userView,
    respond: created,
    execute({ name, email, password }, { services: { db } }) {
      const lowercase = email.toLowerCase();
      if (db.users.first({ email: bug === 'emailCheckedBeforeLowercasing' ? email : lowercase })) {
        throw new Conflict('That address is already registered');
      }
      if (db.users.first({ name })) throw new Conflict('That name is taken');
      return db.users.insert({ name, email: lowercase, passwordHash: hash(password) });
    },
  }),

  signIn: app.endpoint({
    route: 'POST /sessions',
    required: { email: email(), password },
    returns: object({ required: { token: text(), user: userView } }),
    respond: created,
    execute({ email, password }, { services: { db, sessions } }) {
      const user = db.users.first({ email: email.toLowerCase(), passwordHash: hash(password) });
      if (!user) {
        const tried =
          bug === 'signInErrorQuotesPassword' ? `${email}:${password}` : 'those details';
        throw new BadCredentials(`No account matches ${tried}`);
      }
      const token = randomUUID();
      sessions.set(token, user.id);
      return { token, user };
    },
  }),

  show: signedIn.endpoint({
    route: 'GET /users/:userId',
    required: { userId: id.lookup((id, { db }) => db.users.get(id), { status: 404 }) },
    returns: userView,
    execute: ({ userId: user }) => user,
  }),
});
