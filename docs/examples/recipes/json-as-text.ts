import { endpoint, integer, jsonParser, text } from 'safe-input';

// navigator.sendBeacon() and fetch() label a string body as text/plain.
export const beacon = endpoint({
  route: 'POST /beacon',
  parsers: [jsonParser({ mediaTypes: ['application/json', 'text/plain'] })],
  required: { page: text(), milliseconds: integer({ min: 0 }) },
  execute: (input) => input,
});
