import { randomBytes, scrypt } from 'node:crypto';
import type { PGlite } from '@electric-sql/pglite';
import { endpoint, file, text, type Spec } from 'safe-input';
import { Engine, commandLog, formFlow, mapError, transaction, view } from 'safe-input/engine';
import { openApi } from 'safe-input/openapi';
import { allTeams, appendCommand, type Services } from './database.js';
import { createTeam, moveAccount, openAccount } from './endpoints.js';
import { accountById, address, background, contact, id, name } from './fields.js';
import { EmailTaken, TeamFull } from './model.js';
import { signUpPage, welcomePage } from './pages.js';

function hash(password: string): Promise<string> {
  const salt = randomBytes(16).toString('hex');
  return new Promise((resolve, reject) => {
    scrypt(password, salt, 32, (error, key) => {
      if (error) reject(error);
      else resolve(`${salt}:${key.toString('hex')}`);
    });
  });
}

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

  const signUp = endpoint({
    route: 'POST /sign-up',
    required: { name, ...contact, password: text({ min: 8 }).secret(), team: id, address },
    optional: { ...background, photo: file({ maxBytes: 500_000, types: ['image/*'] }) },
    async execute({ name, address, password, photo, ...rest }): Promise<{ id: number }> {
      // A command holds no file, and should hold no password.
      return engine.run('openAccount', {
        ...rest,
        profile: { name, address },
        passwordHash: await hash(password),
        photo: photo && Buffer.from(await photo.arrayBuffer()).toString('base64'),
      });
    },
    respond: formFlow({
      view: async (form) => signUpPage(form, await allTeams(services)),
      redirect: (account) => `/welcome/${account.id}`,
    }),
  });

  const welcome = endpoint({
    route: 'GET /welcome/:account',
    required: { account: accountById },
    execute: ({ account }) => account,
    respond: view(welcomePage),
  });

  const reference = endpoint({
    route: 'GET /openapi.json',
    execute: (): unknown => openApi(engine, { title: 'Accounts', version: '1.0.0' }),
  });

  const engine = new Engine({
    endpoints: {
      createTeam: writes(createTeam),
      moveAccount: writes(moveAccount),
      openAccount: writes(openAccount),
      signUp,
      welcome,
      reference,
    },
    services,
    errors: [
      mapError(TeamFull, 409, 'That team has no seat left.'),
      mapError(EmailTaken, 409, 'That e-mail address already has an account.'),
    ],
  });
  return engine;
}
