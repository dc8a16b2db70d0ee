// The request table's endpoints. They run on every runtime, so they use nothing of Node's.
import * as s from 'safe-input';

const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
const echo = (route, spec) => s.endpoint({ route, ...spec, execute: (input) => s.unseal(input) });

export const endpoints = {
  create: echo('POST /users', {
    required: { name: s.text() },
    optional: { age: s.integer() },
    limits: { bytes: 1000 },
  }),
  find: echo('GET /users/:id', {
    required: { id: s.text(), tags: s.list(s.text()) },
    optional: { key: s.text().from('header:x-api-key'), sid: s.text().from('cookie') },
  }),
  whoami: echo('GET /whoami', { required: { token: s.text().from('header:authorization') } }),
  note: echo('POST /notes', { required: { a: s.text() }, limits: { bytes: 1000, parameters: 9 } }),
  upload: s.endpoint({
    route: 'POST /files',
    required: { title: s.text(), file: s.file() },
    limits: { multipartBytes: 5000 },
    execute: async ({ title, file }) => ({ title, name: file.name, text: await file.text() }),
  }),
  hook: echo('POST /hooks', {
    required: { n: s.integer() },
    parsers: [s.jsonParser()],
    verify: async (raw, { headers }) => headers['x-hex'] === hex(raw.bytes),
  }),
};
