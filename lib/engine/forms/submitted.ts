import { bindingFor } from '../../binding/binding.js';
import { locate } from '../../binding/candidates.js';
import type { Plan } from '../../binding/plan.js';
import type { Submission } from '../../binding/sources.js';
import { partsOf } from '../../description/descent.js';
import type { Description } from '../../description/description.js';
import { holdsSecret } from '../../description/walk.js';
import { InputError, orInputError } from '../../errors/input-error.js';
import type { Path } from '../../errors/issue.js';
import { inputName } from '../../errors/names.js';
import { withoutAnnotations } from '../../parsers/annotated.js';
import type { Submitted } from '../../pipeline/contracts.js';
import { isList, isPlainObject } from '../../support/plain.js';

export type Leaf = readonly [Path, string];

/** What was typed into the declared inputs of a form, less its secrets and files. */
export function submittedValues(plan: Plan, given: Submission | undefined): Submitted {
  if (given === undefined) return {};
  const { searches, unnest } = bindingFor(plan, given, false);
  const submission = unnest?.(given) ?? given;
  const found: Leaf[][] = [];
  for (const search of searches) {
    // Reading a malformed cookie throws, and no cookie was typed into the form.
    const place = orInputError(() => locate(search, submission));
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
  if (field.secret || !isPlainObject(value)) return [];
  return partsOf(field, value).flatMap((part) =>
    publicLeaves(part.field, part.value, [...path, part.key]),
  );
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
