import { join } from 'node:path';
import ts from 'typescript';
import { ROOT } from './programs.ts';

const LIB = join(ROOT, 'lib');

export const isOurs = ({ declarations = [] }) =>
  declarations.some((node) => join(node.getSourceFile().fileName).startsWith(LIB));

/** What the compiler sees: the symbols that each entry of the package exports, by its name. */
export function publicApi() {
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const files = Object.entries(options.paths).map(([name, [path]]) => [name, join(ROOT, path)]);
  const program = ts.createProgram(
    files.map(([, file]) => file),
    options,
  );
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const entries = new Map(files.map(([name, file]) => [name, exportsOf(file).map(resolved)]));
  return { checker, entries, exported: [...entries.values()].flat() };
}

export const isPublicMember = ({ name, declarations: [declaration] }) =>
  !/^(?:__|#|name$)/.test(name) &&
  !ts.isTypeParameterDeclaration(declaration) &&
  !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private);
