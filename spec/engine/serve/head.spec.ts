import { createReadStream } from 'node:fs';
import { expect } from 'chai';
import * as s from 'safe-input';
import { AccessError, asIs } from 'safe-input/engine';
import { ENDPOINT_SERVERS } from '../../support/servers.ts';

for (const [name, start] of Object.entries(ENDPOINT_SERVERS)) {
  describe(`a HEAD in ${name}`, () => {
    async function head(execute, more) {
      const app = await start({ route: 'GET /', execute, respond: asIs(), ...more });
      const { status, headers } = await app.send('HEAD /').finally(app.close);
      return [status, headers['content-length']];
    }

    it('has the status of a stream that fails before its first byte', async () => {
      const refused = () =>
        new ReadableStream({ pull: () => Promise.reject(new AccessError(403)) });
      expect((await head(refused))[0]).to.equal(403);
      expect((await head(() => createReadStream('/no/such/file')))[0]).to.equal(500);
    });

    it('does not wait for ever for a silent stream, and states no length for it', async () => {
      let isCancelled = false;
      const silent = () => new ReadableStream({ cancel: () => void (isCancelled = true) });
      expect([...(await head(silent)), isCancelled]).to.deep.equal([200, undefined, true]);
      const headers = { 'content-encoding': 'gzip' };
      expect(await head(() => new Response(silent(), { headers }))).to.deep.equal([200, undefined]);
    });

    it("has a Blob's length", async () => {
      expect(await head(() => new Blob(['abc']))).to.deep.equal([200, '3']);
    });

    it('keeps the length that a route for HEAD states', async () => {
      const headers = { 'content-length': '1234' };
      const stating = { route: 'HEAD /', respond: asIs({ headers }) };
      const answers = [
        await head(() => '', stating),
        await head(() => new Blob([]).stream(), stating),
        await head(() => new Response(null, { headers }), { route: 'HEAD /' }),
      ];
      expect(answers).to.deep.equal(Array(3).fill([200, '1234']));
    });

    it("has an error's own length", async () => {
      const required = { n: s.integer() };
      const [status, length] = await head(String, {
        required,
        respond: asIs({ headers: { 'content-length': '1' } }),
      });
      expect([status, Number(length) > 1]).to.deep.equal([422, true]);
    });
  });
}
