import { randomUUID } from 'node:crypto';
import { email, jsonParser, object, text } from 'safe-input';
import { AccessError, json, type Advice } from 'safe-input/engine';
import { findPasswordHash, type Services } from './database.js';
import { PASSWORD, mailbox } from './fields.js';
import { WrongPassword } from './model.js';
import { matchesHash } from './passwords.js';
import { app } from './types.js';

/** Users by session id. A real app would keep these in its database, and let them expire. */
const sessions = new Map<string, string>();

export function startSession(email: string): string {
  const sid = randomUUID();
  sessions.set(sid, email);
  return sid;
}

/**
 * The guard of the forms against CSRF. A browser says in Sec-Fetch-Site where a request comes from.
 * One that is too old for that is left to the session cookie's SameSite=Lax.
 */
export const sameOrigin: Advice = async (call, next) => {
  const site = call.http?.headers['sec-fetch-site'] ?? 'same-origin';
  if (!call.showsForm && site !== 'same-origin') throw new AccessError(403);
  return next();
};

export function userFromCookies(header = ''): string | undefined {
  const [, sid = ''] = /(?:^|; *)sid=([^;]*)/.exec(header) ?? [];
  return sessions.get(sid);
}

export const credentials = { email: mailbox, password: text({ min: 1 }).secret().label(PASSWORD) };
export const sessionCookie = { sid: text().secret().from('cookie') };

/** Gives the id of a new session. */
export async function signInWith(
  { email, password }: { email: string; password: string },
  services: Services,
): Promise<string> {
  const hash = await findPasswordHash(email, services);
  if (hash === undefined || !(await matchesHash(password, hash))) throw new WrongPassword();
  return startSession(email);
}

export function endSession({ sid }: { sid: string | null }): void {
  if (sid) sessions.delete(sid);
}

const group = app.group({ prefix: '/session', tags: ['Session'] });

const signIn = group.endpoint({
  route: 'POST /',
  openapi: { summary: 'Sign in' },
  // With JSON alone, a form on another site cannot sign a visitor in.
  parsers: [jsonParser()],
  required: credentials,
  // The session's id is not declared here, so it reaches the cookie and never the body.
  returns: object({ required: { email: email() } }),
  async execute(input, { services }): Promise<{ email: string; sid: string }> {
    return { email: input.email, sid: await signInWith(input, services) };
  },
  // Behind HTTPS, give the cookie `secure: true` as well.
  respond: json({ cookies: (_shown, { result }) => ({ sid: { value: result.sid } }) }),
});

const signOut = group.endpoint({
  route: 'DELETE /',
  openapi: { summary: 'Sign out' },
  optional: sessionCookie,
  returns: null,
  execute: endSession,
  respond: json({ cookies: { sid: null } }),
});

export const session = { signIn, signOut };
