import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { expect } from 'chai';
import { withBrowser } from '../support/browser.ts';
import { ROOT } from '../support/programs.ts';

const MARKUP = '"><img src=x onerror="document.title=1">';

describe('the sign-up page in Chromium', function () {
  this.timeout(120_000);
  const openPage = withBrowser();
  let server, page, url, credentials;

  before(async () => {
    server = spawn(process.execPath, ['--import', 'tsx', 'docs/examples/start.ts', '--serve'], {
      cwd: ROOT,
      env: { ...process.env, PORT: '0' },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const lines = createInterface(server.stdout)[Symbol.asyncIterator]();
    [url] = /http:\/\/[\d.:]+/.exec((await lines.next()).value);
    [credentials] = /\{.*\}/.exec((await lines.next()).value);
    page = await openPage();
  });

  after(() => server?.kill());

  async function submit(typed) {
    for (const [label, text] of Object.entries(typed)) await page.getByLabel(label).fill(text);
    await Promise.all([
      page.waitForEvent('load'),
      page.getByRole('button', { name: 'Create account' }).click(),
    ]);
  }

  /** Sends a request from the API reference, and gives its status. */
  async function tryOut(summary, path, body) {
    const operation = page.locator('.opblock', { has: page.getByText(summary, { exact: true }) });
    await operation.getByText(summary, { exact: true }).click();
    await operation.getByRole('button', { name: 'Try it out' }).click();
    if (body) await operation.locator('textarea').fill(body);
    const replied = page.waitForResponse(url + path);
    await operation.getByRole('button', { name: 'Execute' }).click();
    return (await replied).status();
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
      'E-mail': 'zoe@example',
      Password: 'correct horse',
      City: 'Zürich',
      birth: '1990-04-03',
      Years: '15',
    });

    expect(await page.locator('.error').allTextContents()).to.deep.equal([
      'Enter an email address, such as name@example.com.',
      'Choose a file of an accepted type: image.',
    ]);
    const typed = await Promise.all(['Name', 'Password', 'birth', 'Years'].map(typedIn));
    expect(typed).to.deep.equal([MARKUP, '', '1990-04-03', '15']);
    expect(await page.getByRole('alert').textContent()).to.match(/password again.*photo/);
    expect(await page.locator('img').count()).to.equal(0);
    if (process.env.SCREENSHOT) {
      await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
    }

    await choosePhoto('image/png');
    await submit({
      'E-mail': 'zoe@example.com',
      Password: 'correct horse',
      Years: '',
    });
    expect(await page.locator('h1').textContent()).to.equal(`Welcome, ${MARKUP}`);
    expect(await page.locator('img').count()).to.equal(0);
    expect(await page.locator('dd').allTextContents()).to.deep.equal([
      'zoe@example.com',
      'Zürich',
      'April 3, 1990',
      'not given',
      'Baking, Music',
      'yes',
      'yes',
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

    await page.goto(`${url}/sign-up?utm_source=mail`);
    await submit({ ...least, 'E-mail': 'Ali@Example.com' });
    expect(await page.locator('#email-error').textContent()).to.include('already has an account');
  });

  it('has a reference, linked from the home page, that signs in and out', async () => {
    const hosts = new Set();
    page.on('request', (request) => hosts.add(new URL(request.url()).host));
    await page.goto(url);
    await page.getByRole('link', { name: 'reference' }).click();

    expect(await tryOut('Sign in', '/session', credentials)).to.equal(200);
    expect(await tryOut('Create a team', '/teams')).to.equal(201);
    await page.locator('.live-responses-table', { hasText: '"id": 3' }).waitFor();
    expect(await tryOut('Sign out', '/session')).to.equal(204);
    expect(await tryOut('Download all accounts', '/accounts.csv')).to.equal(401);
    // A data: URL has no host.
    expect([...hosts].filter(Boolean)).to.deep.equal([new URL(url).host]);
    if (process.env.SCREENSHOT) {
      await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
    }
  });
});
