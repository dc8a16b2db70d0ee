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

/** Starts Chromium for the suite in which it is called, or skips that. Gives a function that opens a page. */
export function withBrowser() {
  let browser;
  before(async function () {
    this.timeout(120_000);
    const executablePath = findBrowser();
    if (!executablePath) {
      console.log('\n  Skipped some tests: no Chromium on PATH, or in CHROMIUM.');
      this.skip();
    }
    browser = await chromium.launch({
      executablePath,
      args: QUIET.map((name) => `--disable-${name}`),
    });
  });
  after(() => browser?.close());
  return (locale = 'en-GB') => browser.newPage({ locale });
}
