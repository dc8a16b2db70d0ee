import ts from 'typescript';
import { isOurs, isPublicMember } from '../support/public-api.ts';

const isPrivate = ({ declaration }) =>
  declaration && ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private;

/** The options of a function, or of a class or an interface and all its methods, as symbols. */
export function optionsOf(symbol, checker) {
  const typeOf = (one) => checker.getNonNullableType(checker.getTypeOfSymbol(one));
  const membersOf = (type) =>
    type.getProperties().filter((one) => isOurs(one) && !/^[~_]/.test(one.name));
  const takesOptions = ({ name, valueDeclaration }) =>
    /^(?:options|definition|sources)$/.test(name) ||
    (symbol.name === 'object' && name === 'spec') ||
    checker.isOptionalParameter(valueDeclaration);
  // A cookie's attributes are options inside the map of an option.
  const cookieOf = (option) =>
    typeOf(option)
      .types.flatMap((type) => type.getStringIndexType() ?? [])
      .flatMap((type) => membersOf(checker.getNonNullableType(type)))
      .filter(({ name }) => name !== 'value');

  // Users write a Responder, so its parameters are not options.
  if (symbol.name === 'Responder') return [];
  const members = [...(symbol.members?.values() ?? []), ...typeOf(symbol).getProperties()];
  if (symbol.name === 'Limits') return members;
  return [symbol, ...members.filter(isOurs).filter(isPublicMember)]
    .map(typeOf)
    .flatMap((type) => [...type.getCallSignatures(), ...type.getConstructSignatures()])
    .filter((signature) => !isPrivate(signature))
    .flatMap(({ parameters }) => parameters.filter(takesOptions))
    .flatMap((parameter) => membersOf(typeOf(parameter)))
    .flatMap((option) => [option, ...(option.name === 'cookies' ? cookieOf(option) : [])]);
}
