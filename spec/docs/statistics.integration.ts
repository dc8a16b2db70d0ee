import { expect } from 'chai';
import { listener } from 'safe-input/node';
import { checkEndpoint } from 'safe-input/testing';
import { Statistics, engine } from '../../docs/examples/statistics/engine.ts';
import { runTypeScript } from '../support/programs.ts';
import { FORM, JSON_TYPE } from '../support/requests.ts';
import { listen } from '../support/servers.ts';

const SUMMARY = { mean: 2.5, variance: 1.25, standardDeviation: Math.sqrt(1.25) };
const JSON_BODY = '{"numbers":[1,2,3,4]}';

describe('the statistics calculator', () => {
  const calculate = (words, input) =>
    runTypeScript(['docs/examples/statistics/cli.ts', 'statistics', ...words], { input });

  it('is called over HTTP', async () => {
    const app = await listen(listener(engine));
    const replies = await Promise.all([
      app.send('POST /statistics', { type: JSON_TYPE, body: JSON_BODY }),
      app.send('POST /statistics', { type: FORM, body: 'numbers=1,2,3,4' }),
    ]).finally(app.close);
    expect(replies.map(({ body }) => body)).to.deep.equal([SUMMARY, SUMMARY]);
  });

  it('is called from the command line', async () => {
    const repeated = ['1', '2', '3', '4'].flatMap((number) => ['--numbers', number]);
    const runs = [calculate(['1,2,3,4']), calculate(repeated), calculate(['-'], JSON_BODY)];
    for (const { out } of await Promise.all(runs)) expect(JSON.parse(out)).to.deep.equal(SUMMARY);
  });

  it('ends with status 2 on bad input', async () => {
    const { status, out, err } = await calculate(['1,two']);
    expect([status, out]).to.deep.equal([2, '']);
    expect(err).to.include('numbers.1 must be a decimal number');
  });

  it('is called from a replayed command', async () => {
    const queued = JSON.stringify(engine.command('statistics', { numbers: [1, 2, 3, 4] }));
    expect(await engine.replay(JSON.parse(queued))).to.deep.equal(SUMMARY);
  });

  it('passes checkEndpoint()', () => checkEndpoint(new Statistics(), { seed: 1 }));
});
