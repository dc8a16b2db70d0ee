import { anyOf, embeddedJson, file, line, multipartParser, record, text } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

// A part that is not UTF-8 arrives as a File.
const part = anyOf([text(), file()]);

async function decoded(value: string | File, charset = 'utf-8'): Promise<string> {
  // Text that passed as UTF-8 may still be in another charset, so it goes back to its bytes.
  const bytes = await new Blob([value]).arrayBuffer();
  return new TextDecoder(charset, { fatal: true }).decode(bytes);
}

export const inboundMail = app.endpoint({
  route: 'POST /hooks/mail',
  parsers: [multipartParser({ undecodable: 'file' })],
  unknown: 'ignore',
  required: { charsets: embeddedJson(record(line())), subject: part, text: part },
  execute: async ({ charsets, subject, text }) => ({
    subject: await decoded(subject, charsets.subject),
    text: await decoded(text, charsets.text),
  }),
});
