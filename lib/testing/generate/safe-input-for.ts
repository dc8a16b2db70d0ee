import fc, { type Arbitrary } from 'fast-check';
import { planOf, type Plan } from '../../binding/plan.js';
import { runLookups, validateNow, type Validated } from '../../binding/validate.js';
import { fieldFor, fieldUnder } from '../../description/descent.js';
import type { Description, ObjectShape } from '../../description/description.js';
import { fieldsWithin } from '../../description/walk.js';
import { assertKnownOptions, assertOption } from '../../errors/options.js';
import type { InputOf } from '../../fields/types.js';
import { adopt } from '../../parsers/tree.js';
import type { SafeInput } from '../../pipeline/input-spec.js';
import { orThrow, typed } from '../../pipeline/parsed-input.js';
import type { Spec } from '../../pipeline/spec.js';
import { isList, isPlainObject, zip, type PlainObject } from '../../support/plain.js';
import { submissionOf } from '../acceptance.js';
import { anyMembers } from './containers.js';
import { generate } from './generate.js';
import { CannotGenerate, possible, type Scope } from './scope.js';
import { rootScope } from './valid-inputs.js';

type DeclaredIn<S> = (S extends { readonly required: infer Required } ? Required : unknown) &
  (S extends { readonly optional: infer Optional } ? Optional : unknown);

/** Any of the fields, the server's own included, as they would be sent. */
type Overrides<S> = {
  readonly [Name in keyof DeclaredIn<S>]?: Some<InputOf<DeclaredIn<S>[Name]>> | null | undefined;
};

export type Some<T> = T extends readonly (infer Item)[]
  ? readonly Some<Item>[]
  : T extends Readonly<Record<string, unknown>>
    ? { [Name in keyof T]?: Some<T[Name]> }
    : T;

const TRIES = 200;

/**
 * A real, validated SafeInput. Required fields that are not given, at any depth, get the same
 * values each time.
 *
 * @example
 * price.execute(safeInputFor(price, { age: 17 }));
 */
export function safeInputFor<S extends Spec>(spec: S, overrides?: Overrides<S>): SafeInput<S>;
/** The same for a spec with lookups, which are given `services`. */
export function safeInputFor<S extends Spec>(
  spec: S,
  overrides: Overrides<S>,
  options: { readonly services: unknown },
): Promise<SafeInput<S>>;
export function safeInputFor(
  spec: Spec,
  overrides: unknown = {},
  options?: { readonly services: unknown },
): unknown {
  const plan = planOf(spec);
  const given = adopt(overrides, plan.limits.depth);
  assertOption(
    isPlainObject(given),
    'safeInputFor() takes its overrides as an object keyed by field name',
  );
  if (options === undefined) {
    assertOption(
      !plan.hasLookups,
      'This spec has a lookup: await safeInputFor(spec, overrides, { services })',
    );
    return orThrow(typed(filledIn(plan, given)));
  }
  assertKnownOptions('safeInputFor()', options, ['services']);
  return runLookups(filledIn(plan, given), plan.limits, options.services).then(orThrow);
}

/** The given members, each completed in turn, beside fillers for the others. */
function completedMembers(
  shape: ObjectShape,
  given: PlainObject,
  scope: Scope,
): Arbitrary<PlainObject> {
  const open = shape.members.filter(({ name }) => !Object.hasOwn(given, name));
  const kept = Object.entries(given).map(([name, value]) => {
    const key = scope.key === '' ? name : `${scope.key}.${name}`;
    return completed(fieldUnder(shape, name), value, { ...scope, key });
  });
  return fc
    .tuple(possible(anyMembers({ ...shape, members: open }, () => scope, generate)), ...kept)
    .map(([filler, ...values]) => zip(Object.keys(given), values, { ...filler }));
}

function completed(
  field: Description | undefined,
  value: unknown,
  scope: Scope,
): Arbitrary<unknown> {
  const shape = field && fieldFor(field, value).shape;
  if (shape?.kind === 'list' && isList(value)) {
    return fc.tuple(...value.map((item) => completed(shape.item, item, scope)));
  }
  if (!isPlainObject(value)) return fc.constant(value);
  if (shape?.kind === 'object') return completedMembers(shape, value, scope);

  if (shape?.kind !== 'record') return fc.constant(value);
  const entries = Object.values(value).map((entry) => completed(shape.value, entry, scope));
  return fc.tuple(...entries).map((values) => zip(Object.keys(value), values));
}

function completions(plan: Plan, given: PlainObject): Arbitrary<PlainObject> {
  try {
    return completedMembers(plan.shape, given, rootScope(plan, {}, true));
  } catch (error) {
    if (!(error instanceof CannotGenerate)) throw error;
    throw new CannotGenerate(error.key, error.reason, 'Give it in the overrides');
  }
}

/** Tries other fillers for a while, if there are rules that a filler may have broken. */
function filledIn(plan: Plan, given: PlainObject): Validated {
  const candidates = completions(plan, given);
  const hasRules = (shape: ObjectShape): boolean => shape.rules.length > 0;
  const isPicky =
    hasRules(plan.shape) ||
    fieldsWithin(plan.shape.members.map(({ field }) => field)).some(
      ({ shape }) => shape.kind === 'object' && hasRules(shape),
    );
  for (let seed = 1; ; seed++) {
    const [data = {}] = fc.sample(candidates, { seed, numRuns: 1 });
    const result = validateNow(plan, submissionOf(plan, data), plan.limits);
    if (result._tag === 'Right' || !isPicky || seed === TRIES) return result;
  }
}
