import { view } from 'safe-input/engine';
import { assertOwnerOrAdmin } from './access.js';
import { accountById } from './fields.js';
import { homePage, welcomePage } from './pages.js';
import { app } from './types.js';

const home = app.endpoint({
  route: 'GET /',
  openapi: false,
  execute: () => null,
  respond: view(homePage),
});

const welcome = app.endpoint({
  route: 'GET /welcome/:account',
  openapi: false,
  advices: [app.authorize()],
  required: { account: accountById },
  execute({ account }, { user }) {
    assertOwnerOrAdmin(account, user);
    return account;
  },
  respond: view(welcomePage, { headers: { 'cache-control': 'no-store' } }),
});

export const pages = { home, welcome };
