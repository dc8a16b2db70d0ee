import { quoted } from '../errors/names.js';
import { SecondGuessError } from '../errors/programmer-errors.js';
import { closestName } from '../errors/suggest.js';

const FOR_LIBRARIES =
  'If another library is asking, give it unseal(input); give a logger redact(input), which masks secrets.';

export function probed(name?: string): SecondGuessError {
  const subject = name === undefined ? 'a property' : quoted(name);
  return new SecondGuessError(
    `Do not ask whether a SafeInput has ${subject}: it has every declared name and no ` +
      `other. Read the field; an absent optional one is null or its default. ${FOR_LIBRARIES}`,
  );
}

export function undeclared(name: string, declared: string[], remedy: string): SecondGuessError {
  const near = closestName(name, declared);
  const advice =
    near === undefined ? `${remedy} ${FOR_LIBRARIES}` : `Did you mean ${quoted(near)}? ${remedy}`;
  return new SecondGuessError(`${quoted(name)} is not a declared input. ${advice}`);
}

export function changed(action: string): SecondGuessError {
  return new SecondGuessError(
    `Cannot ${action}: a SafeInput is immutable. Change a copy from unseal(input) instead.`,
  );
}
