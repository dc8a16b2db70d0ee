import { plainValue } from '../parsers/annotated.js';
import { propertyOf } from '../seal/members.js';
import { cachedFor } from '../support/bounded-cache.js';
import type { Description, Shape, ShapeOf } from './description.js';
import { byAnySpelling } from './formats/unicode.js';

// The step from a container and its value to the fields and values inside.

/** The branch of a variant that has this tag. Space around a known tag is its branch's to refuse. */
export function branchFor(shape: ShapeOf<'variant'>, tag: unknown): Description | undefined {
  if (typeof tag !== 'string' && typeof tag !== 'number' && typeof tag !== 'boolean') {
    return undefined;
  }
  const { branches, otherwise } = shape;
  const spelled = String(tag).trim();
  const known = branches.get(tag) ?? [...branches].find(([key]) => String(key) === spelled)?.[1];
  return known ?? equivalentBranch(shape)(tag) ?? otherwise;
}

const equivalentBranch = /* @__PURE__ */ cachedFor(({ branches }: ShapeOf<'variant'>) =>
  byAnySpelling([...branches]),
);

/** The field that is given this value: a variant's branch if it has one, or else the field itself. */
export function fieldFor(field: Description, value: unknown): Description {
  const { shape } = field;
  if (shape.kind !== 'variant' || typeof value !== 'object' || value === null) return field;
  return branchFor(shape, plainValue(propertyOf(value, shape.tag.name))) ?? field;
}

/** Whether a key of a form stands for a position in a list. */
export function isPosition(key: string): boolean {
  for (let at = 0; at < key.length; at++) {
    if (key.charCodeAt(at) < 0x30 || key.charCodeAt(at) > 0x39) return false;
  }
  return key.length === 1 || key.charCodeAt(0) > 0x30;
}

/** The field at a key of a list, record or object. */
export function fieldUnder(shape: Shape | undefined, key: string): Description | undefined {
  if (shape?.kind === 'list') return isPosition(key) ? shape.item : undefined;
  if (shape?.kind === 'record') return shape.value;
  if (shape?.kind !== 'object') return undefined;
  return shape.allows(key) ? shape.members.find(({ name }) => name === key)?.field : shape.rest;
}

export interface Part {
  readonly key: string;
  readonly field: Description;
  readonly value: unknown;
}

/** The items, entries or members that a value has and its field declares. */
export function partsOf(field: Description, container: unknown): Part[] {
  if (typeof container !== 'object' || container === null) return [];
  const { shape } = fieldFor(field, container);
  // A member may be a getter, which is not among the keys.
  const keys = new Set([
    ...(shape.kind === 'object' ? shape.names : []),
    ...Object.keys(container),
  ]);
  return [...keys].flatMap((key) => {
    const inner = fieldUnder(shape, key);
    const value = inner && propertyOf(container, key);
    return inner && value !== undefined ? { key, field: inner, value } : [];
  });
}
