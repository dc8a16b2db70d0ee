import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { runTypeScript } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

describe('npm start', () => {
  const folder = scratchFolder();
  const start = (...words) =>
    runTypeScript(['docs/examples/start.ts', ...words], {
      env: { ...process.env, INIT_CWD: folder() },
    });

  it('prints one order from three formats, then faults, then second-guessing', async () => {
    const { status, out } = await start();
    const [, form, json, xml, bad, guesses] = out.split(/^== .*$/m);
    expect(status).to.equal(0);
    expect(form).to.include("sku: '00742', quantity: 2, price: '4.50', gift: false");
    expect([json, xml]).to.deep.equal([form, form]);
    expect(bad).to.include('422 (multiple)').and.include('did you mean "email"?');
    expect(guesses.match(/SecondGuessError/g)).to.have.length(3);
  });

  it("runs a file of the user's own, in any charset", async () => {
    writeFileSync(join(folder(), 'mine.xml'), '\ufeff<order id="1"/>', 'utf16le');
    const { status, out } = await start('mine.xml');
    expect(status).to.equal(1);
    expect(out).to.include('"id" must be a UUID');
  });
});

describe('the example with a planted bug', () => {
  it('finds the smallest failing request', async () => {
    const { out } = await runTypeScript(['docs/examples/planted-bug.ts']);
    expect(out).to.match(/"guests":\[\].*\n.*Division by zero\n {2}seed: 1/);
  });
});
