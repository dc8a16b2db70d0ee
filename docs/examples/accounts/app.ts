import type { PGlite } from '@electric-sql/pglite';
import { file, text, type Spec } from 'safe-input';
import { commandLog, formFlow, mapError, transaction, view } from 'safe-input/engine';
import { openApi } from 'safe-input/openapi';
import { allTeams, appendCommand, type Services } from './database.js';
import * as api from './endpoints.js';
import { accountById, address, background, contact, id, name } from './fields.js';
import { EmailTaken, TeamFull, WrongPassword } from './model.js';
import { homePage, signUpPage, welcomePage } from './pages.js';
import { hashPassword } from './passwords.js';
import { referenceFile, referencePage } from './reference.js';
import { signIn, signOut } from './sessions.js';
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

  const signUp = app.endpoint({
    route: 'POST /sign-up',
    openapi: { summary: 'The sign-up form', tags: ['Pages'] },
    required: { name, ...contact, password: text({ min: 8 }).secret(), team: id, address },
    optional: { ...background, photo: file({ maxBytes: 500_000, types: ['image/*'] }) },
    async execute({ name, address, password, photo, ...rest }): Promise<{ id: number }> {
      // A command holds no file, and should hold no password.
      return engine.run('openAccount', {
        ...rest,
        profile: { name, address },
        passwordHash: await hashPassword(password),
        photo: photo && Buffer.from(await photo.arrayBuffer()).toString('base64'),
      });
    },
    respond: formFlow({
      view: async (form) => signUpPage(form, await allTeams(services)),
      redirect: (account) => `/welcome/${account.id}`,
    }),
  });

  const welcome = app.endpoint({
    route: 'GET /welcome/:account',
    openapi: false,
    required: { account: accountById },
    execute: ({ account }) => account,
    respond: view(welcomePage),
  });

  const home = app.endpoint({
    route: 'GET /',
    openapi: false,
    execute: () => null,
    respond: view(homePage),
  });

  const reference = app.endpoint({
    route: 'GET /openapi.json',
    openapi: false,
    execute: (): unknown => openApi(engine, { title: 'Accounts', version: '1.0.0' }),
  });

  const engine = app.engine({
    endpoints: {
      signIn,
      signOut,
      ...api,
      createTeam: writes(api.createTeam),
      moveAccount: writes(api.moveAccount),
      openAccount: writes(api.openAccount),
      home,
      signUp,
      welcome,
      reference,
      referencePage,
      referenceFile,
    },
    services,
    errors: [
      mapError(WrongPassword, 401, 'The e-mail address or the password is wrong.'),
      mapError(TeamFull, 409, 'That team has no seat left.'),
      mapError(EmailTaken, 409, 'already has an account', { field: 'email' }),
    ],
  });
  return engine;
}
