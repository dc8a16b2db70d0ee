import {
  whenAbsent,
  type DefaultValue,
  type Description,
  type Member,
  type ObjectRule,
  type Shape,
} from '../description/description.js';
import { inLocale } from '../description/formats/number-locale.js';
import { isForeign } from '../description/kinds.js';
import { isGiven } from '../description/object-shape.js';
import { fieldsWithin, holdsSecret, isUnion, localeOf } from '../description/walk.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { defaultValidator } from '../validation/absent.js';
import { ValidationContext, isFailed } from '../validation/context.js';
import { TYPED, modeWith } from '../validation/mode.js';
import { prepare } from '../validation/prepare.js';
import { render } from '../validation/snapshot.js';
import type { Schema } from './scalars.js';

/** The default as a sender would spell it, if it has such a spelling and is no secret. */
export function defaultOf(field: Description): unknown {
  return holdsSecret(field) ? undefined : spelled(field, field.defaultValue);
}

export function exampleOf(field: Description): unknown {
  return field.example?.value === null ? null : spelled(field, field.example);
}

function spelled(field: Description, given: DefaultValue | undefined): unknown {
  if (given === undefined) return undefined;
  const context = new ValidationContext(DEFAULT_LIMITS);
  const mode = modeWith(TYPED, { records: true, timeless: true });
  const value = defaultValidator(field, given, mode, prepare)(undefined, context);
  return isFailed(value) ? undefined : render(context.recorder.last, { as: 'plain' });
}

/** The rules that count fields, as far as a schema can tell what is given. */
export function ruleSchemas(
  rules: readonly ObjectRule[],
  members: readonly Member[],
  converts: boolean,
): Schema[] {
  return rules.flatMap(({ fields, counts, seesOnlySent }): Schema[] => {
    const named = members.filter(({ name }) => fields.includes(name));
    if (counts === undefined || named.length < fields.length) return [];
    if (seesOnlySent) return [{ anyOf: fields.map((name) => ({ required: [name] })) }];
    if (converts || !named.every(showsIfGiven)) return [];
    return [{ [counts === 'exactlyOne' ? 'oneOf' : 'anyOf']: named.map(givenSchema) }];
  });
}

/** Whether the data alone says if the member is given. */
function showsIfGiven(member: Member): boolean {
  const changes = ({ shape, steps, coerce }: Description): boolean =>
    coerce ||
    isForeign(shape) ||
    shape.kind === 'embeddedJson' ||
    steps.some(({ kind }) => kind === 'map');
  const [, ...branches] = fieldsWithin([member.field], isUnion);
  const isChanged = changes(member.field) || branches.some((one) => changes(one) || one.trim);
  return !isChanged && !isGiven(member.field, whenAbsent(member)?.value);
}

function givenSchema({ name, field }: Member): Schema {
  const empty = { enum: [null, '', [], false].filter((value) => !isGiven(field, value)) };
  const not = field.trim
    ? { anyOf: [empty, { type: 'string', pattern: String.raw`^\s*$` }] }
    : empty;
  return { required: [name], properties: { [name]: { not } } };
}

export function isUpload({ shape }: Description): boolean {
  return shape.kind === 'file' || (shape.kind === 'list' && shape.item.shape.kind === 'file');
}

/** A default as a form would hold it. */
export function asText(shape: Shape, value: unknown): unknown {
  const isNumber = typeof value === 'number' || typeof value === 'string';
  return isNumber && localeOf(shape)
    ? inLocale(String(value), localeOf(shape))
    : (value ?? undefined);
}
