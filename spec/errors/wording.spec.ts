import { expect } from 'chai';
import * as s from 'safe-input';
import { runCli } from 'safe-input/cli';
import { formFlow, json, mapError } from 'safe-input/engine';
import { de } from 'safe-input/locales';
import { inMemory } from '../support/engines.ts';
import { refusal, rejection } from '../support/requests.ts';

const ENGLISH = 'must be at most 5';
const GERMAN = 'Der Wert darf höchstens 5 sein';
const marked = { too_big: ({ message }) => `${message}#` };
const small = s.integer({ max: 5 });

async function detailOf(n, { respond, languages, language }) {
  const it = { route: 'POST /', required: { n }, execute: () => 0, respond };
  const { send } = inMemory({ endpoints: { it }, languages }, { caller: () => ({ language }) });
  const { body } = await send('POST /', { n: '9' });
  return body.errors?.[0].detail ?? body;
}

describe('an issue is worded once', () => {
  const messages = { required: 'is needed' };
  const responders = {
    'no responder': undefined,
    json: json({ messages }),
    formFlow: formFlow({ view: ({ errors }) => errors.n, redirect: '/', messages }),
  };
  for (const [name, respond] of Object.entries(responders)) {
    for (const [language, sentence] of [
      [undefined, ENGLISH],
      ['en', ENGLISH],
      ['de', GERMAN],
    ]) {
      it(`by a field's callback, under ${name} and the language ${language}`, async () => {
        const languages = language && { de };
        expect(await detailOf(small.messages(marked), { respond, languages, language })).to.equal(
          `${sentence}#`,
        );
      });
    }
  }

  it("by a responder's callback", async () => {
    const respond = json({ messages: marked });
    expect(await detailOf(small, { respond, languages: { de } })).to.equal(`${ENGLISH}#`);
  });

  it("by a callback that replaces a locale's, and is given its sentence", async () => {
    const languages = { de: { ...de, ...marked } };
    expect(await detailOf(small, { languages, language: 'de' })).to.equal(`${GERMAN}#`);
  });

  it('by a callback that is given in two places', async () => {
    const respond = json({ messages: marked });
    expect(await detailOf(small, { respond, languages: { en: marked } })).to.equal(`${ENGLISH}#`);
  });

  it('however often its error is asked', () => {
    const error = refusal(() =>
      s.ParsedInput.from({ n: 9 }).validate({ required: { n: small.messages(marked) } }),
    );
    expect([
      error.issues[0].message,
      error.fieldErrors({ messages }).n,
      error.fieldErrors({ messages: de }).n,
    ]).to.deep.equal([`${ENGLISH}#`, `${ENGLISH}#`, `${GERMAN}#`]);
  });

  it("in a responder's English, also where a kind of English was chosen", async () => {
    const chosen = {
      languages: { 'en-GB': { too_big: 'must not exceed {max}' } },
      language: 'en-GB',
    };
    expect(await detailOf(small, { ...chosen, respond: json({ messages: marked }) })).to.equal(
      'must not exceed 5#',
    );
    expect(await detailOf(small, { ...chosen, respond: json({ messages }) })).to.equal(
      'must not exceed 5',
    );
  });
});

describe("the caller's language", () => {
  const execute = () => Promise.reject(new RangeError());
  const { engine } = inMemory({
    endpoints: { it: { required: { n: small.label('Zahl') }, execute } },
    languages: { de },
    errors: [mapError(RangeError, 409, { en: 'Full', de: 'Voll' })],
  });

  it('holds by name', async () => {
    const caller = { language: 'de-AT' };
    const errors = [
      await rejection(engine.run('it', { n: 9 }, caller)),
      await rejection(engine.as('zoe').it({ n: 9 }, caller)),
      refusal(() => engine.command('it', { n: 9 }, caller)),
    ];
    expect(errors.map(({ message }) => message)).to.deep.equal(Array(3).fill(`Zahl: ${GERMAN}`));
    expect((await rejection(engine.run('it', { n: 9 }))).message).to.equal(`Zahl ${ENGLISH}`);
  });

  it("leaves an InputError of the user's own class as it is", async () => {
    const own = new (class Own extends s.InputError {})([]);
    const app = inMemory({
      endpoints: { it: { execute: () => Promise.reject(own) } },
      languages: { de },
    });
    expect(await rejection(app.engine.run('it', {}, { language: 'de' }))).to.equal(own);
  });

  it('holds for input that the command line cannot read', async () => {
    const said = [];
    const stderr = { write: (text) => said.push(text) };
    for (const language of ['de', 'en']) {
      await runCli(engine, ['-'], { language, stderr, stdin: ['{'] });
    }
    expect(said.map((text) => text.includes('Malformed'))).to.deep.equal([false, true]);
  });

  it('holds on the command line, which names the flag', async () => {
    const lines = [];
    const stderr = { write: (text) => lines.push(text.split('\n')[0]) };
    for (const n of ['9', '1']) await runCli(engine, [n], { language: 'de', stderr });
    expect(lines).to.deep.equal([`n: ${GERMAN}`, 'Voll']);
  });
});
