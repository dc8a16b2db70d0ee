import { expect } from 'chai';
import { serve } from '../../docs/examples/accounts/server.ts';
import { textsIn } from '../../docs/examples/accounts/texts.ts';
import { withBrowser } from '../support/browser.ts';

const PASSWORD = 'correct horse';

describe('the accounts site', function () {
  this.timeout(120_000);
  let server, url, database;

  before(async () => ({ server, url, database } = await serve(0)));
  after(async () => {
    server.close().closeAllConnections();
    await database.close();
  });

  for (const [language, locale] of Object.entries({ en: 'en-GB', de: 'de-AT' })) {
    describe(`in Chromium, set to ${locale} and 320 pixels wide`, () => {
      const openPage = withBrowser();
      const texts = textsIn(language);
      const email = `${language}@example.com`;
      let page;

      const click = (locator) => Promise.all([page.waitForEvent('load'), locator.click()]);
      const follow = (name) => click(page.getByRole('link', { name, exact: true }));
      const press = (name) => click(page.getByRole('button', { name }));
      const alert = () => page.getByRole('alert').textContent();

      async function fill(typed) {
        for (const [name, text] of Object.entries(typed)) await page.fill(`[name="${name}"]`, text);
      }

      /** With SCREENSHOTS set to a folder, each page is saved there in two widths. */
      async function expectPage(name, title) {
        expect([await page.getAttribute('html', 'lang'), await page.title()]).to.deep.equal([
          language,
          title,
        ]);
        for (const width of [900, 320]) {
          await page.setViewportSize({ width, height: 400 });
          expect(await page.$eval('html', ({ scrollWidth }) => scrollWidth), name).to.equal(width);
          const path = `${process.env.SCREENSHOTS}/${language}-${width}-${name}.png`;
          if (process.env.SCREENSHOTS) await page.screenshot({ path, fullPage: true });
        }
      }

      it('goes from sign-up through sign-out and sign-in to an edit, by links alone', async () => {
        page = await openPage(locale);
        await page.goto(url);
        await expectPage('home', texts.site);
        await follow(texts.signUp);
        await fill({
          name: 'Zoë',
          email: 'zoe@example',
          password: PASSWORD,
          'address[city]': 'Graz',
        });
        await press(texts.create);
        await expectPage('sign-up', texts.signUp);
        expect(await alert()).to.include(texts.giveAgain);
        await fill({ email, password: PASSWORD, born: '1990-04-03' });
        await press(texts.create);
        await expectPage('welcome', texts.welcome('Zoë'));

        await press(texts.signOut);
        await follow(texts.signIn);
        await fill({ email, password: 'wrong' });
        await press(texts.signIn);
        await expectPage('sign-in', texts.signIn);
        await fill({ email: email.toUpperCase(), password: PASSWORD });
        await press(texts.signIn);

        await follow(texts.home);
        await follow(texts.account);
        await follow(texts.edit);
        await fill({ name: 'Zoë B.' });
        await press(texts.save);
        await expectPage('edit', texts.edit);
        await follow(texts.account);
        expect(await page.title()).to.equal(texts.welcome('Zoë B.'));
      });

      it('does not let an older page undo a newer save', async () => {
        await follow(texts.edit);
        await database.query(
          "UPDATE accounts SET name = 'Newer', version = version + 1 WHERE email = $1",
          [email],
        );
        await fill({ experience: '3' });
        await press(texts.save);
        await expectPage('outdated', texts.edit);
        expect(await page.inputValue('[name=experience]')).to.equal('3');
        await follow(texts.reload);
        expect(await page.inputValue('[name=name]')).to.equal('Newer');
      });

      it('shows a page, and no JSON, to someone who has signed out', async () => {
        const edit = page.url();
        await press(texts.signOut);
        expect((await page.goto(edit)).status()).to.equal(401);
        await expectPage('signed-out', texts.sorry);
        await follow(texts.signIn);
      });
    });
  }
});
