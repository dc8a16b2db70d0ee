import { embeddedJson, endpoint, list, object, text } from 'safe-input';

// Chat services post their events as payload={...}. An issue inside is reported at payload.actions.
export const chatAction = endpoint({
  route: 'POST /chat/action',
  required: {
    payload: embeddedJson(object({ required: { user: text(), actions: list(text()) } })),
  },
  execute: ({ payload }) => payload,
});
