import { changed } from './second-guess.js';

function refuseChange(): never {
  throw changed('change a date');
}

const SETTERS = Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith('set'));
// A getter is kept in the hidden class, where a value would take time and room in each date.
const THROWING = { get: () => refuseChange };

/** Not a subclass: date libraries clone through `constructor`, and deep equality minds classes. */
export function frozenDate(time: number): Date {
  const date = new Date(time);
  // A third quicker than defineProperties() and freeze(), with the same result.
  for (const name of SETTERS) Object.defineProperty(date, name, THROWING);
  return Object.preventExtensions(date);
}
