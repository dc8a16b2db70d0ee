import type { Arbitrary } from 'fast-check';
import { isUnplaced, placesOf } from '../../binding/placement.js';
import { planOf, type Plan } from '../../binding/plan.js';
import { validateNow } from '../../binding/validate.js';
import { describing, settingIn, type Member } from '../../description/description.js';
import { isBodySource } from '../../description/places.js';
import { fieldsWithin } from '../../description/walk.js';
import { InputError } from '../../errors/input-error.js';
import { assertKnownOptions, assertOption } from '../../errors/options.js';
import { isNestedName } from '../../parsers/form/syntax.js';
import type { InputData } from '../../pipeline/input-spec.js';
import type { Spec } from '../../pipeline/spec.js';
import { isList, type PlainObject } from '../../support/plain.js';
import { clientPlan, submissionOf } from '../acceptance.js';
import { anyMembers } from './containers.js';
import { dependsOnXml, generate } from './generate.js';
import { received, survives } from './round-trip.js';
import { narrowed, possible, type Arbitraries, type Scope } from './scope.js';
import { FORMATS, type Format } from '../encode/spelling.js';

export interface GeneratorOptions {
  /** Gives only data that all of these can carry. */
  readonly formats?: readonly Format[];
  /** For fields that cannot be generated, by key: `code`, `address.zip`, `lines[].sku`. */
  readonly arbitraries?: Arbitraries;
}

/** Plain data that the spec accepts, keyed by field name, without the server's own fields. */
export function validInputs<S extends Spec>(
  spec: S,
  options: GeneratorOptions = {},
): Arbitrary<InputData<S>> {
  assertKnownOptions('validInputs()', options, ['formats', 'arbitraries']);
  // Sound: the data is generated from the fields that InputData<S> is derived from.
  return validData(clientPlan(planOf(spec)), options) as Arbitrary<InputData<S>>;
}

export interface SharedOptions extends GeneratorOptions {
  /** If `arbitraries` are those of many specs: gathers the keys that this one has. */
  readonly used?: Set<string>;
  readonly edgy?: boolean;
}

export function validData(plan: Plan, options: SharedOptions): Arbitrary<PlainObject> {
  const { formats = [], arbitraries = {}, used, edgy = false } = options;
  assertOption(
    isList(formats) && formats.every((format) => FORMATS.includes(format)),
    `"formats" may list ${FORMATS.join(', ')}`,
  );
  const root = { ...rootScope(plan, arbitraries, false), edgy, ...(used && { used }) };
  const scopeOf = (member: Member): Scope => {
    const [place] = placesOf(plan, member, plan.route?.method);
    const inBody = place !== undefined && isBodySource(place.source);
    return { ...root, formats: inBody || formats.length === 0 ? formats : ['form'] };
  };
  let data = possible(anyMembers(plan.shape, scopeOf, generate));
  const unused = Object.keys(arbitraries).find((key) => !root.used.has(key));
  assertOption(
    used !== undefined || unused === undefined,
    `"arbitraries" has the key "${unused ?? ''}", which names no field to generate`,
  );
  if (plan.shape.rules.length > 0) {
    data = possible(
      narrowed(
        data,
        (one) => passesRules(plan, one),
        '',
        "the spec's rules refuse nearly all random data",
      ),
    );
  }
  if (formats.length === 0) return data;
  const simple =
    isUnplaced(plan) &&
    !plan.shape.names.some((name) => isNestedName(name, false)) &&
    !(formats.includes('xml') && statesXml(plan));
  const fits = (one: PlainObject): boolean =>
    simple ? withinLimits(plan, one, formats) : survives(plan, one, formats);
  return possible(narrowed(data, fits, '', 'these formats and limits cannot carry it'));
}

/** Names and namespaces that are right for one field may be wrong beside another. */
function statesXml({ shape }: Plan): boolean {
  return fieldsWithin([describing(shape)]).some((field) => dependsOnXml(field.shape));
}

export function rootScope(plan: Plan, arbitraries: Arbitraries, plain: boolean): Scope {
  return {
    ...settingIn(plan.shape),
    key: '',
    formats: [],
    arbitraries,
    used: new Set(),
    plain,
    edgy: false,
    mayVanish: true,
    inList: false,
    formBlanks: false,
    outer: [],
  };
}

function passesRules(plan: Plan, data: PlainObject): boolean {
  try {
    return validateNow(plan, submissionOf(plan, data), plan.limits)._tag === 'Right';
  } catch {
    // A rule that crashes is for the test to see.
    return true;
  }
}

function withinLimits(plan: Plan, data: PlainObject, formats: readonly Format[]): boolean {
  return formats.every((format) => {
    const result = received(plan, data, format);
    return !(result instanceof InputError && result.code === 'limit');
  });
}
