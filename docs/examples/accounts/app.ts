import type { PGlite } from '@electric-sql/pglite';
import { file, text, type Spec } from 'safe-input';
import { commandLog, formFlow, mapError, transaction } from 'safe-input/engine';
import { de, en } from 'safe-input/locales';
import { openApi } from 'safe-input/openapi';
import { accounts } from './accounts.js';
import { allTeams, appendCommand, type Services } from './database.js';
import { PASSWORD, address, background, contact, fullName, id } from './fields.js';
import { signUpPage } from './forms.js';
import { EmailTaken, Outdated, TeamFull, WrongPassword } from './model.js';
import { errorPage } from './pages.js';
import { hashPassword } from './passwords.js';
import { reference } from './reference.js';
import { sameOrigin, session, startSession } from './sessions.js';
import { pages } from './site.js';
import { teams } from './teams.js';
import { app } from './types.js';

export function accountsApp(database: PGlite) {
  const services: Services = { sql: database };

  // The log is inside the transaction, so a command and its rows are kept or lost together.
  const writing = [
    transaction('sql', (work) => database.transaction(work)),
    commandLog<Services>((command, call) => appendCommand(command, call.services)),
  ];
  const writes = <S extends Spec>(spec: S): S => ({
    ...spec,
    advices: [...(spec.advices ?? []), ...writing],
  });

  // This endpoint and the next are defined here because they use the engine.
  const signUp = app.endpoint({
    route: 'POST /sign-up',
    openapi: { summary: 'The sign-up form', tags: ['Pages'] },
    advices: [sameOrigin],
    required: {
      name: fullName,
      ...contact,
      password: text({ min: 8 }).secret().label(PASSWORD),
      team: id.label('Team'),
      address,
    },
    optional: {
      ...background,
      photo: file({ maxBytes: 500_000, types: ['image/*'] }).label({
        en: 'Photo (optional)',
        de: 'Foto (optional)',
      }),
    },
    async execute({
      name,
      address,
      password,
      photo,
      ...rest
    }): Promise<{ id: number; email: string }> {
      // A command holds no file, and should hold no password.
      const account = await engine.run('accounts.open', {
        ...rest,
        profile: { name, address },
        passwordHash: await hashPassword(password),
        photo: photo && Buffer.from(await photo.arrayBuffer()).toString('base64'),
      });
      return { id: account.id, email: rest.email };
    },
    respond: formFlow({
      load: (_, { services }) => allTeams(services),
      view: signUpPage,
      error: errorPage,
      redirect: (account) => `/welcome/${account.id}`,
      cookies: ({ email }) => ({ sid: { value: startSession(email) } }),
    }),
  });

  const document = app.endpoint({
    route: 'GET /openapi.json',
    openapi: false,
    execute: (): unknown => openApi(engine, { title: 'Accounts', version: '1.0.0' }),
  });

  const engine = app.engine({
    endpoints: {
      teams: { ...teams, create: writes(teams.create) },
      accounts: {
        ...accounts,
        move: writes(accounts.move),
        open: writes(accounts.open),
        edit: writes(accounts.edit),
      },
      session,
      pages: { ...pages, signUp },
      reference: { ...reference, document },
    },
    services,
    languages: { en, de },
    errors: [
      mapError(WrongPassword, 401, {
        en: 'The e-mail address or the password is wrong.',
        de: 'Die E-Mail-Adresse oder das Passwort ist falsch.',
      }),
      mapError(Outdated, 409, {
        en: 'Nothing was saved, because the account has been changed since this page was opened.',
        de: 'Es wurde nichts gespeichert, weil das Konto seit dem Öffnen dieser Seite geändert wurde.',
      }),
      mapError(TeamFull, 409, {
        en: 'That team has no seat left.',
        de: 'In diesem Team ist kein Platz mehr frei.',
      }),
      mapError(
        EmailTaken,
        409,
        {
          en: 'This address already has an account',
          de: 'Zu dieser Adresse gibt es schon ein Konto',
        },
        { field: 'email' },
      ),
    ],
  });
  return engine;
}
