import { expect } from 'chai';
import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { ROOT } from '../support/programs.ts';

describe("the linter's import rules", () => {
  const eslint = new ESLint({ cwd: ROOT, overrideConfig: tseslint.configs.disableTypeChecked });
  const cases = [
    ['lib/errors/issue.ts', '../seal/plain.js', 'import-x/no-restricted-paths'],
    ['lib/parsers/json.ts', '../fields/field.js', 'import-x/no-restricted-paths'],
    ['lib/fields/bounds.ts', '../parsers/json.js', 'import-x/no-restricted-paths'],
    ['lib/seal/plain.ts', './seal.js', 'import-x/no-cycle'],
    ['lib/engine/call.ts', 'node:http', 'no-restricted-imports'],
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
