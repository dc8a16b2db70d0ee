import { randomUUID } from 'node:crypto';
import { parseCookie } from 'cookie';
import { jsonParser, line, object, text } from 'safe-input';
import { AccessError, defineApp, json } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';

const app = defineApp<undefined, string>({ scheme: { type: 'apiKey', in: 'cookie', name: 'sid' } });

/** `verify` checks a password against your own store. */
export function cookieApp(verify: (name: string, password: string) => Promise<boolean>) {
  const sessions = new Map<string, string>();

  const signIn = app.endpoint({
    route: 'POST /session',
    required: { name: line(), password: text().secret() },
    // The session's id is not declared here, so it never reaches the body.
    returns: object({ required: { name: line() } }),
    async execute({ name, password }): Promise<{ name: string; sid: string }> {
      if (!(await verify(name, password))) throw new AccessError(401);
      const sid = randomUUID();
      sessions.set(sid, name);
      return { name, sid };
    },
    respond: json({
      cookies: (_shown, { result }) => ({
        sid: { value: result.sid, maxAge: 86_400, secure: true },
      }),
    }),
  });

  const signOut = app.endpoint({
    route: 'DELETE /session',
    required: { sid: text().secret().from('cookie') },
    returns: null,
    execute: ({ sid }) => sessions.delete(sid),
    respond: json({ cookies: { sid: null } }),
  });

  const me = app.endpoint({
    route: 'GET /me',
    advices: [app.authorize()],
    execute: (_input, { user }) => ({ name: user }),
  });

  // With JSON alone, a form on another site cannot post here.
  const defaults = { parsers: [jsonParser()] };
  return handler(app.engine({ endpoints: { signIn, signOut, me }, defaults }), {
    caller({ headers }) {
      const { sid = '' } = parseCookie(headers.get('cookie') ?? '');
      return { user: sessions.get(sid) };
    },
  });
}
