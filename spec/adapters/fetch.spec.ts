import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { SpecError, integer } from 'safe-input';
import { problemResponse, readInput } from 'safe-input/fetch';
import { JSON_TYPE, rejection } from '../support/requests.ts';

const spec = { required: { n: integer() }, limits: { bytes: 100 } };
const post = (body, headers) =>
  new Request('http://example.test/', {
    method: 'POST',
    headers: { 'content-type': JSON_TYPE, ...headers },
    body,
    duplex: 'half',
  });

describe('safe-input/fetch', () => {
  it('stops reading an endless body at the limit', async () => {
    const endless = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(10)) });
    expect((await rejection(readInput(post(endless), spec))).status).to.equal(413);
  });

  it('takes a body that breaks off as bad input', async () => {
    const broken = new ReadableStream({ pull: (stream) => stream.error(new Error('gone')) });
    expect((await rejection(readInput(post(broken), spec))).issues[0].code).to.equal('cut_short');
  });

  it('takes a body that is shorter than its stated length as cut short', async () => {
    for (const body of ['{"n":1}', null]) {
      const error = await rejection(readInput(post(body, { 'content-length': '8' }), spec));
      expect(error.issues[0].code).to.equal('cut_short');
    }
  });

  it('says how to mend a body that was already read, and takes the saved bytes', async () => {
    const request = post('{"n":1}');
    const rawBody = await request.arrayBuffer();
    const error = await rejection(readInput(request, spec));
    expect(error).to.be.instanceOf(SpecError).with.property('message').that.includes('rawBody');
    expect((await readInput(request, spec, { rawBody })).n).to.equal(1);
  });

  describe('in a runtime without zlib', () => {
    const { getBuiltinModule } = process;
    before(() => (process.getBuiltinModule = undefined));
    after(() => (process.getBuiltinModule = getBuiltinModule));
    const encoded = (encoding, text) => post(gzipSync(text), { 'content-encoding': encoding });

    it('decompresses within the limit, and says what it cannot read', async () => {
      expect((await readInput(encoded('gzip', '{"n":1}'), spec)).n).to.equal(1);
      const bomb = await rejection(readInput(encoded('gzip', ' '.repeat(9000)), spec));
      const brotli = await rejection(readInput(encoded('br', '{}'), spec));
      expect([bomb.status, brotli.status]).to.deep.equal([413, 415]);
    });
  });

  it('makes the problem Response in one call, and throws any other exception again', async () => {
    const response = await readInput(post('{}'), spec).catch(problemResponse);
    expect(response.headers.get('content-type')).to.equal('application/problem+json');
    expect([response.status, (await response.json()).detail]).to.deep.equal([422, 'n is required']);
    expect(() => problemResponse(new RangeError('mine'))).to.throw(RangeError);
  });

  it('validates what other code has parsed, if it is told where that is', async () => {
    const request = post('{"n":1}');
    const data = await request.json();
    expect((await rejection(readInput(request, spec))).message).to.include('parsedBody');
    expect(await readInput(request, spec, { parsedBody: async () => data })).to.deep.equal({
      n: 1,
    });
  });
});
