import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { expect } from 'chai';
import * as s from 'safe-input';
import { runCli } from 'safe-input/cli';
import { Engine, mapError } from 'safe-input/engine';
import { scratchFolder } from '../support/scratch.ts';

const engine = new Engine({
  endpoints: {
    tagItem: s.endpoint({
      description: 'Tags an item.',
      required: { id: s.integer({ min: -5 }).from('path'), tags: s.list(s.text(), { min: 1 }) },
      optional: {
        dryRun: s.boolean().default(true).describe('Changes nothing.'),
        by: s.object({ required: { fullName: s.text() } }),
        who: s.text().from('user'),
      },
      execute: (input) => input,
    }),
    show: s.endpoint({ required: { doc: s.file() }, execute: ({ doc }) => doc.text() }),
    fail: s.endpoint({
      required: { known: s.checkbox() },
      execute: ({ known }) => Promise.reject(known ? new RangeError() : new Error('the password')),
    }),
  },
  errors: [mapError(RangeError, 409, 'Out of range')],
  onError: () => undefined,
});

async function run(words, options, app = engine) {
  const written = { out: '', err: '' };
  const into = (key) => ({ write: (text) => (written[key] += text) });
  const streams = { stdin: [], stdout: into('out'), stderr: into('err') };
  const argv = typeof words === 'string' ? words.split(' ') : words;
  return {
    status: await runCli(app, argv, { name: 'app', ...streams, ...options }),
    ...written,
  };
}

