import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { projectWithPackage } from '../support/packed.ts';
import { ROOT, run } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const HINT = 'Call it, as in text(), or wrap a nested map in object';

/** A statement, the text at which the first error must point, and what its first line must say. */
const SLIPS = [
  ['endpoint({ required: { name: text }, execute: (input) => input });', 'text', HINT],
  ['endpoint({ optional: { name: text } });', 'text', HINT],
  ['object({ required: { name: text } });', 'text', HINT],
  ['endpoint({ required: { home: { city: text() } }, execute: () => 1 });', 'city', HINT],
  ["integer().default('20');", "'20'", "is not assignable to parameter of type 'number"],
  ['endpoint({ requierd: {}, execute: () => 1 });', 'requierd', "'requierd' does not exist"],
];

describe("the compiler's first line", function () {
  this.timeout(180_000);
  const folder = scratchFolder();
  let errors;
  before(async () => {
    await projectWithPackage(folder(), ['@types']);
    const imports = "import { endpoint, integer, object, text } from 'safe-input';";
    writeFileSync(join(folder(), 'a.ts'), [imports, ...SLIPS.map(([code]) => code)].join('\n'));
    const flags = ['--strict', '--noEmit', '--skipLibCheck', '--module', 'nodenext', 'a.ts'];
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    errors = (await run(process.execPath, [tsc, ...flags], { cwd: folder() })).out.split('\n');
  });

  for (const [index, [code, place, wanted]] of SLIPS.entries()) {
    it(`points at the slip in ${code}`, () => {
      const first = errors.find((error) => error.startsWith(`a.ts(${index + 2},`));
      expect(first)
        .to.include(wanted)
        .and.include(`,${code.indexOf(place) + 1})`);
    });
  }
});
