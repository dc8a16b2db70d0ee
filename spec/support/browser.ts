import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const QUIET = ['quic', 'gpu', 'background-networking', 'component-update', 'sync'];

function findBrowser() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
}

let browser;

// One browser serves every suite of a run.
after(() => browser?.close());

/** Has Chromium running for the suite in which it is called, or skips that. Gives a function that opens a page. */
export function withBrowser() {
  const pages = [];
  before(async function () {
    const executablePath = findBrowser();
    if (!executablePath) {
      console.log('\n  Skipped some tests: no Chromium on PATH, or in CHROMIUM.');
      this.skip();
    }
    const args = QUIET.map((name) => `--disable-${name}`);
    browser ??= await chromium.launch({ executablePath, args });
  });
  after(() => Promise.all(pages.map((page) => page.close())));
  return async (locale = 'en-GB') => pages[pages.push(await browser.newPage({ locale })) - 1];
}
