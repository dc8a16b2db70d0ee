import { defineApp } from 'safe-input/engine';
import type { Services } from './database.js';

/** A user is only a name here, and signs in by stating it. See recipes/token-sign-in.ts for more. */
export const app = defineApp<Services, string>({
  scheme: { type: 'apiKey', in: 'header', name: 'X-Demo-User', description: 'Try "admin".' },
});
