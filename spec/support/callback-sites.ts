import ts from 'typescript';
import { isOurs, publicApi } from './public-api.ts';

/** Such as `ReplyOptions.status` or `logging.write`. */
function nameOf({ name, declarations: [declaration] }) {
  const owner = ts.findAncestor(
    declaration.parent,
    (node) => node.name !== undefined && !ts.isParameter(node),
  );
  return `${owner.name.getText()}.${name}`;
}

/** Every parameter and option of the public API through which a user can give us a function. */
export function callbackSites() {
  const { checker, exported } = publicApi();
  const sites = new Set();
  const seen = new Set();

  function visitSymbol(symbol, fromUser) {
    const isHidden = /^(?:~|__|#)/.test(symbol.name);
    if (isHidden || !isOurs(symbol)) return;
    // Only we can call the constructor of Field, since its parameter's type is not exported.
    if (nameOf(symbol) === 'Field.description') return;
    const key = `${nameOf(symbol)} ${symbol.declarations[0].pos} ${fromUser}`;
    if (seen.has(key)) return;
    seen.add(key);
    const declared = checker.getTypeAtLocation(symbol.declarations[0]);
    visitType(declared, nameOf(symbol), fromUser, new Set());
  }

  function visitType(given, name, fromUser, outer) {
    const type = checker.getBaseConstraintOfType(given) ?? given;
    if (outer.has(type) || outer.size > 8) return;
    const visit = (inner) => visitType(inner, name, fromUser, new Set(outer).add(type));
    if (type.isUnionOrIntersection()) return type.types.forEach(visit);
    if (!(type.flags & ts.TypeFlags.Object)) return;
    // An instance of one of our classes has only our own methods.
    if (fromUser && type.symbol?.flags & ts.SymbolFlags.Class) return;
    for (const signature of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
      if (fromUser) sites.add(name);
      // What we pass to a user's function is ours, and the other way round.
      for (const parameter of signature.parameters) visitSymbol(parameter, !fromUser);
      visit(signature.getReturnType());
    }
    if (type.symbol?.name === 'Promise') checker.getTypeArguments(type).forEach(visit);
    for (const { type: item } of checker.getIndexInfosOfType(type)) visit(item);
    for (const member of type.getProperties()) visitSymbol(member, fromUser);
  }

  for (const symbol of exported) {
    visitType(checker.getTypeOfSymbol(symbol), symbol.name, false, new Set());
  }
  return [...sites].sort();
}
