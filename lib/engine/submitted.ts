import { locate } from '../binding/candidates.js';
import type { Plan } from '../binding/plan.js';
import type { Submission } from '../binding/sources.js';
import type { Description } from '../description/description.js';
import { branchFor, holdsSecret } from '../description/walk.js';
import { InputError } from '../errors/input-error.js';
import type { Path } from '../errors/issue.js';
import { inputName } from '../errors/names.js';
import { withoutAnnotations } from '../parsers/annotated.js';
import type { Submitted } from '../pipeline/contracts.js';
import { orRefusal } from '../pipeline/parsed-input.js';
import { isList, isPlainObject, own } from '../support/plain.js';

export type Leaf = readonly [Path, string];

/** What was typed into the declared inputs of a form, less its secrets and files. */
export function submittedValues(plan: Plan, submission: Submission | undefined): Submitted {
  if (submission === undefined) return {};
  const found: Leaf[][] = [];
  for (const search of plan.bindings.get(submission, false).searches) {
    // Reading a malformed cookie throws, and no cookie was typed into the form.
    const place = orRefusal(() => locate(search, submission));
    if (place instanceof InputError || !['body', 'query'].includes(place.source)) continue;
    const sent = withoutAnnotations(place.get(submission));
    const root = place.key === undefined ? [] : [place.key];
    found.push(publicLeaves(search.member.field, sent, root));
  }
  return byInputName(found.flat());
}

export function byInputName(found: readonly Leaf[]): Submitted {
  const lists = new Map<string, string[]>();
  for (const [path, text] of found) {
    const name = inputName(path);
    if (lists.get(name)?.push(text) === undefined) lists.set(name, [text]);
  }
  return Object.fromEntries(lists);
}

/** Where it is unclear which part of a value is the secret, all of it is left out. */
function publicLeaves(field: Description, value: unknown, path: Path): Leaf[] {
  if (!holdsSecret(field)) return leaves(value, path);
  const { shape } = field;
  if (field.secret) return [];
  if (shape.kind === 'lazy') return publicLeaves(shape.resolve(), value, path);
  if (!isPlainObject(value)) return [];
  if (shape.kind === 'object') {
    return shape.table.members.flatMap(({ name, field: inner }) =>
      publicLeaves(inner, own(value, name), [...path, name]),
    );
  }
  if (shape.kind === 'variant') {
    const branch = branchFor(shape, value);
    return branch ? publicLeaves(branch, value, path) : [];
  }
  if (shape.kind !== 'list' && shape.kind !== 'record') return [];
  const inner = shape.kind === 'list' ? shape.item : shape.value;
  const isOneItem = shape.kind === 'list' && !Object.keys(value).every((key) => /^\d+$/.test(key));
  if (isOneItem) return [];
  return Object.entries(value).flatMap(([key, item]) => publicLeaves(inner, item, [...path, key]));
}

export function leaves(value: unknown, path: Path): Leaf[] {
  if (['string', 'number', 'boolean'].includes(typeof value)) return [[path, String(value)]];
  if (isList(value)) {
    return value.flatMap((item, index) =>
      leaves(item, isPlainObject(item) ? [...path, index] : path),
    );
  }
  const entries = isPlainObject(value) ? Object.entries(value) : [];
  return entries.flatMap(([key, item]) => leaves(item, [...path, key]));
}
