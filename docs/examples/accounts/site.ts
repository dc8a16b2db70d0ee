import { view } from 'safe-input/engine';
import { owner } from './access.js';
import { homePage, welcomePage } from './pages.js';
import { app } from './types.js';

const home = app.endpoint({
  route: 'GET /',
  openapi: false,
  execute: () => null,
  respond: view(homePage),
});

const welcome = owner.endpoint({
  route: 'GET /welcome/:account',
  openapi: false,
  execute: ({ account }) => account,
  respond: view(welcomePage, { headers: { 'cache-control': 'no-store' } }),
});

export const pages = { home, welcome };
