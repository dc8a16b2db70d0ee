import type { ObjectShape, Place, Shape, UnknownKeys } from '../description/description.js';
import { childrenOf, traitsOf } from '../description/kinds.js';
import { isLazy } from '../description/lazy.js';
import { objectShape } from '../description/object-shape.js';
import {
  NAMED_SOURCES,
  isBodySource,
  parsePlace,
  type NamedSource,
} from '../description/places.js';
import { fieldsWithin } from '../description/walk.js';
import { assertOption, isStringList } from '../errors/options.js';
import { descriptionOf } from '../fields/field.js';
import { objectShapeFrom, unknownKeysIn, type ObjectSpecKeys } from '../fields/object-spec.js';
import type { Loose } from '../fields/types.js';
import type { FormSyntax } from '../parsers/form/syntax.js';
import { resolveLimits, type Limits } from '../parsers/limits.js';
import { assertParser, querySyntaxOf, type Parser } from '../parsers/parser.js';
import { isList } from '../support/plain.js';
import { assertSound, type Needs } from '../validation/soundness.js';
import { assertXmlCanMatch } from '../validation/xml/soundness.js';
import { BindingKeys } from './binding-key.js';
import { assertNoMisspeltKey } from './misspelt-keys.js';
import { parseRoute, type Route } from './route.js';
import { assertNamesCanMatch } from './unmatchable-names.js';

/** The keys of a spec that validation reads. */
export interface ValidationSpec extends ObjectSpecKeys {
  /** Where fields without `.from()` are sought. The first that has the field wins. */
  readonly sources?: readonly Loose<NamedSource>[];
  /** A method and a path, such as `'POST /users/:id'`. */
  readonly route?: string;
  /** How much input is taken. */
  readonly limits?: Partial<Limits>;
  /** The formats that adapters and the engine accept. Default: the four built-in ones. */
  readonly parsers?: readonly Parser[];
}

/** A spec, checked and prepared. It is made on first use; later changes to the spec are not seen. */
export interface Plan extends Needs {
  readonly shape: ObjectShape;
  readonly route: Route | undefined;
  readonly sources: readonly Place[] | undefined;
  /** The shape has the choice for every other source. */
  readonly unknownInQuery: UnknownKeys;
  readonly querySyntax: FormSyntax;
  readonly limits: Limits;
  /** False if a body with a file in it is sure to be refused. */
  readonly takesFiles: boolean;
  /** The members that a group's `provide` is given before the rest is validated. */
  readonly shared: readonly string[];
  readonly bindingKeys: BindingKeys;
}

type Declarations = Omit<Plan, keyof Needs | 'takesFiles' | 'bindingKeys'>;

const plans = new WeakMap<object, Plan>();

export function planOf(spec: ValidationSpec): Plan {
  let plan = plans.get(spec);
  if (plan) return plan;
  plan = planFrom(assertSpec(spec));
  assertNamesCanMatch(plan);
  plans.set(spec, plan);
  return plan;
}

/** The checks that resolve no `lazy()`, and so can run where the spec is defined. */
export function assertSpec(spec: ValidationSpec): Declarations {
  assertIsSpec(spec);
  assertNoMisspeltKey(spec);
  const shape = objectShapeFrom(spec);
  const route = spec.route === undefined ? undefined : parseRoute(spec.route);

  const sources = spec.sources && sourcesFrom(spec.sources);
  const unknownInQuery = unknownKeysIn('query', spec.unknown) ?? 'reject';
  const { parsers = [] } = spec;
  assertOption(isList(parsers), '"parsers" must be a list, such as [jsonParser()]');
  parsers.forEach(assertParser);
  const querySyntax = querySyntaxOf(parsers);
  const declared = {
    shape,
    route,
    sources,
    unknownInQuery,
    querySyntax,
    limits: resolveLimits(spec.limits),
    shared: [],
  };
  if (!childrenOf(shape).some(isLazy)) assertNamesCanMatch(declared);
  return declared;
}

export function planFrom(declared: Declarations): Plan {
  const { shape, route, sources, unknownInQuery, querySyntax, limits, shared } = declared;
  const needs = childrenOf(shape).map(assertSound);
  assertXmlCanMatch(childrenOf(shape));
  return {
    shape,
    route,
    sources,
    unknownInQuery,
    querySyntax,
    limits,
    shared,
    hasLookups: needs.some(({ hasLookups }) => hasLookups),
    readsFiles: needs.some(({ readsFiles }) => readsFiles),
    takesFiles: limits.files > 0 && mayTakeFiles(shape),
    bindingKeys: new BindingKeys(shape, route),
  };
}

/** Leaves out some fields, and the rules that need them. */
export function planWithout(plan: Declarations, isLeftOut: (name: string) => boolean): Plan {
  const kept = plan.shape.members.filter(({ name }) => !isLeftOut(name));
  const rules = plan.shape.rules.filter(({ fields }) => !fields.some(isLeftOut));
  return planFrom({ ...plan, shape: objectShape(kept, { ...plan.shape, rules }) });
}

function mayTakeFiles(outermost: ObjectShape): boolean {
  const mayTakeOne = (shape: Shape): boolean =>
    shape.kind === 'object'
      ? shape.unknown === 'ignore' || shape.ignored.length > 0
      : traitsOf(shape).takesFile;
  const inBody = childrenOf(outermost).filter(
    ({ sources }) => sources?.some(({ source }) => isBodySource(source)) ?? true,
  );
  return mayTakeOne(outermost) || fieldsWithin(inBody).some(({ shape }) => mayTakeOne(shape));
}

function assertIsSpec(spec: unknown): void {
  assertOption(
    typeof spec !== 'function',
    'A spec is an instance of an endpoint class, not the class',
  );
  assertOption(
    !descriptionOf(spec),
    'A field is not a spec; put it under "required" or "optional"',
  );
  const declares = (key: string): boolean =>
    typeof spec === 'object' && spec !== null && key in spec;
  assertOption(
    ['required', 'optional', 'execute', 'getRequiredInputs', 'getOptionalInputs'].some(declares),
    'A spec is an object with "required" or "optional", each a map of names to fields',
  );
}

function sourcesFrom(sources: unknown): Place[] {
  const named: readonly string[] = NAMED_SOURCES;
  assertOption(
    isStringList(sources) && sources.length > 0 && sources.every((name) => named.includes(name)),
    `"sources" must list some of ${named.join(', ')}`,
  );
  return sources.map(parsePlace);
}
