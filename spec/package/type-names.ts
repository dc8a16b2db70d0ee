import ts from 'typescript';

const TYPE = ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Interface | ts.SymbolFlags.Class;

/** Every type of ours that the signatures of the entries lead to. */
export function typesWithin(entries, folder) {
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const fileOf = (symbol) => symbol.declarations[0].getSourceFile();
  const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file));
  const found = new Set(
    entries.flatMap((entry) => exportsOf(program.getSourceFile(entry)).map(resolved)),
  );
  const recursive = new Set();
  const visit = (node, owner) => {
    const symbol =
      ts.isIdentifier(node) && node !== node.parent.name && checker.getSymbolAtLocation(node);
    const target = symbol && resolved(symbol);
    if (target === owner) recursive.add(owner);
    if (target?.flags & TYPE && fileOf(target).fileName.startsWith(folder)) found.add(target);
    ts.forEachChild(node, (child) => visit(child, owner));
  };
  // A set also visits what is added to it on the way.
  for (const symbol of found) for (const node of symbol.declarations) visit(node, symbol);
  return [...found]
    .filter(({ flags }) => flags & TYPE)
    .map((symbol) => ({
      name: symbol.name,
      file: fileOf(symbol).fileName,
      isExported: exportsOf(fileOf(symbol)).includes(symbol),
      canBeSpelledOut: Boolean(symbol.flags & ts.SymbolFlags.TypeAlias) && !recursive.has(symbol),
    }));
}
