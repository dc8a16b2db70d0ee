import { placesOf } from '../binding/placement.js';
import type { Plan } from '../binding/plan.js';
import { partsOf } from '../description/descent.js';
import {
  mustBeSent,
  type Description,
  type Member,
  type Place,
  type Shape,
} from '../description/description.js';
import { inLocale } from '../description/formats/number-locale.js';
import { isForeign } from '../description/kinds.js';
import { isBodySource } from '../description/places.js';
import { fieldsWithin, holdsSecret, localeOf, nestingOf, transforms } from '../description/walk.js';
import type { Path } from '../errors/issue.js';
import type { Submitted } from '../pipeline/contracts.js';
import { propertyOf } from '../seal/members.js';
import { isDate } from '../support/built-ins.js';
import { isList, isPlainObject, toJsonText } from '../support/plain.js';
import { presenterFor } from '../validation/results/present.js';
import { byInputName, leaves, type Leaf } from './submitted.js';

/** Undefined for a member that is not typed into the form, such as one from the path. */
export function placeInForm(plan: Plan, member: Member): Place | undefined {
  return placesOf(plan, member, 'POST').find(({ source }) => isBodySource(source));
}

/** Stored data as the declared inputs of a form would hold it, less their secrets. */
export function storedValues(plan: Plan, stored: unknown): Submitted {
  if (typeof stored !== 'object' || stored === null) return {};
  return byInputName(
    plan.shape.members.flatMap((member) => {
      const place = placeInForm(plan, member);
      const root = place?.source === 'document' ? [] : [place?.name ?? member.name];
      return place ? storedLeaves(member.field, propertyOf(stored, member.name), root) : [];
    }),
  );
}

function storedLeaves(field: Description, value: unknown, path: Path): Leaf[] {
  const { shape } = field;
  // An unticked box sends nothing.
  const isUnticked = value === false && !mustBeSent({ name: '', field, required: true });
  if (field.secret || value === null || value === undefined || isUnticked) return [];
  if (shape.kind === 'embeddedJson') {
    return holdsSecret(field) ? [] : jsonLeaves(shape.inner, value, path);
  }
  if (shape.kind === 'anyJson') return leaves(value, path);
  if (shape.kind === 'anyOf' && !holdsSecret(field)) {
    const spellings = shape.branches.map((branch) => storedLeaves(branch, value, path));
    return spellings.reduce((most, one) => (one.length > most.length ? one : most));
  }
  // A database's driver may have a class of its own for these.
  if (shape.kind === 'decimal' && typeof value === 'object' && !isPlainObject(value)) {
    return storedLeaves(field, Reflect.apply(String, undefined, [value]), path);
  }
  if (isDate(value)) return [[path, dateText(value, shape)]];
  if (typeof value !== 'object') {
    const text = typeof value === 'string' ? value : toJsonText(value).replaceAll('"', '');
    return holdsSecret(field) ? [] : [[path, inLocale(text, localeOf(shape))]];
  }
  if (shape.kind === 'list' && isList(value)) {
    const isRow = nestingOf(shape.item) !== 'single';
    const items = value.flatMap((item, index) =>
      storedLeaves(shape.item, item, isRow ? [...path, index] : path),
    );
    const isOneInput = shape.separator !== undefined && !isRow;
    return isOneInput ? [[path, items.map(([, text]) => text).join(shape.separator)]] : items;
  }
  return partsOf(field, value).flatMap((part) =>
    storedLeaves(part.field, part.value, [...path, part.key]),
  );
}

function jsonLeaves(field: Description, value: unknown, path: Path): Leaf[] {
  // Another library's members are not ours to see.
  const isOpaque = fieldsWithin([field]).some(
    (inner) => isForeign(inner.shape) || transforms(inner),
  );
  return isOpaque ? [] : [[path, toJsonText(presenterFor(field)(value))]];
}

/** Drivers give a day as its midnight, some in UTC and some in the machine's own zone. */
function dayText(date: Date): string {
  const local = new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString();
  return (local.endsWith('T00:00:00.000Z') ? local : date.toISOString()).slice(0, 10);
}

/** As `<input type="date">` or `datetime-local` holds it, wherever the field reads that back. */
function dateText(date: Date, shape: Shape): string {
  const zone = shape.kind === 'dateTime' ? shape.zone : undefined;
  if (zone === undefined) return shape.kind === 'date' ? dayText(date) : date.toISOString();
  const clock = date.getTime() + zone.offsetAt(date.getTime());
  if (zone.instantsAt(clock).length > 1) return date.toISOString();
  return new Date(clock).toISOString().replace(/(?:(?::00)?\.000)?Z$/, '');
}
