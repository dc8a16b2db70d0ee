import fc from 'fast-check';
import { planFrom } from '../../binding/plan.js';
import { ANY_KEY, settingIn, type Description, type Shape } from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { resolveLazy } from '../../description/lazy.js';
import { objectShape } from '../../description/object-shape.js';
import { NAME_KEY, hasOwnPlace, placeOf, readersOf } from '../../description/xml.js';
import { PLAIN_FORM } from '../../parsers/form/syntax.js';
import { DEFAULT_LIMITS } from '../../parsers/limits.js';
import { own } from '../../support/plain.js';
import { accepts } from '../acceptance.js';
import { anyList, anyObject, anyRecord, carriesNull, orNull, isEmptyInForm } from './containers.js';
import { edgyScalar } from './edges.js';
import { survives } from './round-trip.js';
import { anyScalar } from './scalars.js';
import {
  CannotGenerate,
  Impossible,
  anyOneOf,
  hasForms,
  isPossible,
  isTextual,
  narrowed,
  possible,
  type Generated,
  type Scope,
} from './scope.js';
import { spellsText } from '../encode/spelling.js';

const MOST_RECURSIONS = 3;
const NOT_CARRIED = 'these formats cannot carry its values unchanged';

/** Values that the field accepts, and that the scope's formats can carry. */
export function generate(declared: Description, at: Scope): Generated {
  const field = resolveLazy(declared);
  const visits = at.outer.filter((visit) => visit.field === field);
  if (visits.length >= MOST_RECURSIONS) {
    return new Impossible(at.key, 'it has no value of finite depth');
  }
  // A field keeps one key at every level of a recursion.
  const key = visits[0]?.key ?? at.key;
  const converts = at.converts || field.coerce;
  const formBlanks = at.formBlanks || field.formBlanks;
  const scope = { ...at, key, converts, formBlanks, outer: [...at.outer, { field, key }] };
  const given = own(scope.arbitraries, key) === undefined ? undefined : scope.arbitraries[key];
  if (given) {
    scope.used.add(key);
    const accepted = possible(
      narrowed(
        given,
        (value) => accepts(field, value, scope),
        key,
        'it refuses what its arbitrary gives',
      ),
    );
    return possible(checkedByRoundTrip(field, accepted, scope));
  }
  const values = carried(field, passingOwnCode(field, byShape(field, scope), scope), scope);
  return field.nullable && carriesNull(scope, key.endsWith('[]')) ? orNull(values) : values;
}

function byShape(field: Description, scope: Scope): Generated {
  const { shape } = field;
  switch (shape.kind) {
    case 'list':
      return anyList(shape, scope, generate);
    case 'record':
      return anyRecord(shape, scope, generate);
    case 'object':
      return anyObject(shape, { ...scope, ...settingIn(shape, scope) }, generate);
    case 'variant':
      return anyBranch(childrenOf(shape), scope);
    case 'anyOf':
      return anyBranch(shape.branches, { ...scope, mayVanish: false });

    case 'embeddedJson': {
      const inner = generate(shape.inner, {
        ...scope,
        formats: ['json'],
        converts: false,
        formBlanks: false,
      });
      return isPossible(inner) ? inner.map((value) => JSON.stringify(value)) : inner;
    }
    case 'codec':
    case 'schema':
      throw new CannotGenerate(scope.key, 'it is a validator from another library');
    default:
      return scope.edgy ? edgyScalar(field, shape, scope) : anyScalar(shape, scope);
  }
}

function anyBranch(branches: readonly Description[], scope: Scope): Generated {
  const all = branches.map((branch) => generate(branch, scope));
  const possible = all.filter(isPossible);
  return possible.length > 0 ? anyOneOf(...possible) : (all[0] ?? fc.constant(undefined));
}

/** Checks, rules and patterns can only be met by trying. */
function passingOwnCode(field: Description, values: Generated, scope: Scope): Generated {
  const { shape, steps, trim } = field;
  const picky =
    trim ||
    steps.some((step) => step.kind !== 'lookup') ||
    (shape.kind === 'text' && shape.pattern !== undefined) ||
    (shape.kind === 'string' && (shape.max < Infinity || shape.pattern !== undefined)) ||
    (shape.kind === 'number' && (shape.above ?? shape.below) !== undefined) ||
    (shape.kind === 'list' && shape.unique) ||
    (shape.kind === 'record' && (shape.min > 0 || shape.key !== ANY_KEY)) ||
    (shape.kind === 'variant' && shape.otherwise !== undefined) ||
    (shape.kind === 'object' && shape.rules.length > 0);
  if (!picky || !isPossible(values)) return values;
  const reason = 'its checks, rules or pattern refuse nearly every random value';
  return possible(narrowed(values, (value) => accepts(field, value, scope), scope.key, reason));
}

function carried(field: Description, values: Generated, scope: Scope): Generated {
  if (!isPossible(values) || !isTextual(scope)) return values;
  const { shape } = field;
  // nullify() reads an empty element, or a list of one empty text, as null.
  if (shape.kind === 'anyOf' || field.nullify || dependsOnXml(shape)) {
    return checkedByRoundTrip(field, values, scope);
  }
  // A form leaves out an empty container.
  const mustShow = hasForms(scope) && !scope.mayVanish;
  const spelled = (value: unknown): boolean =>
    typeof value === 'string'
      ? scope.formats.every((format) => spellsText(format, value))
      : !(mustShow && isEmptyInForm(value));
  return narrowed(values, spelled, scope.key, NOT_CARRIED);
}

export function dependsOnXml(shape: Shape): boolean {
  return (
    childrenOf(shape).some(({ xml }) => xml) ||
    (shape.kind === 'object' && shape.members.some(hasOwnPlace))
  );
}

/** If the data has its element's name, it is tried as the root, which can have any name. */
function placesFor(field: Description, { formats }: Scope): Description['sources'] {
  const readsName = readersOf(field).some(
    (shape) =>
      shape.kind === 'object' && shape.members.some((one) => placeOf(one).name === NAME_KEY),
  );
  return readsName && formats.includes('xml')
    ? [{ source: 'document', name: undefined }]
    : undefined;
}

function checkedByRoundTrip(
  field: Description,
  values: fc.Arbitrary<unknown>,
  scope: Scope,
): Generated {
  if (scope.formats.length === 0) return values;
  const member = {
    name: 'value',
    field: {
      ...field,
      coerce: scope.converts,
      formBlanks: scope.formBlanks,
      sources: placesFor(field, scope),
      defaultValue: undefined,
    },
    required: scope.mayVanish,
  };
  const alone = planFrom({
    shape: objectShape([member], { unknown: scope.unknown }),
    route: undefined,
    sources: undefined,
    shared: [],
    unknownInQuery: scope.unknown,
    querySyntax: PLAIN_FORM,
    limits: DEFAULT_LIMITS,
  });
  return narrowed(
    values,
    (value) => survives(alone, { value }, scope.formats),
    scope.key,
    NOT_CARRIED,
  );
}
