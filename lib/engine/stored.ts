import { placesOf } from '../binding/outline.js';
import type { Plan } from '../binding/plan.js';
import type { Description } from '../description/description.js';
import { inLocale } from '../description/formats/number-locale.js';
import { nestingOf } from '../description/nesting.js';
import { isBodySource } from '../description/places.js';
import { branchFor, holdsSecret } from '../description/walk.js';
import type { Path } from '../errors/issue.js';
import type { Submitted } from '../pipeline/contracts.js';
import { propertyOf } from '../seal/members.js';
import { isDate } from '../support/kinds.js';
import { isList } from '../support/plain.js';
import { toJsonText } from './replies.js';
import { byInputName, type Leaf } from './submitted.js';

/** Stored data as the declared inputs of a form would hold it, less their secrets. */
export function storedValues(plan: Plan, stored: unknown): Submitted {
  if (typeof stored !== 'object' || stored === null) return {};
  return byInputName(
    plan.table.members.flatMap((member) => {
      const place = placesOf(plan, member, 'POST').find(({ source }) => isBodySource(source));
      const root = place?.source === 'document' ? [] : [place?.name ?? member.name];
      return place ? storedLeaves(member.field, propertyOf(stored, member.name), root) : [];
    }),
  );
}

function storedLeaves(field: Description, value: unknown, path: Path): Leaf[] {
  const { shape } = field;
  // An unticked box sends nothing.
  const isUnticked = value === false && shape.kind === 'checkbox';
  if (field.secret || value === null || value === undefined || isUnticked) return [];
  if (shape.kind === 'lazy') return storedLeaves(shape.resolve(), value, path);
  if (shape.kind === 'embeddedJson') return holdsSecret(field) ? [] : [[path, toJsonText(value)]];
  if (isDate(value)) {
    return [[path, value.toISOString().slice(0, shape.kind === 'date' ? 10 : undefined)]];
  }
  if (typeof value !== 'object') {
    const locale = 'locale' in shape ? shape.locale : undefined;
    const text = typeof value === 'string' ? value : toJsonText(value).replaceAll('"', '');
    return holdsSecret(field) ? [] : [[path, inLocale(text, locale)]];
  }
  if (shape.kind === 'list' && isList(value)) {
    const isRow = nestingOf(shape.item) !== 'single';
    return value.flatMap((item, index) =>
      storedLeaves(shape.item, item, isRow ? [...path, index] : path),
    );
  }
  if (shape.kind === 'variant') {
    const branch = branchFor(shape, { [shape.tag.name]: propertyOf(value, shape.tag.name) });
    return branch ? storedLeaves(branch, value, path) : [];
  }
  const members =
    shape.kind === 'record'
      ? Object.keys(value).map((name) => ({ name, field: shape.value }))
      : shape.kind === 'object'
        ? shape.table.members
        : [];
  return members.flatMap(({ name, field: inner }) =>
    storedLeaves(inner, propertyOf(value, name), [...path, name]),
  );
}
