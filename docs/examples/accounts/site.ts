import { AccessError, formFlow, view } from 'safe-input/engine';
import { owner } from './access.js';
import { findAccountByEmail } from './database.js';
import { signInPage, signOutPage } from './forms.js';
import { errorPage, homePage, welcomePage } from './pages.js';
import { credentials, endSession, sameOrigin, sessionCookie, signInWith } from './sessions.js';
import { app } from './types.js';

const PRIVATE = { error: errorPage, headers: { 'cache-control': 'no-store' } };

const home = app.endpoint({
  route: 'GET /',
  openapi: false,
  execute: (_, { user }): string | null => user ?? null,
  respond: view(homePage, PRIVATE),
});

const welcome = owner.endpoint({
  route: 'GET /welcome/:account',
  openapi: false,
  execute: ({ account }) => account,
  respond: view(welcomePage, PRIVATE),
});

const me = app.endpoint({
  route: 'GET /me',
  openapi: false,
  advices: [app.authorize()],
  async execute(_, { user, services }) {
    const account = await findAccountByEmail(user, services);
    if (account === undefined) throw new AccessError(401);
    return account;
  },
  respond: view(welcomePage, PRIVATE),
});

const signIn = app.endpoint({
  route: 'POST /sign-in',
  openapi: false,
  advices: [sameOrigin],
  required: credentials,
  execute: (input, { services }): Promise<string> => signInWith(input, services),
  respond: formFlow({
    view: signInPage,
    redirect: '/me',
    cookies: (sid) => ({ sid: { value: sid } }),
  }),
});

const signOut = app.endpoint({
  route: 'POST /sign-out',
  openapi: false,
  advices: [sameOrigin],
  optional: sessionCookie,
  execute: endSession,
  respond: formFlow({ view: signOutPage, redirect: '/', cookies: { sid: null } }),
});

export const pages = { home, welcome, me, signIn, signOut };
