import { assertOption } from '../errors/options.js';
import { cachedFor } from '../support/bounded-cache.js';
import type { Description, Shape } from './description.js';
import type { NumberLocale } from './formats/number-locale.js';
import { childrenOf, hasRest, isContainer, traitsOf } from './kinds.js';
import { isLazy } from './lazy.js';

// Questions about a field and the fields inside it.

const DEEPEST_SPEC = 500;
const ENDLESS =
  'lazy() must lead back to a field that already exists: store it in a constant, ' +
  'and return that constant';

/** The given fields and all the fields inside them, each once. */
export function fieldsWithin(
  fields: readonly Description[],
  enters: (field: Description) => boolean = () => true,
): Description[] {
  const seen = new Set<Description>();
  const visit = (field: Description, depth: number): void => {
    if (seen.has(field)) return;
    assertOption(depth < DEEPEST_SPEC, ENDLESS);
    seen.add(field);
    if (enters(field)) for (const child of childrenOf(field.shape)) visit(child, depth + 1);
  };
  for (const field of fields) visit(field, 0);
  return [...seen];
}

export const isUnion = ({ shape }: Description): boolean => traitsOf(shape).isUnion;

/** The shapes that a value of the field may itself have, behind its unions. */
export function alternativesOf(field: Description): Shape[] {
  return fieldsWithin([field], isUnion).flatMap((inner) => (isUnion(inner) ? [] : inner.shape));
}

/** Whether `alternativesOf` would have to resolve a `lazy()`. */
export function hasLazyAlternative(field: Description): boolean {
  return fieldsWithin([field], (inner) => !isLazy(inner) && isUnion(inner)).some(isLazy);
}

/**
 * How much structure a field's values have. OpenAPI's styles can spell a `list` of single values and
 * a `flat` object of them; what is `nested` needs JSON, or brackets of the sender's own making.
 */
export function nestingOf(field: Description): 'single' | 'list' | 'flat' | 'nested' {
  const containers = alternativesOf(field).filter(isContainer);
  const [only, other] = new Set(containers.map((shape) => traitsOf(shape).structure));
  if (only === undefined) return 'single';
  const holdsContainers = containers.flatMap(childrenOf).flatMap(alternativesOf).some(isContainer);
  if (other !== undefined || holdsContainers) return 'nested';
  return only === 'list' ? 'list' : 'flat';
}

export function localeOf(shape: Shape): NumberLocale | undefined {
  return 'locale' in shape ? shape.locale : undefined;
}

/** Whether commas belong to its values, so that a list of them is not split there by default. */
export function hasOwnCommas(field: Description): boolean {
  return alternativesOf(field).some((shape) =>
    shape.kind === 'dateTime'
      ? shape.format?.name === 'http'
      : shape.kind === 'embeddedJson' || localeOf(shape),
  );
}

export function transforms(field: Description): boolean {
  return field.steps.some((step) => step.kind !== 'check');
}

export const holdsSecret = /* @__PURE__ */ cachedFor((field: Description) =>
  fieldsWithin([field]).some((inner) => inner.secret),
);

/** Whether showing the field's value would show a secret. A sealed object masks its own. */
export function showsSecret(field: Description): boolean {
  const isUnsealed = (inner: Description): boolean =>
    transforms(inner) || inner.shape.kind === 'anyOf';
  return fieldsWithin([field], ({ shape }) => shape.kind !== 'object' || hasRest(shape)).some(
    (inner) => inner.secret || (isUnsealed(inner) && holdsSecret(inner)),
  );
}

export function holdsKind(field: Description, kind: Shape['kind']): boolean {
  return fieldsWithin([field]).some(({ shape }) => shape.kind === kind);
}

export const holdsFile = (field: Description): boolean => holdsKind(field, 'file');
