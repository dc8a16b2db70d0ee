import { expect } from 'chai';
import { html } from 'hono/html';
import {
  anyOf,
  boolean,
  checkbox,
  date,
  dateTime,
  decimal,
  email,
  integer,
  line,
  list,
  multiline,
  number,
  object,
  oneOf,
  time,
  url,
} from 'safe-input';
import { Engine, formFlow } from 'safe-input/engine';
import { listener } from 'safe-input/node';
import { withBrowser } from '../support/browser.ts';
import { listen } from '../support/servers.ts';

const berlin = dateTime({ zone: 'Europe/Berlin' });
const measured = anyOf([number({ locale: 'de' }), line()]);
const size = oneOf(['S', 'M', 'L']);
const row = object({ required: { size, count: integer({ min: 1 }), gift: checkbox() } });
const ROWS = [
  { size: 'L', count: 2, gift: false },
  { size: 'S', count: 1, gift: true },
];

// Each is a field, its stored value, and what `execute` must get if that is spelled differently.
const REQUIRED = {
  unticked: [checkbox(), 0, false],
  ticked: [checkbox(), 1, true],
  no: [boolean(), false],
  day: [date({ min: '2000-01-01', max: 'today' }), new Date('2020-04-24'), '2020-04-24'],
  localDay: [date(), new Date(2026, 3, 24), '2026-04-24'],
  opens: [time({ min: '08:00' }), '09:30:15'],
  count: [integer({ min: -5, max: 10 }), -3],
  ratio: [number({ above: 0 }), 1e-7],
  price: [decimal({ scale: 2, min: '0.01' }), '19.90'],
  weight: [number({ locale: 'de' }), 1234.5],
  unknown: [measured, 'n.a.'],
  known: [measured, 1.5],
  mail: [email(), "o'neil+news@example.com"],
  site: [url(), 'https://example.com/größe?a=1&b=2'],
  emoji: [line({ min: 2, max: 2 }), '🙂🙂'],
  notes: [multiline(), '\nFirst </textarea>\n\n  third & last\n'],
  sizes: [list(size), ['S', 'L']],
  lines: [list(row), ROWS],
};

const OPTIONAL = {
  agreed: [boolean(), true],
  declined: [boolean(), false],
  unanswered: [boolean(), null],
  startsAt: [berlin, '2026-07-01T10:00:30.250Z', new Date('2026-07-01T10:00:30.250Z')],
  firstTime: [berlin, '2026-10-25T00:30:00Z', new Date('2026-10-25T00:30:00Z')],
  secondTime: [berlin, new Date('2026-10-25T01:30:00Z')],
  never: [berlin, null],
  noSize: [size, null],
  nickname: [line().nullify(), null],
};

const ALL = { ...REQUIRED, ...OPTIONAL };
const pick = (table, from) =>
  Object.fromEntries(Object.entries(table).map(([name, entry]) => [name, from(entry)]));

function control(form, name) {
  const given = form.input(name);
  const attributes = Object.entries(given).map(
    ([key, value]) => html` ${key}="${value === true ? '' : value}"`,
  );
  const options = form
    .options(name)
    .map(
      ({ value, selected }) => html`<option value="${value}" ${selected && 'selected'}></option>`,
    );
  if (options.length > 0) {
    return html`<select ${attributes}>
      ${options}
    </select>`;
  }
  if (given.type) return html`<input ${attributes} />`;
  // HTML drops a line break that follows the start tag.
  return html`<textarea ${attributes}>${'\n'}${given.value}</textarea>`;
}

function view(form) {
  const cells = [...form.rows('lines'), 'lines[2]'].flatMap((name) =>
    Object.keys(ROWS[0]).map((column) => `${name}[${column}]`),
  );
  const names = [...Object.keys(ALL).filter((name) => name !== 'lines'), ...cells];
  return html`<!doctype html>
    <form method="post">${names.map((name) => control(form, name))}<button>Save</button></form>`;
}

describe('an edit form that Chromium saves untouched', function () {
  this.timeout(120_000);
  const openPage = withBrowser();
  let server, received;

  before(async () => {
    const edit = {
      route: 'POST /',
      required: pick(REQUIRED, ([field]) => field),
      optional: pick(OPTIONAL, ([field]) => field),
      execute: (input) => void (received = { ...input }),
      respond: formFlow({ initial: () => pick(ALL, ([, stored]) => stored), view, redirect: '/' }),
    };
    server = await listen(listener(new Engine({ endpoints: { edit } })));
  });
  after(() => server?.close());

  for (const locale of ['en-GB', 'de-DE']) {
    it(`is not blocked in ${locale}, and gives execute the stored values`, async () => {
      received = undefined;
      const page = await openPage(locale);
      expect((await page.goto(`http://127.0.0.1:${server.port}/`)).status()).to.equal(200);
      const blocked = await page
        .locator('form :invalid')
        .evaluateAll((controls) => controls.map(({ name }) => name));
      expect(blocked).to.deep.equal([]);

      await Promise.all([page.waitForEvent('load'), page.click('button')]);
      expect(received).to.deep.equal(pick(ALL, (entry) => entry.at(-1)));
    });
  }
});
