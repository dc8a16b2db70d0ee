import { expect } from 'chai';
import { serve } from '../../docs/examples/accounts/server.ts';
import { withBrowser } from '../support/browser.ts';

const MARKUP = '"><img src=x onerror="document.title=1"> &amp; <b>Zoë</b>';

const LANGUAGES = {
  en: {
    locale: 'en-GB',
    title: 'Edit your account',
    labels: ['Kind', 'Number'],
    mobile: 'Mobile',
    link: 'Edit your account',
    notice: 'Number (2): Use only',
    errors: [
      'This cannot be in the future.',
      'Use only digits, spaces and a leading +.',
      'This field is required.',
    ],
  },
  de: {
    locale: 'de-AT',
    title: 'Konto bearbeiten',
    labels: ['Art', 'Nummer'],
    mobile: 'Mobil',
    link: 'Konto bearbeiten',
    notice: 'Nummer (2)',
    errors: [
      'Die Angabe darf nicht in der Zukunft liegen.',
      'Erlaubt sind nur ein + am Anfang, Ziffern und Leerzeichen.',
      'Diese Angabe ist erforderlich.',
    ],
  },
};

describe("the accounts app's edit page", function () {
  this.timeout(120_000);
  let server, url, admin, database;

  before(async () => ({ server, url, admin, database } = await serve(0)));
  after(async () => {
    server.close().closeAllConnections();
    await database.close();
  });

  const stored = async (email) =>
    (await database.query('SELECT * FROM accounts WHERE email = $1', [email])).rows[0];

  for (const [language, expected] of Object.entries(LANGUAGES)) {
    describe(`in Chromium, set to ${expected.locale}`, () => {
      const openPage = withBrowser();
      const email = `${language}@example.com`;
      let page;

      const input = (name) => page.locator(`[name="${name}"]`);
      const kinds = () => page.getByLabel(expected.labels[0], { exact: true });
      const numbers = () => page.getByLabel(expected.labels[1], { exact: true });
      const submit = () => Promise.all([page.waitForEvent('load'), page.click('main button')]);

      async function setRow(index, kind, number) {
        await kinds().nth(index).selectOption({ value: kind });
        await numbers().nth(index).fill(number);
      }

      before('sign up, and follow the link', async () => {
        page = await openPage(expected.locale);
        await page.goto(`${url}/sign-up`);
        const typed = { name: MARKUP, email, password: 'correct horse', born: '1990-04-03' };
        for (const [name, text] of Object.entries(typed)) await input(name).fill(text);
        await input('address[city]').fill('Graz');
        await input('interests').selectOption(['baking', 'music']);
        await input('newsletter').setChecked(language === 'de');
        await submit();
        await page.getByRole('link', { name: expected.link }).click();
        await page.waitForURL('**/edit');
      });

      it("opens in the browser's language, with a name that holds HTML as text", async () => {
        expect(await page.getAttribute('html', 'lang')).to.equal(language);
        expect(await page.title()).to.equal(expected.title);
        expect(await page.textContent('option[value=mobile]')).to.equal(expected.mobile);
        expect(await input('name').inputValue()).to.equal(MARKUP);
        expect(await page.locator('img, b').count()).to.equal(0);
      });

      it('adds a row through the blank one', async () => {
        await setRow(0, 'mobile', '+43 1');
        await submit();
        await setRow(1, 'work', '+43 2');
        await submit();
        expect((await stored(email)).phones).to.deep.equal([
          { kind: 'mobile', number: '+43 1' },
          { kind: 'work', number: '+43 2' },
        ]);
      });

      it('changes nothing when it is saved untouched', async () => {
        const before = await stored(email);
        await submit();
        expect(await page.getByRole('status').count()).to.equal(1);
        expect(await stored(email)).to.deep.equal({ ...before, version: before.version + 1 });
      });

      it('cannot be sent with a day that does not exist, which would erase the date', async () => {
        // Chromium's own language decides whether the day or the month comes first.
        await input('born').fill('1990-02-02');
        await input('born').focus();
        const isDayFirst = await page.keyboard
          .press('ArrowUp')
          .then(async () => (await input('born').inputValue()) === '1990-02-03');
        await input('born').blur();
        await input('born').pressSequentially(isDayFirst ? '3002' : '0230');
        const isSendable = () =>
          page.$eval('main form', (form) => form.noValidate || form.checkValidity());
        expect([await input('born').inputValue(), await isSendable()]).to.deep.equal(['', false]);
        await page.reload();
      });

      it('shows errors in that language, beside what was typed', async () => {
        const before = await stored(email);
        await input('born').fill('2990-01-01');
        await setRow(1, 'work', 'ask Ali');
        await setRow(2, '', '+43 3');
        await submit();
        expect(await page.getByRole('alert').textContent()).to.include(expected.notice);
        expect(await page.locator('.error').allTextContents()).to.deep.equal(expected.errors);
        expect(await page.locator('[aria-invalid=true]').count()).to.equal(3);
        expect(await input('name').inputValue()).to.equal(MARKUP);
        expect(await numbers().nth(1).inputValue()).to.equal('ask Ali');
        expect(await stored(email)).to.deep.equal(before);
      });

      it('removes the rows that are cleared', async () => {
        await input('born').fill('');
        await setRow(0, '', '');
        await setRow(1, '', '');
        await setRow(2, 'home', '+43 3');
        await submit();
        expect((await stored(email)).phones).to.deep.equal([{ kind: 'home', number: '+43 3' }]);
      });
    });
  }

  describe('over HTTP', () => {
    const cookieOf = (reply) => reply.headers.get('set-cookie').split(';')[0];
    const post = (path, form, headers) =>
      fetch(url + path, {
        method: 'POST',
        body: new URLSearchParams(form),
        headers,
        redirect: 'manual',
      });
    const person = { name: 'Ali', password: 'correct horse', team: 1, 'address[city]': 'Oslo' };
    const signUp = async (email) => cookieOf(await post('/sign-up', { ...person, email }));
    let path, owner;

    before(async () => {
      owner = await signUp('owner@example.com');
      path = `/accounts/${(await stored('owner@example.com')).id}/edit`;
    });

    it('is for the owner and the admin alone', async () => {
      const session = await fetch(`${url}/session`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(admin),
      });
      const statuses = [];
      for (const cookie of [owner, cookieOf(session), await signUp('other@example.com'), '']) {
        const opened = await fetch(url + path, { headers: { cookie } });
        const saved = await post(
          path,
          { name: `Name ${statuses.length}`, version: statuses.length + 1 },
          { cookie },
        );
        statuses.push([opened.status, saved.status]);
      }
      expect(statuses).to.deep.equal([
        [200, 303],
        [200, 303],
        [403, 403],
        [401, 401],
      ]);
      expect((await stored('owner@example.com')).name).to.equal('Name 1');
    });

    it('opens from a link on another site, and takes no post from there', async () => {
      const headers = { cookie: owner, 'sec-fetch-site': 'cross-site' };
      const replies = [
        await fetch(url + path, { headers }),
        await post(path, { name: 'Forged' }, headers),
        await post('/sign-up', { ...person, email: 'forged@example.com' }, headers),
      ];
      expect(replies.map(({ status }) => status)).to.deep.equal([200, 403, 403]);
    });
  });
});
