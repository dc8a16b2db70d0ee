import { join } from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { ROOT } from '../support/programs.ts';

describe('every public name', function () {
  this.timeout(60_000);

  it('has a doc comment', () => {
    const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
    const entries = Object.values(options.paths).map(([path]) => join(ROOT, path));
    const program = ts.createProgram(entries, options);
    const checker = program.getTypeChecker();
    const resolved = (symbol) =>
      symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    const isPublicMember = ({ name, declarations: [declaration] }) =>
      !/^(?:__|#|name$)/.test(name) &&
      !ts.isTypeParameterDeclaration(declaration) &&
      !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private);

    const exported = entries
      .flatMap((entry) =>
        checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
      )
      .map(resolved);
    const members = exported
      .flatMap((symbol) => [...(symbol.members?.values() ?? [])])
      .filter(isPublicMember);
    const lacking = [...exported, ...members].filter(
      (symbol) => symbol.getDocumentationComment(checker).length === 0,
    );

    expect(exported.length).to.be.above(90);
    expect(
      lacking.map(({ name, parent }) => `${parent.name.split('/').at(-1)} ${name}`),
    ).to.deep.equal([]);
  });
});
