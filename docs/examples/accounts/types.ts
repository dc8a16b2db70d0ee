import { defineApp } from 'safe-input/engine';
import type { Services } from './database.js';

/** A user is the e-mail address of an account. */
export const app = defineApp<Services, string>({
  scheme: {
    type: 'apiKey',
    in: 'cookie',
    name: 'sid',
    description: 'POST /session sets this cookie, and a browser then sends it by itself.',
  },
});
