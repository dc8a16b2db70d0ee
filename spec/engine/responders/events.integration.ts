import { expect } from 'chai';
import { Engine, asIs } from 'safe-input/engine';
import { listener } from 'safe-input/node';
import { withBrowser } from '../../support/browser.ts';
import { listen } from '../../support/servers.ts';
import { notes } from './notes.ts';

describe("events() in Chromium's EventSource", () => {
  const newPage = withBrowser();

  it('gives its events, and goes on from the last id', async () => {
    const home = { route: 'GET /', execute: () => 'Hello', respond: asIs() };
    const app = await listen(listener(new Engine({ endpoints: { notes, home } })));
    const page = await newPage();
    await page.goto(app.url);
    const received = await page
      .evaluate(
        `new Promise((resolve) => {
        const all = [];
        new EventSource('/notes').addEventListener('note', ({ lastEventId, data }) => {
          if (all.push([lastEventId, JSON.parse(data)]) === 2) resolve(all);
        });
      })`,
      )
      .finally(app.close);
    expect(received).to.deep.equal(['1', '2'].map((id) => [id, { text: 'a\n\ndata: b' }]));
  });
});
