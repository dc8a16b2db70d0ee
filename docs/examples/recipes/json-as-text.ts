import { integer, jsonParser, text } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

// navigator.sendBeacon() and fetch() label a string body as text/plain.
export const beacon = app.endpoint({
  route: 'POST /beacon',
  parsers: [jsonParser({ mediaTypes: ['application/json', 'text/plain'] })],
  required: { page: text(), milliseconds: integer({ min: 0 }) },
  execute: (input) => input,
});
