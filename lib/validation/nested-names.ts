import type { Values } from '../description/description.js';
import { isNestedName, keysOfName } from '../parsers/form/syntax.js';
import { filterKeys, isList, isPlainObject, merged, own } from '../support/plain.js';

/**
 * A form's parser nests `page[size]=1`. This gives a function that moves each such value back under
 * the name that a field declares; undefined if no field has such a name.
 */
export function unnester(
  names: readonly string[],
  dots: boolean,
): ((data: Values) => Values) | undefined {
  const moves = names
    .filter((name) => isNestedName(name, dots))
    .map((name) => ({ name, keys: keysOfName(name, dots) ?? [] }))
    // So that `a[b][c]` has its value before `a[b]` takes the rest.
    .sort((a, b) => b.keys.length - a.keys.length);
  if (moves.length === 0) return undefined;
  return (sent) => {
    let data = sent;
    for (const { name, keys } of moves) {
      const value = keys.reduce<unknown>(
        (parent, key) => (isPlainObject(parent) ? own(parent, key) : undefined),
        data,
      );
      if (value === undefined || Object.hasOwn(data, name)) continue;
      const appends = name.endsWith('[]');
      // Where `ids` is declared beside `ids[]`, a single value was sent without the brackets.
      if (appends && !isList(value) && names.includes(name.slice(0, -2))) continue;
      const isLone = appends && isList(value) && value.length === 1;
      data = merged(without(data, keys), { [name]: isLone ? value[0] : value });
    }
    return data;
  };
}

/** A copy without the value at the keys, or any object that it leaves empty. */
function without(data: Values, [key = '', ...deeper]: readonly string[]): Values {
  const child = data[key];
  const left = deeper.length > 0 && isPlainObject(child) ? without(child, deeper) : {};
  return Object.keys(left).length > 0
    ? merged(data, { [key]: left })
    : filterKeys(data, (other) => other !== key);
}