describe('runCli()', () => {
  const folder = scratchFolder();
  const usual = { id: 1, tags: ['a', 'b'], dryRun: true, by: null, who: null };
  const lines = {
    'tagItem 1 a,b': {},
    'tag-item 1 a b': {},
    'tagItem --tags a --id=1 --tags b': {},
    'tagItem --id 1 a,b': {},
    'tagItem -3 a\\,b': { id: -3, tags: ['a,b'] },
    'tagItem --dry-run 1 a,b': {},
    'tagItem 1 a,b --no-dry-run': { dryRun: false },
    'tagItem 1 a,b --dryRun=off': { dryRun: false },
    'tagItem 1 a,b --by.fullName Zoë': { by: { fullName: 'Zoë' } },
    'tagItem 1 a,b --by.full-name Zoë': { by: { fullName: 'Zoë' } },
    'tagItem --by.fullName - 1 a,b': { by: { fullName: '-' } },
    'tagItem 1 -- --help': { tags: ['--help'] },
  };
  for (const [line, changes] of Object.entries(lines)) {
    it(`reads ${line}`, async () => {
      const { status, out, err } = await run(line);
      expect([status, err]).to.deep.equal([0, '']);
      expect(JSON.parse(out)).to.deep.equal({ ...usual, ...changes });
    });
  }

  it('reads JSON from standard input, alone or beside arguments', async () => {
    const alone = await run('tagItem', { stdin: ['{"id":1,', '"tags":["a","b"]}'] });
    const beside = await run('tagItem - a,b', { stdin: ['{"id":1}'] });
    for (const { out } of [alone, beside]) expect(JSON.parse(out)).to.deep.equal(usual);
  });

  it('reads a file by its path', async () => {
    const path = join(folder(), 'a.txt');
    writeFileSync(path, 'content');
    expect((await run(['show', path])).out).to.equal('content\n');
  });

  const mistakes = {
    'tagItem x': 'id must be a whole number, as digits with no separators\ntags is required',
    'tagItem 1 a --dryrun': 'did you mean "dryRun"?',
    'tagItem 1 a --who root': 'who is not expected',
    'tagItem a --id': '"--id" needs a value',
    'show /no/such/file': 'cannot be read',
    'fail --known --no-known': 'more than once',
    'fail extra': 'Too many arguments',
    tagItm: 'Did you mean "tagItem"?',
  };
  for (const [line, message] of Object.entries(mistakes)) {
    it(`refuses ${line} on standard error, with status 2`, async () => {
      const { status, out, err } = await run(line);
      expect([status, out]).to.deep.equal([2, '']);
      expect(err).to.include(message);
    });
  }

  it('fails with status 1, and shows only a mapped message', async () => {
    expect(await run('fail --known')).to.include({ status: 1, err: 'Out of range\n' });
    expect(await run('fail')).to.include({ status: 1, err: 'The command failed.\n' });
  });

  it('writes --help from the spec', async () => {
    expect((await run('--help')).out).to.match(/tagItem +Tags an item\./);
    const { status, out } = await run('tagItem --help');
    expect(status).to.equal(0);
    expect(out).to.include('Usage: app tagItem <id> <tags> [options]').and.not.include('who');
    expect(out).to.match(/--dry-run +Changes nothing\. \(default: true\)/);
  });

  it('needs no command word for the only endpoint', async () => {
    const only = new Engine({ endpoints: { show: engine.endpoints.tagItem } });
    for (const words of ['1 a,b', 'show 1 a,b']) {
      expect(JSON.parse((await run(words, {}, only)).out)).to.deep.equal(usual);
    }
    expect((await run('--help', {}, only)).out).to.match(/^Usage: app <id> <tags>/);
    expect(await run([], {}, only)).to.include({ status: 2 });
  });

  it('says that there are no short options', async () => {
    expect((await run('tagItem 1 a -d')).err).to.include(
      'no short options such as "-d". Did you mean --dry-run?',
    );
    expect(JSON.parse((await run('tagItem 1 -- -d')).out).tags).to.deep.equal(['-d']);
  });

  it("shows a field's bounds and spelling in its help", async () => {
    const optional = {
      price: s.decimal({ min: '0.01', locale: 'de' }),
      at: s.dateTime({ format: 'unix' }),
    };
    const { out } = await run(
      '--help',
      {},
      new Engine({ endpoints: { it: { optional, execute() {} } } }),
    );
    expect(out).to.include('<decimal 0.01.., as in 1.234.567,5>').and.include('--at <unix>');
  });

  describe('with a secret that looks like an option', () => {
    const required = { name: s.text(), password: s.text().secret() };
    const signIn = { required, optional: { remember: s.checkbox() }, execute: (input) => input };
    const app = new Engine({ endpoints: { signIn, other: signIn } });
    const lines = [
      'signIn zoe -xhunter2',
      'signIn zoe -p=hunter2',
      'signIn zoe --hunter2',
      'signIn zoe --hunter2[',
      '--password=hunter2 signIn zoe',
      '-xhunter2 signIn zoe',
    ];
    for (const line of lines) {
      it(`does not repeat it for "${line}"`, async () => {
        const { status, err } = await run(line, {}, app);
        expect(status).to.equal(2);
        expect(err).to.not.include('hunter2');
      });
    }

    it('still suggests an option, and takes the secret after "--"', async () => {
      expect((await run('signIn zoe a --remembr', {}, app)).err).to.include('mean --remember?');
      const { out } = await run('signIn --no-remember zoe -- --hunter2', {}, app);
      expect(JSON.parse(out).password).to.equal('--hunter2');
    });
  });

  it('ends quietly when its reader has had enough', async () => {
    const child = spawn(process.execPath, ['--import', 'tsx', 'spec/adapters/long-output.ts']);
    child.stdout.once('data', () => child.stdout.destroy());
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    expect([status, errors.join('')]).to.deep.equal([0, '']);
  });

  it('fails if its output cannot be written', async () => {
    const stdout = new Writable({ write: (_chunk, _encoding, done) => done(new Error('Full')) });
    expect(await run('tagItem 1 a', { stdout })).to.include({ status: 1 });
  });

  describe('with a result that is a stream', () => {
    async function print(execute, options) {
      const app = new Engine({ endpoints: { it: { execute } }, onError: () => undefined });
      const chunks = [];
      const stdout = { write: (chunk) => chunks.push(Buffer.from(chunk)) };
      const { status } = await run('it', { stdout, ...options }, app);
      return [status, Buffer.concat(chunks).toString()];
    }
    const items = ['a', Buffer.from('b\n'), { n: 1n }, 2];

    const cases = {
      'an async generator': [
        async function* execute() {
          yield* items;
        },
        'ab\n{"n":"1"}\n2\n',
      ],
      'a generator': [
        function* execute() {
          yield* items;
        },
        'ab\n{"n":"1"}\n2\n',
      ],
      'an ArrayBuffer': [() => Uint8Array.of(0x61).buffer, 'a'],
      'a File': [() => new File(['abc'], 'a'), 'abc'],
      'a Response': [() => new Response('abc'), 'abc'],
      'a Response with no body': [() => new Response(null), ''],
    };
    for (const [name, [execute, wanted]] of Object.entries(cases)) {
      it(`prints ${name}`, async () => expect(await print(execute)).to.deep.equal([0, wanted]));
    }

    it('fails with it, and for a file inside the result', async () => {
      async function* breaks() {
        yield 'a';
        throw new Error();
      }
      expect(await print(breaks)).to.deep.equal([1, 'a']);
      expect(await print(() => ({ file: new File([], 'a') }))).to.deep.equal([1, '']);
    });

    it('stops it when the reader has gone', async () => {
      let hasEnded = false;
      async function* many() {
        try {
          for (let count = 0; count < 1000; count++) yield 'a';
          expect.fail('It was read to its end');
        } finally {
          hasEnded = true;
        }
      }
      const gone = Object.assign(new Error(), { code: 'EPIPE' });
      const stdout = new Writable({ write: (_chunk, _encoding, done) => done(gone) });
      expect([await print(many, { stdout }), await setImmediate(), hasEnded]).to.deep.equal([
        [0, ''],
        undefined,
        true,
      ]);
    });
  });

  it('leaves exitCode alone if either stream is replaced', async () => {
    const { exitCode } = process;
    const quiet = { write: () => true };
    const app = new Engine({ endpoints: { it: { required: { n: s.integer() }, execute() {} } } });
    try {
      process.exitCode = 7;
      const statuses = [
        await runCli(app, ['x'], { stderr: quiet }),
        await runCli(app, ['1'], { stdout: quiet }),
      ];
      expect([...statuses, process.exitCode]).to.deep.equal([2, 0, 7]);
    } finally {
      process.exitCode = exitCode;
    }
  });
});
