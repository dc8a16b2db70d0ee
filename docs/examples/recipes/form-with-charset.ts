import { endpoint, formParser, text } from 'safe-input';

// Some payment gateways name the charset in the form itself: name=Zo%EB&charset=windows-1252.
export const notification = endpoint({
  route: 'POST /notification',
  parsers: [formParser({ charsetField: 'charset' })],
  required: { name: text() },
  execute: (input) => input,
});
