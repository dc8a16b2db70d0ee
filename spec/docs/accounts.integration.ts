import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import fc from 'fast-check';
import { Engine } from 'safe-input/engine';
import { EndpointCheckError, checkEngine } from 'safe-input/testing';
import { accountsApp } from '../../docs/examples/accounts/app.ts';
import { emptyDatabase, loggedCommands } from '../../docs/examples/accounts/database.ts';
import { ADMIN, EmailTaken, TeamFull } from '../../docs/examples/accounts/model.ts';
import { hashPassword } from '../../docs/examples/accounts/passwords.ts';
import { serve } from '../../docs/examples/accounts/server.ts';
import { teams } from '../../docs/examples/accounts/teams.ts';
import { splitBill } from '../../docs/examples/split-bill.ts';
import { brief, rejection } from '../support/requests.ts';
import { send } from '../support/servers.ts';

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
    admin = engine.as(ADMIN);
    await admin.teams.create({ name: 'Small', seats: 1 });
    await admin.teams.create({ name: 'Large', seats: 9 });
    await engine.run('pages.signUp', person('first@example.com', 1));
  });
  after(() => database.close());

  it('looks an id up into an entity, and stores what hydrated classes give', async () => {
    expect(await admin.pages.welcome({ account: 1 })).to.include({
      name: "Zoë'); DROP TABLE accounts; --",
      address: 'Storgata 1, Oslo',
      born: '1990-04-03',
      photoBytes: 2,
    });
    const error = await rejection(admin.accounts.move({ account: 9, team: 9 }));
    expect(brief(error)).to.deep.equal(['account not_found', 'team not_found']);
  });

  it('does not tell a stranger what exists', async () => {
    const error = await rejection(engine.run('accounts.move', { account: 9, team: 9 }));
    expect(error.status).to.equal(401);
  });

  it('rolls a failure back, with its command', async () => {
    const state = async () => [await rowsOf(database), await loggedCommands({ sql: database })];
    const before = await state();
    const signUp = (...who) => rejection(engine.run('pages.signUp', person(...who)));
    expect(await signUp('late@example.com', 1)).to.be.instanceOf(TeamFull);
    expect(await signUp('first@example.com', 2)).to.be.instanceOf(EmailTaken);
    expect(await state()).to.deep.equal(before);
  });

  it('replays its command log into an empty database, to the same rows', async () => {
    await admin.accounts.move({ account: 1, team: 2 });
    await engine.run('pages.signUp', person('second@example.com', 1));
    const phones = [{ kind: 'work', number: '+47 1' }];
    await admin.accounts.edit({ account: 2, version: 1, name: 'Ali', interests: [], phones });
    const log = await loggedCommands({ sql: database });
    expect(JSON.stringify(log)).not.to.include('correct horse');

    const copy = await emptyDatabase();
    const restarted = accountsApp(copy);
    for (const command of log) await restarted.replay(command);
    const rows = await rowsOf(copy).finally(() => copy.close());
    expect(rows.accounts.map(({ team }) => team)).to.deep.equal([2, 1]);
    expect(rows).to.deep.equal(await rowsOf(database));
  });

  it('downloads every account once, however many pages they fill', async () => {
    await database.exec(
      `INSERT INTO accounts (id, team, email, password_hash, name, address, interests, newsletter)
       SELECT n, 2, n || '@example.com', '', '', '', '{}', false FROM generate_series(1001, 1250) n`,
    );
    const ids = [];
    for await (const line of await admin.accounts.download({})) ids.push(line.split(',')[0]);
    const { accounts } = await rowsOf(database);
    expect(ids.slice(1)).to.deep.equal(accounts.map(({ id }) => String(id)));
  });

  it('has an OpenAPI document that an independent validator accepts', async () => {
    const document = await engine.run('reference.document');
    expect(await new Validator().validate(document)).to.deep.equal({ valid: true });
    expect(document.paths['/sign-up']).to.have.keys('get', 'post');
  });
});

describe('the accounts app under checkEngine', () => {
  const password = 'correct horse';
  let database, passwordHash;
  before(async () => {
    database = await emptyDatabase();
    passwordHash = await hashPassword(password);
  });
  after(() => database.close());

  // A new PGlite takes seconds to start, so each run resets the same one.
  async function services() {
    await database.exec(
      `DELETE FROM commands; DELETE FROM accounts; DELETE FROM teams;
       INSERT INTO teams VALUES (1, 'Kitchen', 9), (2, 'Workshop', 9)`,
    );
    await database.query(
      `INSERT INTO accounts (id, team, email, password_hash, name, address, interests, newsletter)
       VALUES (1, 1, $1, $2, 'Admin', 'Oslo', '{}', false)`,
      [ADMIN, passwordHash],
    );
    return { sql: database };
  }

  it('passes, and every endpoint returns', async () => {
    const counts = await checkEngine(accountsApp(database), {
      services,
      user: ADMIN,
      arbitraries: {
        account: fc.constant(1),
        team: fc.constantFrom(1, 2),
        version: fc.constant(1),
        'pages.signIn:email': fc.constant(ADMIN),
        'pages.signIn:password': fc.constant(password),
        'session.signIn:email': fc.constant(ADMIN),
        'session.signIn:password': fc.constant(password),
      },
      runs: 4,
      seed: 1,
    });
    expect(Object.keys(counts)).to.have.length(20);
    expect(counts['session.signIn']).to.deep.equal({ runs: 4, executed: 4, returned: 4 });
  });

  it('passes in sequences, with no arbitraries', async function () {
    this.timeout(120_000);
    const counts = await checkEngine(accountsApp(database), {
      services,
      user: ADMIN,
      stranger: 'stranger@example.com',
      shared: ['accounts.show', 'accounts.open', 'pages.signUp', 'pages.welcome'],
      steps: 20,
      runs: 40,
      seed: 1,
    });

    expect(counts['session.signIn'].returned).to.be.above(0);
  });

  it('finds the planted bug, and names its endpoint', async () => {
    const endpoints = { teams, bills: { split: splitBill } };
    const engine = new Engine({ endpoints, services: { sql: database } });
    const error = await rejection(
      checkEngine(engine, { services, user: ADMIN, runs: 20, seed: 1 }),
    );
    expect(error).to.be.instanceOf(EndpointCheckError);
    expect(error.endpoint).to.equal('bills.split');
    expect(error.data.guests).to.deep.equal([]);
    expect(error.message).to.include('"bills.split" failed').and.include('Division by zero');
  });
});

