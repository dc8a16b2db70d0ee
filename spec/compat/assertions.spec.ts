import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { deserialize, serialize } from 'bson';
import { expect } from 'chai';
import pino from 'pino';
import * as s from 'safe-input';
import { run } from '../support/programs.ts';
import { env, inHere } from './tools.ts';

const RUNNERS = { jest: ['--ci', '--no-cache'], vitest: ['run', '--no-cache'] };

for (const [name, options] of Object.entries(RUNNERS)) {
  describe(`${name}, as it comes`, () => {
    const test = async (file) => {
      const words = [inHere('node_modules/.bin', name), ...options, file];
      const where = { cwd: inHere('fixtures', name), env: { ...env, CI: 'true' } };
      const { status, out, err } = await run(process.execPath, words, where);
      return { status, report: out + err };
    };

    it('loads the package, and compares a SafeInput with plain data', async () => {
      const { status, report } = await test('input.test.js');
      expect(status, report).to.equal(0);
    });

    it('shows a diff when they differ', async () => {
      const { status, report } = await test('failing.test.js');
      expect(status).to.equal(1);
      expect(report).to.match(/- +"city": "Bern",\n.*\+ +"city": "Oslo",/);
    });
  });
}

describe('a SafeInput in other libraries', () => {
  const home = s.object({ required: { city: s.text(), code: s.text().secret() } });
  const data = { home: { city: 'Oslo', code: 'hunter2' } };
  const other = { home: { city: 'Bern', code: 'hunter2' } };
  const input = s.ParsedInput.from(data).validate({ required: { home } });

  it('passes and fails in chai', () => {
    expect(input).to.deep.equal(data);
    expect(() => expect(input.home).to.deep.equal(other.home)).to.throw(/city: 'Oslo'.*'Bern'/);
  });

  it('passes and fails in node:assert', () => {
    assert.deepEqual(input, data);
    expect(() => assert.deepEqual(input, other)).to.throw(/\+ +city: 'Oslo'[^]*- +city: 'Bern'/);
  });

  it('is a JSON parameter for pg', () => {
    const { prepareValue } = createRequire(import.meta.url)('pg/lib/utils.js');
    expect(JSON.parse(prepareValue(input))).to.deep.equal(data);
  });

  it("is a document for MongoDB's serializer", () => {
    expect(deserialize(serialize(input))).to.deep.equal(data);
  });

  it('reaches pino without its secrets, once it is redacted', () => {
    const lines = [];
    const write = (line, _, done) => done(null, lines.push(JSON.parse(line)));
    pino(new Writable({ write })).info({ input: s.redact(input) });
    expect(lines[0].input).to.deep.equal({ home: { city: 'Oslo', code: '[secret]' } });
  });
});
