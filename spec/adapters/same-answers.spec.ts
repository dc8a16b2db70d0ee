import { once } from 'node:events';
import { connect } from 'node:net';
import { expect } from 'chai';
import { JSON_TYPE } from '../support/requests.ts';
import { SERVERS } from '../support/servers.ts';
import { endpoints } from './endpoints.ts';
import { answerIn, table } from './request-table.ts';

function startPost(port, framing) {
  const socket = connect(port, '127.0.0.1');
  socket.write(
    `POST /users HTTP/1.1\r\nHost: x\r\nContent-Type: ${JSON_TYPE}\r\n${framing}\r\n\r\n`,
  );
  return socket;
}

for (const [name, start] of Object.entries(SERVERS)) {
  describe(name, () => {
    let app;
    let executions = 0;
    const execute = (input) => {
      executions++;
      return endpoints.create.execute(input);
    };
    before(async () => {
      app = await start({ ...endpoints, create: { ...endpoints.create, execute } });
    });
    after(() => app.close());

    for (const [what, [request, wanted]] of Object.entries(table)) {
      it(`answers ${what}`, async () => {
        expect(answerIn(await app.send(...request))).to.deep.equal(wanted);
      });
    }

    it('joins two Authorization lines, so that neither hides the other', async () => {
      const { body } = await app.send('GET /whoami', { headers: { authorization: ['a', 'b'] } });
      expect(body).to.deep.equal({ token: 'a, b' });
    });

    it('sends the 413 while the body is still streaming', async () => {
      const socket = startPost(app.port, 'Transfer-Encoding: chunked');
      socket.write(`800\r\n${' '.repeat(0x800)}\r\n`);
      const [reply] = await once(socket, 'data');
      socket.destroy();
      expect(String(reply)).to.match(/^HTTP\/1.1 413/);
    });

    it('gets the 413 to a client that sends all before it reads, and then closes', async () => {
      const size = 8_000_000;
      const socket = startPost(app.port, `Content-Length: ${size}\r\nConnection: close`);
      await new Promise((resolve) => socket.write(Buffer.alloc(size), resolve));
      const [reply] = await once(socket, 'data');
      socket.destroy();
      expect(String(reply)).to.match(/^HTTP\/1.1 413/);
    });

    it('executes nothing for an aborted upload, and goes on serving', async () => {
      const before = executions;
      const arrival = once(app.server, 'request');
      const socket = startPost(app.port, 'Content-Length: 100');
      socket.write('{"name":"complete"}');
      const [, response] = await arrival;
      socket.destroy();
      await once(response, 'close');
      expect((await app.send(...table.JSON[0])).status).to.equal(200);
      expect(executions).to.equal(before + 1);
    });
  });
}