describe('the accounts app over HTTP', () => {
  const member = { email: 'zoe@example.com', password: 'correct horse' };
  let server, url, admin;

  const post = (path, data) =>
    fetch(url + path, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(data),
    });
  const cookieOf = (reply) => reply.headers.get('set-cookie').split(';')[0];
  const signIn = async (who) => cookieOf(await post('/session', who));
  const download = (cookie) => fetch(`${url}/accounts.csv`, { headers: { cookie } });

  before(async () => {
    ({ server, url, admin } = await serve(0));
    const address = { city: 'Zürich', street: '@home' };
    await post('/sign-up', { ...member, name: '=1+1,"x"', team: 1, address, interests: [] });
  });
  after(() => server.close().closeAllConnections());

  it('signs in with a new cookie each time, whose id is not in the body', async () => {
    const reply = await post('/session', admin);
    expect(reply.headers.get('set-cookie')).to.match(
      /^sid=[\w-]{36}; Path=\/; HttpOnly; SameSite=Lax$/,
    );
    expect(await reply.json()).to.deep.equal({ email: ADMIN });
    expect(await signIn(admin)).not.to.equal(cookieOf(reply));
  });

  it('sets no cookie for a wrong password, an unknown address or a form', async () => {
    const replies = [
      await post('/session', { ...admin, password: member.password }),
      await post('/session', { ...admin, email: 'nobody@example.com' }),
      await fetch(`${url}/session`, { method: 'POST', body: new URLSearchParams(admin) }),
    ];
    expect(replies.map(({ status }) => status)).to.deep.equal([401, 401, 415]);
    expect(replies.flatMap(({ headers }) => headers.getSetCookie())).to.deep.equal([]);
  });

  it('ends the session on the server when it signs out', async () => {
    const cookie = `theme=dark; ${await signIn(admin)}`;
    expect((await download(cookie)).status).to.equal(200);
    const reply = await fetch(`${url}/session`, { method: 'DELETE', headers: { cookie } });
    expect(reply.status).to.equal(204);
    expect(reply.headers.get('set-cookie')).to.include('sid=; Max-Age=0');
    expect((await download(cookie)).status).to.equal(401);
  });

  it('keeps the download from all but the admin', async () => {
    const replies = await Promise.all(['', 'sid=admin', await signIn(member)].map(download));
    expect(replies.map(({ status }) => status)).to.deep.equal([401, 401, 403]);
    expect(replies.some(({ headers }) => headers.has('content-disposition'))).to.equal(false);
  });

  it('shows the welcome page only to its owner and the admin', async () => {
    const welcome = (id, cookie) => fetch(`${url}/welcome/${id}`, { headers: { cookie } });
    const [asMember, asAdmin] = [await signIn(member), await signIn(admin)];
    const replies = [
      await welcome(2, ''),
      await welcome(1, asMember),
      await welcome(2, asMember),
      await welcome(2, asAdmin),
    ];
    expect(replies.map(({ status }) => status)).to.deep.equal([401, 403, 200, 200]);
    expect(replies[2].headers.get('cache-control')).to.equal('no-store');
  });

  it("shows a team's members only to each other, however the path is spelled", async () => {
    const headers = { cookie: await signIn(member) };
    const get = (team) => send(server.address().port, `GET /teams/${team}/teammates`, { headers });
    expect((await get('1')).body).to.deep.equal([{ id: 1, name: 'Admin', team: 1 }]);
    for (const team of ['2', '99', '1/../2', '1/%2e%2e/2']) {
      expect((await get(team)).status).to.equal(403);
    }
  });

  it("streams the accounts as CSV, in which a user's text is no formula", async () => {
    const reply = await download(await signIn(admin));
    expect(Object.fromEntries(reply.headers)).to.include({
      'content-type': 'text/csv; charset=utf-8',
      'content-disposition': 'attachment; filename="accounts.csv"',
      'transfer-encoding': 'chunked',
    });
    expect((await reply.text()).split('\r\n')).to.deep.equal([
      '"id","name","email","address"',
      '1,"Admin","admin@example.com","Oslo"',
      `2,"'=1+1,""x""","zoe@example.com","'@home, Zürich"`,
      '',
    ]);
  });
});
