import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import { accountsApp } from '../../docs/examples/accounts/app.ts';
import { emptyDatabase, loggedCommands } from '../../docs/examples/accounts/database.ts';
import { EmailTaken, TeamFull } from '../../docs/examples/accounts/model.ts';
import { brief, rejection } from '../support/requests.ts';

const person = (email, team) => ({
  email,
  team,
  name: "Zoë'); DROP TABLE accounts; --",
  password: 'correct horse',
  address: { city: 'Oslo', street: 'Storgata 1' },
  interests: ['music'],
  born: '1990-04-03',
  photo: new File([Uint8Array.of(0, 255)], 'me.png', { type: 'image/png' }),
});

async function rowsOf(database) {
  const all = (table) => database.query(`SELECT * FROM ${table} ORDER BY id`);
  return { teams: (await all('teams')).rows, accounts: (await all('accounts')).rows };
}

describe('the accounts app on PostgreSQL', () => {
  let database, engine, admin;
  before(async () => {
    database = await emptyDatabase();
    engine = accountsApp(database);
    admin = engine.as('admin');
    await admin.createTeam({ name: 'Small', seats: 1 });
    await admin.createTeam({ name: 'Large', seats: 9 });
    await engine.run('signUp', person('first@example.com', 1));
  });
  after(() => database.close());

  it('looks an id up into an entity, and stores what hydrated classes give', async () => {
    expect(await engine.run('welcome', { account: 1 })).to.include({
      name: "Zoë'); DROP TABLE accounts; --",
      address: 'Storgata 1, Oslo',
      born: '1990-04-03',
      photoBytes: 2,
    });
    const error = await rejection(admin.moveAccount({ account: 9, team: 9 }));
    expect(brief(error)).to.deep.equal(['account not_found', 'team not_found']);
  });

  it('does not tell a stranger what exists', async () => {
    const error = await rejection(engine.run('moveAccount', { account: 9, team: 9 }));
    expect(error.status).to.equal(401);
  });

  it('rolls a failure back, with its command', async () => {
    const state = async () => [await rowsOf(database), await loggedCommands({ sql: database })];
    const before = await state();
    const signUp = (...who) => rejection(engine.run('signUp', person(...who)));
    expect(await signUp('late@example.com', 1)).to.be.instanceOf(TeamFull);
    expect(await signUp('first@example.com', 2)).to.be.instanceOf(EmailTaken);
    expect(await state()).to.deep.equal(before);
  });

  it('replays its command log into an empty database, to the same rows', async () => {
    await admin.moveAccount({ account: 1, team: 2 });
    await engine.run('signUp', person('second@example.com', 1));
    const log = await loggedCommands({ sql: database });
    expect(JSON.stringify(log)).not.to.include('correct horse');

    const copy = await emptyDatabase();
    const restarted = accountsApp(copy);
    for (const command of log) await restarted.replay(command);
    const rows = await rowsOf(copy).finally(() => copy.close());
    expect(rows.accounts.map(({ team }) => team)).to.deep.equal([2, 1]);
    expect(rows).to.deep.equal(await rowsOf(database));
  });

  it('has an OpenAPI document that an independent validator accepts', async () => {
    const document = await engine.run('reference');
    expect(await new Validator().validate(document)).to.deep.equal({ valid: true });
    expect(document.paths['/sign-up']).to.have.keys('get', 'post');
  });
});
