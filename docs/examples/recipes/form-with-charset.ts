import { formParser, text } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

// Some payment gateways name the charset in the form itself: name=Zo%EB&charset=windows-1252.
export const notification = app.endpoint({
  route: 'POST /notification',
  parsers: [formParser({ charsetField: 'charset' })],
  required: { name: text() },
  execute: (input) => input,
});
