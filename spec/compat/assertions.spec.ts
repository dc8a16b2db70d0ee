import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Writable } from 'node:stream';
import { deserialize, serialize } from 'bson';
import { expect } from 'chai';
import lodash from 'lodash';
import pino from 'pino';
import { createElement } from 'react';
import * as s from 'safe-input';
import { z } from 'zod';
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

describe("the manual's table of what to pass", () => {
  const home = s.object({ required: { city: s.text(), code: s.text().secret() } });
  const data = { name: 'Zoë', pin: 'hunter1', home: { city: 'Oslo', code: 'hunter2' } };
  const required = { name: s.text(), pin: s.text().secret(), home };
  const input = s.ParsedInput.from(data).validate({ required });

  const PASSED = {
    input,
    '{ ...input }': { ...input },
    'unseal(input)': s.unseal(input),
    'redact(input)': s.redact(input),
  };

  function logWithPino(given) {
    const write = (line, _, done) => done(null, assert.doesNotMatch(String(line), /hunter/));
    pino(new Writable({ write })).info(given);
  }

  /** By a word of each row. Each throws if the library cannot work with what it is given. */
  const USES = {
    'JSON.stringify': [(given) => assert.match(JSON.stringify(given), /Oslo/)],
    createElement: [
      (given) => assert.equal(createElement('p', given).props.name, 'Zoë'),
      ({ name, title = 'Dr' }) => assert.equal(title + name, 'DrZoë'),
    ],
    lodash: [
      (given) => assert.deepEqual(lodash.cloneDeep(given), data),
      (given) => assert.deepEqual(structuredClone(given), data),
      (given) => z.object({ home: z.object({ zip: z.string().optional() }) }).parse(given),
    ],
    pino: [logWithPino],
  };

  const works = (use, given) => {
    try {
      use(given);
      return true;
    } catch {
      return false;
    }
  };

  const page = readFileSync(inHere('node_modules/safe-input/docs/reference/safe-input.md'), 'utf8');
  const rows = page.split('## What to pass')[1].split('\n## ')[0].match(/^\|.*/gm).slice(2);

  it('has a row for each kind of library', () => {
    expect(rows).to.have.length(Object.keys(USES).length);
  });

  for (const [word, uses] of Object.entries(USES)) {
    it(`names the least that works for ${word}`, () => {
      const [, advice] = /`([^`]+)` *\|$/.exec(rows.find((row) => row.includes(word)));
      for (const use of uses) {
        expect(Object.keys(PASSED).find((name) => works(use, PASSED[name]))).to.equal(advice);
      }
    });
  }

  it('warns rightly that a spread loses the marks of its own secrets', () => {
    expect(s.redact({ ...input })).to.deep.equal({
      ...data,
      home: { city: 'Oslo', code: '[secret]' },
    });
    expect(() => lodash.pick(input, 'name')).to.throw(s.SecondGuessError, 'redact(input)');
  });
});
