import { embeddedJson, list, object, text } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

// Chat services post their events as payload={...}. An issue inside is reported at payload.actions.
export const chatAction = app.endpoint({
  route: 'POST /chat/action',
  required: {
    payload: embeddedJson(object({ required: { user: text(), actions: list(text()) } })),
  },
  execute: ({ payload }) => payload,
});
