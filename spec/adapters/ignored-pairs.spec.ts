import { expect } from 'chai';
import { integer, list, multipartParser, object } from 'safe-input';
import { FORM, MULTIPART, latin1, parts } from '../support/requests.ts';
import { scratchFolder } from '../support/scratch.ts';
import { SERVERS } from '../support/servers.ts';

const BODIES = [
  { type: FORM, body: 'page=2&utm_x=%E9' },
  { type: MULTIPART, body: latin1(parts(['name="page"', '2'], ['name="utm_x"', '\xe9'])) },
];

describe('a broken pair that the spec ignores', () => {
  const directory = scratchFolder();
  for (const [name, start] of Object.entries(SERVERS)) {
    it(`is passed over under ${name}`, async () => {
      const it = {
        route: 'POST /list',
        required: { page: integer() },
        ignore: [/^utm_/],
        uploads: { directory: directory() },
        execute: (input) => input,
      };
      const app = await start({ it });
      const sent = BODIES.map((body) => app.send('POST /list?utm_term=caf%E9&utm_x[=1', body));
      for (const { body } of await Promise.all(sent).finally(app.close)) {
        expect(body).to.deep.equal({ page: 2 });
      }
    });
  }
});

describe("a copy of the multipart parser with blanks: 'keep'", () => {
  const directory = scratchFolder();

  it('keeps a blank row while it streams', async () => {
    const it = {
      route: 'POST /list',
      parsers: [{ ...multipartParser(), blanks: 'keep' }],
      uploads: { directory: directory() },
      required: { rows: list(object({ required: { n: integer() } })) },
      execute: (input) => input,
    };
    const app = await SERVERS['Node, listener()']({ it });
    const body = parts(['name="rows[0][n]"', '']);
    const { status } = await app.send('POST /list', { type: MULTIPART, body }).finally(app.close);
    expect(status).to.equal(422);
  });
});
