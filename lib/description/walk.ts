import { assertOption } from '../errors/options.js';
import { own } from '../support/plain.js';
import type { Description, Shape, ShapeOf, Values } from './description.js';

const DEEPEST_SPEC = 500;
const ENDLESS =
  'lazy() must lead back to a field that already exists: store it in a constant, ' +
  'and return that constant';

export function childrenOf(shape: Shape): readonly Description[] {
  switch (shape.kind) {
    case 'list':
      return [shape.item];
    case 'object':
      return shape.table.members.map((member) => member.field);
    case 'record':
      return [shape.key, shape.value];
    case 'variant':
      return branchesOf(shape);
    case 'anyOf':
      return shape.branches;
    case 'lazy':
      return [shape.resolve()];
    case 'embeddedJson':
      return [shape.inner];
    case 'text':
    case 'integer':
    case 'number':
    case 'bigInteger':
    case 'decimal':
    case 'boolean':
    case 'checkbox':
    case 'oneOf':
    case 'string':
    case 'date':
    case 'dateTime':
    case 'file':
    case 'anyJson':
    case 'codec':
    case 'schema':
      return [];
  }
}

export function branchesOf({ branches, otherwise }: ShapeOf<'variant'>): Description[] {
  return otherwise ? [...branches.values(), otherwise] : [...branches.values()];
}

/** The branch that would read these members. */
export function branchFor(shape: ShapeOf<'variant'>, data: Values): Description | undefined {
  return shape.branches.get(String(own(data, shape.tag.name))) ?? shape.otherwise;
}

/** Another library's validator. */
export function isForeign({ kind }: Shape): boolean {
  return kind === 'codec' || kind === 'schema';
}

export function holdsOthers({ kind }: Shape): boolean {
  return kind === 'list' || kind === 'object' || kind === 'record' || kind === 'variant';
}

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

/** The shape behind any number of `lazy()` wrappers. */
export function solidShape(field: Description): Exclude<Shape, { kind: 'lazy' }> {
  let { shape } = field;
  for (let depth = 0; shape.kind === 'lazy'; depth++) {
    assertOption(depth < DEEPEST_SPEC, 'lazy() must not lead straight back to itself');
    shape = shape.resolve().shape;
  }
  return shape;
}

/** Whether a list of these cannot be split at commas unless it asks to be. */
export function hasOwnCommas(shape: Shape): boolean {
  return shape.kind === 'embeddedJson' || ('locale' in shape && shape.locale !== undefined);
}

export function transforms(field: Description): boolean {
  return field.steps.some((step) => step.kind !== 'check');
}

const secretHolders = new WeakMap<Description, boolean>();

export function holdsSecret(field: Description): boolean {
  const holds = secretHolders.get(field) ?? fieldsWithin([field]).some((inner) => inner.secret);
  secretHolders.set(field, holds);
  return holds;
}

/** Whether showing the field's value would show a secret. A sealed object masks its own. */
export function showsSecret(field: Description): boolean {
  const opensUp = (inner: Description): boolean =>
    transforms(inner) || inner.shape.kind === 'anyOf';
  return fieldsWithin([field], (inner) => inner.shape.kind !== 'object').some(
    (inner) => inner.secret || (opensUp(inner) && holdsSecret(inner)),
  );
}

export function holdsFile(field: Description): boolean {
  return fieldsWithin([field]).some(({ shape }) => shape.kind === 'file');
}
