import { expect } from 'chai';
import { SpecError, endpoint, integer } from 'safe-input';
import { runCli } from 'safe-input/cli';
import { Engine, defineApp } from 'safe-input/engine';
import { openApi } from 'safe-input/openapi';
import { inMemory } from '../../support/engines.ts';

const listing = (name) => endpoint({ route: `GET /${name}`, execute: () => name });
const operations = (engine) =>
  Object.entries(openApi(engine, { title: '', version: '' }).paths).flatMap(([path, item]) =>
    Object.values(item).map(({ operationId, tags }) => [path, operationId, tags]),
  );

describe('nested endpoints', () => {
  const endpoints = {
    users: { list: listing('users'), execute: { list: listing('deep') } },
    posts: { list: listing('posts') },
  };
  const { engine, send } = inMemory({ endpoints });

  it('have dotted names in run, as(), commands and the command line', async () => {
    expect(await engine.run('users.list')).to.equal('users');
    expect(await engine.as('ann').users.execute.list()).to.equal('deep');
    expect(await engine.replay(engine.command('posts.list'))).to.equal('posts');
    let printed = '';
    await runCli(engine, ['posts.list'], { stdout: { write: (text) => (printed += text) } });
    expect(printed).to.equal('posts\n');
  });

  it('are all served and described', async () => {
    expect((await send('GET /posts')).body).to.equal('posts');
    expect(operations(engine).map(([, id]) => id)).to.deep.equal([
      'users.list',
      'users.execute.list',
      'posts.list',
    ]);
  });

  it('may be the exports of a module', async () => {
    const module = await import('data:text/javascript,export const one = { execute: () => 1 }');
    expect(await new Engine({ endpoints: { module } }).run('module.one')).to.equal(1);
  });

  it('refuse one name twice, and what is no endpoint', () => {
    const list = { execute: () => 1 };
    const cases = [
      [{ 'a.list': list, a: { list } }, 'Two endpoints are named "a.list"'],
      [{ a: { list, helper: () => 1 } }, '"a.helper"'],
      [{ a: { list, spec: { required: { n: integer() } } } }, '"a.spec" has no execute()'],
    ];
    for (const [given, message] of cases) {
      expect(() => new Engine({ endpoints: given })).to.throw(SpecError, message);
    }
  });
});

describe('a group', () => {
  const app = defineApp();
  const mark = (name) => async (_call, next) => `${name}(${await next()})`;
  const teams = app.group({ prefix: '/teams/', advices: [mark('teams')], tags: ['Teams'] });
  const team = teams.group({ prefix: '/:team', advices: [app.authorize(), mark('team')] });
  const required = { team: integer() };
  const endpoints = {
    list: teams.endpoint({ route: 'GET /', execute: () => 'all' }),
    hidden: teams.endpoint({ route: 'GET /a/b', openapi: false, execute: () => 1 }),
    seats: team.endpoint({
      route: 'GET /seats',
      openapi: { tags: ['Seats', 'Teams'] },
      advices: [mark('own')],
      required,
      execute: (input) => input.team,
    }),
    unrouted: team.endpoint({ execute: () => 1 }),
  };
  const caller = ({ headers }) => ({ user: headers.get('user') });
  const { engine, send } = inMemory({ endpoints }, { caller });

  it('puts its prefix and advices around those further in', async () => {
    expect((await send('GET /teams')).body).to.equal('teams(all)');
    const { body } = await send('GET /teams/7/seats', undefined, { user: 'ann' });
    expect(body).to.equal('teams(team(own(7)))');
    expect((await send('GET /teams/7/seats')).status).to.equal(401);
    expect(await engine.as('ann').unrouted()).to.equal('teams(team(1))');
  });

  it('tags the operations that are published', () => {
    expect(operations(engine)).to.deep.equal([
      ['/teams', 'list', ['Teams']],
      ['/teams/{team}/seats', 'seats', ['Teams', 'Seats']],
    ]);
  });

  it('takes the advices that its list has when an endpoint is defined', async () => {
    const advices = [];
    const late = app.group({ advices }).group({});
    advices.push(mark('late'));
    const it = late.endpoint({ execute: () => 1 });
    expect(await new Engine({ endpoints: { it } }).run('it')).to.equal('late(1)');
  });

  it('refuses a slip in its options', () => {
    for (const options of [
      { prefix: 'users' },
      { advice: [] },
      { advices: mark('a') },
      { tags: 'A' },
    ]) {
      expect(() => app.group(options)).to.throw(SpecError);
    }
  });
});
