import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import * as s from 'safe-input';
import { FORM, JSON_TYPE, MULTIPART, XML, parts } from '../support/requests.ts';
import { SERVERS } from '../support/servers.ts';

const echo = (input) => s.provided(input);
const size = ({ content }) => content.size;
const content = s.file().from('document');

const endpoints = {
  store: { route: 'PUT /store', required: { content }, execute: size },
  append: { route: 'POST /append', required: { content }, execute: size },
  resume: {
    route: 'PUT /resume',
    required: { content, range: s.text().from('header:Content-Range') },
    execute: size,
  },
  note: { route: 'PUT /notes/:id', required: { id: s.integer(), title: s.line() }, execute: echo },
  patch: {
    route: 'PATCH /profile',
    optional: s.partial({ bio: s.line().nullable(), tags: s.list(s.line()), age: s.integer() }),
    rules: [{ atLeastOne: ['bio', 'tags', 'age'], sent: true }],
    execute: echo,
  },
};

const outcomeOf = ({ status, body }) =>
  status === 200 ? body : `${status} ${body.errors.map(({ code }) => code)}`;

for (const [name, start] of Object.entries(SERVERS)) {
  describe(`a write to ${name}`, () => {
    let app;
    before(async () => (app = await start(endpoints)));
    after(() => app.close());
    const send = async (route, type, body, headers) =>
      outcomeOf(await app.send(route, { type, body, headers }));

    it('is refused if it is a PUT of a part, unless a field reads its range', async () => {
      const part = (route, body = 'ab') =>
        send(route, 'text/plain', body, { 'content-range': 'bytes 0-1/9' });
      expect(await part('PUT /store')).to.equal('400 partial_put');
      expect(await part('PUT /store', 'x'.repeat(3_000_000))).to.equal('400 partial_put');
      expect([await part('PUT /resume'), await part('POST /append')]).to.deep.equal([2, 2]);
    });

    it('gets that refusal though it sends all before it reads', async () => {
      const size = 2 ** 24;
      const socket = connect(app.port, '127.0.0.1').pause();
      const head = `PUT /store HTTP/1.1\r\nHost: a\r\nConnection: close\r\nContent-Range: bytes 0-1/9`;
      socket.write(`${head}\r\nContent-Length: ${size}\r\n\r\n`);
      await new Promise((resolve, reject) =>
        socket.on('error', reject).write(Buffer.alloc(size), resolve),
      );
      expect(String(Buffer.concat(await socket.toArray()))).to.match(/^HTTP\/1.1 400/);
    });

    it('is a 501 if it has a transfer coding that we would leave on', async () => {
      const coded = (coding) =>
        send('PUT /store', 'text/plain', [gzipSync('')], { 'transfer-encoding': coding });
      expect(await coded('gzip, chunked')).to.equal('501 encoding');
      expect(await coded('Chunked')).to.equal(20);
    });

    it('may repeat the id of its path, in every format', async () => {
      const bodies = (id) => [
        [JSON_TYPE, `{"id":${id},"title":"a"}`],
        [FORM, `id=${id}&title=a`],
        [XML, `<note><id> ${id} </id><title>a</title></note>`],
        [XML, `<note id="${id}"><title>a</title></note>`],
        [MULTIPART, parts(['name="id"', id], ['name="title"', 'a'])],
      ];
      for (const [type, body] of bodies(7)) {
        expect(await send('PUT /notes/7', type, body), body).to.deep.equal({ id: 7, title: 'a' });
        expect(await send('PUT /notes/8', type, body), body).to.equal('422 misplaced');
      }
    });

    it('counts all that a PATCH sends, and nothing else', async () => {
      const patch = (type, body) => send('PATCH /profile', type, body);
      expect(await patch(JSON_TYPE, '{"bio":null}')).to.deep.equal({ bio: null });
      expect(await patch(JSON_TYPE, '{"tags":[]}')).to.deep.equal({ tags: [] });
      expect(await patch(FORM, 'bio=')).to.deep.equal({ bio: null });
      expect(await patch(JSON_TYPE, '{}')).to.equal('422 at_least_one');
      expect(await patch(FORM, 'age=')).to.equal('422 at_least_one');
    });
  });
}
