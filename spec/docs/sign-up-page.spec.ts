import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'chai';
import { chromium } from 'playwright-core';
import { ROOT } from '../support/programs.ts';

const MARKUP = '"><img src=x onerror="document.title=1">';
const QUIET = ['quic', 'gpu', 'background-networking', 'component-update', 'sync'];

function findBrowser() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
}

describe('the sign-up page in Chromium', function () {
  this.timeout(120_000);
  let server, browser, page, url;

  before(async function () {
    const executablePath = findBrowser();
    if (!executablePath) {
      console.log('\n  Skipped the sign-up page tests: no Chromium on PATH, or in CHROMIUM.');
      this.skip();
    }
    server = spawn(process.execPath, ['--import', 'tsx', 'docs/examples/start.ts', '--serve'], {
      cwd: ROOT,
      env: { ...process.env, PORT: '0' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    [url] = /http:\/\/[\d.:]+/.exec(await once(server.stdout, 'data'));
    browser = await chromium.launch({
      executablePath,
      args: QUIET.map((name) => `--disable-${name}`),
    });
    page = await browser.newPage({ locale: 'en-GB' });
  });

  after(async () => {
    await browser?.close();
    server?.kill();
  });

  async function submit(typed) {
    for (const [label, text] of Object.entries(typed)) await page.getByLabel(label).fill(text);
    await Promise.all([
      page.waitForEvent('load'),
      page.getByRole('button', { name: 'Create account' }).click(),
    ]);
  }

  const choosePhoto = (mimeType) =>
    page
      .getByLabel('Photo')
      .setInputFiles({ name: 'größe.png', mimeType, buffer: Buffer.alloc(7) });
  const typedIn = (label) => page.getByLabel(label).inputValue();

  it('shows mistakes beside what was typed, and then signs up', async () => {
    await page.goto(`${url}/sign-up`);
    await page.getByLabel('Interests').selectOption(['baking', 'music']);
    await page.getByLabel('newsletter').check();
    await choosePhoto('text/html');
    await submit({
      Name: MARKUP,
      'E-mail': 'zoe',
      Password: 'short',
      birth: '1990-04-03',
      Years: '1,5',
    });

    expect(await page.locator('.error').allTextContents()).to.deep.equal([
      'This must be an e-mail address, as name@domain.tld.',
      'This must have at least 8 characters.',
      'This is required.',
      'This must be a whole number, as digits with no separators.',
      'This must be a file of type image/*.',
    ]);
    const typed = await Promise.all(['Name', 'Password', 'birth', 'Years'].map(typedIn));
    expect(typed).to.deep.equal([MARKUP, '', '1990-04-03', '1,5']);
    expect(await page.locator('img').count()).to.equal(0);
    if (process.env.SCREENSHOT) {
      await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
    }

    await choosePhoto('image/png');
    await submit({
      'E-mail': 'zoe@example.com',
      Password: 'correct horse',
      City: 'Zürich',
      Years: '',
    });
    expect(await page.locator('h1').textContent()).to.equal(`Welcome, ${MARKUP}`);
    expect(await page.locator('img').count()).to.equal(0);
    expect(await page.locator('dd').allTextContents()).to.deep.equal([
      'zoe@example.com',
      'Zürich',
      '1990-04-03',
      'not given',
      'baking, music',
      'yes',
      '7 bytes',
    ]);
  });

  it("takes untouched controls as absent, and shows the model's refusal", async () => {
    const least = { Name: 'Ali', Password: 'correct horse', City: 'Oslo' };
    await page.goto(`${url}/sign-up`);
    await submit({ ...least, 'E-mail': 'ali@example.com' });
    const facts = await page.locator('dd').allTextContents();
    expect(facts.slice(2)).to.deep.equal([
      'not given',
      'not given',
      'not given',
      'no',
      'not given',
    ]);

    await page.goto(`${url}/sign-up`);
    await submit({ ...least, 'E-mail': 'ali@example.com' });
    expect(await page.locator('#email-error').textContent()).to.include('already has an account');
  });

  it('is linked from the home page, as is a reference that sends requests', async () => {
    const hosts = new Set();
    page.on('request', (request) => hosts.add(new URL(request.url()).host));
    await page.goto(url);
    expect(await page.getByRole('link', { name: 'Sign up' }).getAttribute('href')).to.equal(
      '/sign-up',
    );
    await page.getByRole('link', { name: 'reference' }).click();

    await page.getByRole('button', { name: 'Authorize', exact: true }).click();
    await page.getByRole('textbox').fill('admin');
    await page.getByRole('button', { name: 'Apply credentials' }).click();
    await page.getByRole('button', { name: 'Close' }).last().click();
    await page.getByText('Create a team').click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    const replied = page.waitForResponse(`${url}/teams`);
    await page.getByRole('button', { name: 'Execute' }).click();

    expect((await replied).status()).to.equal(201);
    expect(await page.locator('.live-responses-table').textContent()).to.include('"id": 3');
    // A data: URL has no host.
    expect([...hosts].filter(Boolean)).to.deep.equal([new URL(url).host]);
    if (process.env.SCREENSHOT) {
      await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
    }
  });
});
