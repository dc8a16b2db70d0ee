import { endpoint, text } from 'safe-input';

const stored = { name: 'Zoë', nickname: 'Zo' };

export const patchProfile = endpoint({
  route: 'PATCH /profile',
  optional: {
    // Absent is undefined. Only the nickname may be cleared with null.
    name: text({ min: 1 }).default(undefined),
    nickname: text().nullable().default(undefined),
  },
  execute: ({ name = stored.name, nickname = stored.nickname }) => ({ name, nickname }),
});
