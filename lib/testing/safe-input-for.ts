import fc, { type Arbitrary } from 'fast-check';
import { planOf, type Plan } from '../binding/plan.js';
import { runLookups, validateNow, type Validated } from '../binding/validate.js';
import { assertKnownOptions, assertOption } from '../errors/options.js';
import type { InputOf } from '../fields/types.js';
import { adopt } from '../parsers/tree.js';
import type { SafeInput } from '../pipeline/input-spec.js';
import { orThrow, typed } from '../pipeline/parsed-input.js';
import type { Spec } from '../pipeline/spec.js';
import { isPlainObject, type PlainObject } from '../support/plain.js';
import { submissionOf } from './acceptance.js';
import { anyMembers } from './containers.js';
import { generate } from './generate.js';
import { CannotGenerate, possible } from './scope.js';
import { rootScope } from './valid-inputs.js';

type DeclaredIn<S> = (S extends { readonly required: infer Required } ? Required : unknown) &
  (S extends { readonly optional: infer Optional } ? Optional : unknown);

/** Any of the fields, the server's own included, as they would be sent. */
type Overrides<S> = {
  readonly [Name in keyof DeclaredIn<S>]?: InputOf<DeclaredIn<S>[Name]> | null;
};

const TRIES = 200;

/** A real, validated SafeInput. Required fields that are not given get the same values each time. */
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

function fillersBeside(plan: Plan, given: PlainObject): Arbitrary<PlainObject> {
  const open = plan.table.members.filter(({ name }) => !Object.hasOwn(given, name));
  const scope = rootScope(plan, {}, true);
  try {
    return possible(anyMembers(open, () => scope, generate));
  } catch (error) {
    if (!(error instanceof CannotGenerate)) throw error;
    throw new CannotGenerate(error.key, error.reason, 'Give it in the overrides');
  }
}

/** Tries other fillers for as long as only a rule, which a filler may have broken, objects. */
function filledIn(plan: Plan, given: PlainObject): Validated {
  const fillers = fillersBeside(plan, given);
  for (let seed = 1; ; seed++) {
    const [filler] = fc.sample(fillers, { seed, numRuns: 1 });
    const result = validateNow(plan, submissionOf(plan, { ...filler, ...given }), plan.limits);
    if (result._tag === 'Right' || plan.table.rules.length === 0 || seed === TRIES) return result;
  }
}
