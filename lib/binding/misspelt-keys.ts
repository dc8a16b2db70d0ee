import { assertOption } from '../errors/options.js';
import { closestName } from '../errors/suggest.js';
import { descriptionOf } from '../fields/field.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { isList, isPlainObject } from '../support/plain.js';

type Test = (value: unknown) => boolean;

const listOf =
  (isItem: Test): Test =>
  (value) =>
    isList(value) && value.length > 0 && value.every(isItem);

const having =
  (key: string): Test =>
  (value) =>
    isPlainObject(value) && Object.hasOwn(value, key);

const isFunction: Test = (value) => typeof value === 'function';
const isFieldMap: Test = (value) =>
  isPlainObject(value) && Object.values(value).some(descriptionOf);

/** The keys whose loss would switch a protection off, and what their values look like. */
const LOOKS: Readonly<Record<string, Test>> = {
  required: isFieldMap,
  optional: isFieldMap,
  advices: listOf(isFunction),
  rules: listOf((rule) => ['fields', 'exactlyOne', 'atLeastOne'].some((key) => having(key)(rule))),
  parsers: listOf(having('mediaTypes')),
  limits: (value) => Object.keys(DEFAULT_LIMITS).some((name) => having(name)(value)),
  verify: isFunction,
  uploads: having('directory'),
  returns: (value) => descriptionOf(value) !== undefined,
};

/** A class has members of its own, so a name counts as a slip only if its value fits as well. */
export function assertNoMisspeltKey(spec: object): void {
  const lacking = Object.keys(LOOKS).filter((name) => !(name in spec));
  for (const key of Object.keys(spec)) {
    const meant = Object.hasOwn(LOOKS, key) ? undefined : closestName(key, lacking);
    if (meant === undefined) continue;
    const isSlip = LOOKS[meant]?.(Reflect.get(spec, key));
    assertOption(!isSlip, `A spec has no key "${key}"; did you mean "${meant}"?`);
  }
}
