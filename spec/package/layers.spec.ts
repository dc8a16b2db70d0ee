import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { ROOT } from '../support/programs.ts';

describe("the linter's import rules", () => {
  const eslint = new ESLint({ cwd: ROOT, overrideConfig: tseslint.configs.disableTypeChecked });
  const cases = [
    ['lib/support/plain.ts', '../errors/issue.js', 'import-x/no-restricted-paths'],
    ['lib/parsers/json/parser.ts', '../../description/walk.js', 'import-x/no-restricted-paths'],
    ['lib/validation/context.ts', '../fields/field.js', 'import-x/no-restricted-paths'],
    ['lib/http/paths.ts', '../engine/setup/router.js', 'import-x/no-restricted-paths'],
    ['lib/engine/request/caller.ts', '../forms/rows.js', 'import-x/no-restricted-paths'],
    ['lib/engine/engine.ts', './serve/stream.js', 'import-x/no-restricted-paths'],
    ['lib/testing/encode/files.ts', '../generate/scope.js', 'import-x/no-restricted-paths'],
    ['lib/seal/second-guess.ts', './seal.js', 'import-x/no-cycle'],
    ['lib/engine/call/invoke.ts', 'node:http', 'no-restricted-imports'],
    ['lib/pipeline/spec.ts', 'fast-check', 'no-restricted-imports'],
  ];
  for (const [filePath, target, rule] of cases) {
    it(`stop ${filePath} from importing ${target}`, async () => {
      const code = `import * as other from '${target}';\nexport const used = other;\n`;
      const [{ messages }] = await eslint.lintText(code, { filePath });
      expect(messages.map(({ ruleId }) => ruleId)).to.include(rule);
    });
  }
});

// The linter's rule against circles passes over imports of types.
describe('the files of lib/', () => {
  const lib = join(ROOT, 'lib');
  const importsOf = (file) =>
    Array.from(readFileSync(join(lib, file), 'utf8').matchAll(/from '(\.[^']*)\.js'/g), (match) =>
      join(dirname(file), `${match[1]}.ts`),
    );

  it('import each other in no circle, types included', () => {
    const cleared = new Set();
    const visit = (file, importers) => {
      if (cleared.has(file)) return;
      expect(importers, `a circle through ${file}`).not.to.include(file);
      for (const imported of importsOf(file)) visit(imported, [...importers, file]);
      cleared.add(file);
    };
    const files = readdirSync(lib, { recursive: true }).filter((name) => name.endsWith('.ts'));
    for (const file of files) visit(file, []);
    expect(cleared.size).to.equal(files.length);
  });
});
