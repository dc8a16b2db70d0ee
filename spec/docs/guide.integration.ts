import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect } from 'chai';
import { GUIDE, blocksOf, captures, textOf } from '../support/manual.ts';
import { compile, projectWithPackage } from '../support/packed.ts';
import { run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { listen } from '../support/servers.ts';

/**
 * The guide as a reader follows it. A stage is the files that have been saved so far, and the
 * commands that are then run, each with the output that the next block shows.
 */
function stagesOf(pages) {
  const stages = [];
  const files = {};
  for (const page of pages) {
    let stage;
    const blocks = blocksOf(page);
    for (const [index, { language, code, name }] of blocks.entries()) {
      if (language === 'ts') {
        files[name] = code;
        stage = undefined;
      } else if (language === 'sh' && !code.startsWith('npm ')) {
        if (!stage) {
          const folder = `${basename(page, '.md')}-${index}`;
          stages.push((stage = { folder, files: { ...files }, steps: [] }));
        }
        stage.steps.push({ command: code, shown: blocks[index + 1] });
      }
    }
  }
  return stages;
}

/** The packages that a page has the reader install, less safe-input itself. */
const installedBy = (page) =>
  captures(textOf(page), /^npm install (.*)/gm)
    .flatMap((words) => words.split(' '))
    .filter((word) => !/^[/-]/.test(word))
    .map((word) => word.replace(/@\d+$/, ''));

/** In the guide, "…" stands for whatever is left out. */
function expectText(actual, shown) {
  const tidy = (text) => text.replace(/\s+/g, ' ').trim();
  const pieces = shown.split('…').map((piece) => tidy(piece).replace(/[^\w\s]/g, '\\$&'));
  expect(tidy(actual)).to.match(new RegExp(`^${pieces.join('.*')}$`));
}

function withoutLeftOut(actual, shown) {
  if (!shown?.['…']) return actual;
  const kept = Object.keys(shown).map((key) => [key, withoutLeftOut(actual?.[key], shown[key])]);
  return actual && { ...Object.fromEntries(kept), '…': true };
}

function expectReply(actual, shown) {
  const [head, body] = /^([^]*?)\r\n\r\n([^]*)/.exec(actual).slice(1);
  const [shownHead, shownBody = ''] = shown.trim().split(/\n\n([^]*)/);
  expect(head.toLowerCase().split('\r\n')).to.include.members(shownHead.toLowerCase().split('\n'));
  if (!/^[[{]/.test(shownBody)) return expectText(body, shownBody);
  const expected = JSON.parse(shownBody.replaceAll('…', '"…": true'));
  expect(withoutLeftOut(JSON.parse(body), expected)).to.deep.equal(expected);
}

async function startServer(cwd) {
  const server = spawn(process.execPath, ['server.js'], { cwd, stdio: ['ignore', 'pipe', 2] });
  const [first] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  expect(String(first)).to.include('Listening');
  return server;
}

describe('the guide', function () {
  this.timeout(180_000);
  const project = scratchFolder();
  const stages = stagesOf(GUIDE);
  let port;

  before('compiles against the packed package, at every stage', async function () {
    if ((await run('curl', ['--version'])).status !== 0) this.skip();
    await projectWithPackage(project(), installedBy(GUIDE[0]));
    const free = await listen();
    await free.close();
    port = free.port;
    for (const { folder, files } of stages) {
      mkdirSync(join(project(), folder));
      for (const [name, code] of Object.entries(files)) {
        writeFileSync(join(project(), folder, `${name}.ts`), code.replace('(3000,', `(${port},`));
      }
    }
    await compile(project(), { skipLibCheck: true });
  });

  it('has the reader install all that it imports', () => {
    const imported = captures(GUIDE.map(textOf).join(''), / from '(?!node:|safe-input)([\w-]+)/g);
    expect(installedBy(GUIDE[0])).to.include.members(imported);
  });

  it('shows a request or a command, and its output, after all its code', () => {
    for (const page of GUIDE) {
      const languages = blocksOf(page).map(({ language }) => language);
      expect(languages.join(' '), page).to.match(/^(?:sh )?(?:(?:ts )*sh (?:http|text) ?)+$/);
    }
  });

  for (const { folder, steps } of stages) {
    it(`gives the output that it shows, at ${folder}`, async () => {
      const cwd = join(project(), folder);
      const server = await startServer(cwd);
      try {
        for (const { command, shown } of steps) {
          const local = command
            .replaceAll('curl ', "curl --silent --noproxy '*' ")
            .replaceAll('localhost:3000', `127.0.0.1:${port}`)
            .replace(/npx tsx (\S+)\.ts/, `"${process.execPath}" $1.js 2>&1`);
          const env = { ...process.env, FORCE_COLOR: '0' };
          const { out } = await run('sh', ['-c', local], { cwd, env });
          (shown.language === 'http' ? expectReply : expectText)(out, shown.code);
        }
      } finally {
        server.kill();
        await once(server, 'exit');
      }
    });
  }
});
