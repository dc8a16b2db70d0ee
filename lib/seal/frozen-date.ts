import { changed } from './second-guess.js';

function refuseChange(): never {
  throw changed('change a date');
}

const THROWING_SETTERS: PropertyDescriptorMap = Object.fromEntries(
  Object.getOwnPropertyNames(Date.prototype)
    .filter((name) => name.startsWith('set'))
    .map((name) => [name, { value: refuseChange }]),
);

/** Not a subclass: date libraries clone through `constructor`, and deep equality minds classes. */
export function frozenDate(time: number): Date {
  return Object.freeze(Object.defineProperties(new Date(time), THROWING_SETTERS));
}
