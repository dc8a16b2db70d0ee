import fc, { type Arbitrary } from 'fast-check';
import { planOf, type Plan } from '../../binding/plan.js';
import { fieldFor } from '../../description/descent.js';
import {
  OUTERMOST,
  acceptsNull,
  mustBeSent,
  settingIn,
  type Description,
  type Member,
  type ObjectShape,
  type Setting,
} from '../../description/description.js';
import { childrenOf } from '../../description/kinds.js';
import { fieldsWithin, holdsFile } from '../../description/walk.js';
import { shortenKey } from '../../errors/input-error.js';
import type { FieldIssueKind, Path } from '../../errors/issue.js';
import { assertKnownOptions } from '../../errors/options.js';
import type { Spec } from '../../pipeline/spec.js';
import { sameData } from '../../seal/members.js';
import { isList, isPlainObject, own, type PlainObject } from '../../support/plain.js';
import { accepts, clientPlan, isServerOnly, submissionOf } from '../acceptance.js';
import { meaning, survives } from './round-trip.js';
import { narrowed, possible } from './scope.js';
import { validData, type GeneratorOptions, type SharedOptions } from './valid-inputs.js';
import { isRefusedWhole, wrongValues } from './wrong-values.js';

/** Data with exactly one thing wrong, and the issue that it must give. */
export interface InvalidInput {
  /** Keyed by field name. */
  readonly data: Record<string, unknown>;
  /** The one issue that validation must report. */
  readonly issue: { readonly kind: FieldIssueKind; readonly path: Path };
}

interface Planting {
  readonly kind: FieldIssueKind;
  readonly path: Path;
  /** What to put there; undefined takes the key away. */
  readonly value: unknown;
}

const MOST_ITEMS = 1000;
const ITEMS_VISITED = 3;

/** Valid data in which one value was taken away, made invalid or added. */
export function invalidInputs(spec: Spec, options: GeneratorOptions = {}): Arbitrary<InvalidInput> {
  assertKnownOptions('invalidInputs()', options, ['formats', 'arbitraries']);
  const plan = clientPlan(planOf(spec));
  return possible(invalidData(plan, options));
}

export function invalidData(
  plan: Plan,
  options: SharedOptions,
): ReturnType<typeof narrowed<InvalidInput>> {
  const { formats = [] } = options;
  const candidates = fc
    .tuple(validData(plan, options), fc.nat())
    .map(([valid, choice]): InvalidInput => {
      const plantings = inObject(plan.shape, valid, [], OUTERMOST, (name) =>
        isServerOnly(plan, name),
      );
      const planting = plantings[choice % plantings.length];
      if (planting === undefined) return { data: valid, issue: { kind: 'invalid', path: [] } };
      const data = planted(valid, planting.path, planting.value);
      const issue = { kind: planting.kind, path: planting.path.map(shortenKey) };
      return { data: isPlainObject(data) ? data : valid, issue };
    });
  // What is planted may leave a group blank, and so absent.
  const mayVanish = fieldsWithin(childrenOf(plan.shape)).some((field) => field.formBlanks);
  const usable = ({ data, issue }: InvalidInput): boolean =>
    issue.path.length > 0 &&
    (!mayVanish ||
      sameData(meaning(plan, submissionOf(plan, data)), [[issue.kind, ...issue.path]])) &&
    (formats.length === 0 || survives(plan, data, formats));
  return narrowed(candidates, usable, '', 'the spec refuses nothing that can be planted');
}

/** The server's own objects may hold more than the spec asks for. */
const OF_THE_SERVER: Setting = { unknown: 'ignore', converts: false };

function inObject(
  shape: ObjectShape,
  data: PlainObject,
  path: Path,
  outer: Setting,
  isServers?: (name: string) => boolean,
): Planting[] {
  const setting = settingIn(shape, outer);
  const plantings = shape.members.flatMap((member) => {
    const { name } = member;
    return inMember(
      member,
      own(data, name),
      [...path, name],
      isServers?.(name) ? OF_THE_SERVER : setting,
    );
  });
  if (setting.unknown === 'ignore' || shape.rest) return plantings;
  const longest = shape.names.reduce((most, name) => Math.max(most, name.length), 0);
  const undeclared = ['unexpected', 'unexpected_', 'x'.repeat(longest + 1)].find(
    (name) => !shape.allows(name),
  );
  if (undeclared === undefined) return plantings;
  return [...plantings, { kind: 'unexpected', path: [...path, undeclared], value: 'x' }];
}

function inMember(member: Member, value: unknown, path: Path, setting: Setting): Planting[] {
  const plantings = inField(member.field, value, path, setting);
  if (mustBeSent(member)) plantings.unshift({ kind: 'missing', path, value: undefined });
  const refusesNull = !acceptsNull(member) && isRefusedWhole(member.field, null, setting);
  return refusesNull ? [...plantings, { kind: 'invalid', path, value: null }] : plantings;
}

function inField(field: Description, value: unknown, path: Path, outer: Setting): Planting[] {
  const setting = { ...outer, converts: outer.converts || field.coerce };
  const here = wrongValues(field, setting).map((wrong): Planting => ({
    kind: 'invalid',
    path,
    value: wrong,
  }));
  return [...here, ...inside(field, value, path, setting)];
}

function inside(field: Description, value: unknown, path: Path, setting: Setting): Planting[] {
  const { shape } = field;
  if (shape.kind === 'list' && isList(value)) {
    const plantings = value
      .slice(0, ITEMS_VISITED)
      .flatMap((item, index) => inField(shape.item, item, [...path, index], setting));
    if (shape.unique) {
      const canRepeat = value.length > 0 && value.length < shape.max && !holdsFile(shape.item);
      const repeat: Planting = { kind: 'invalid', path: [...path, value.length], value: value[0] };
      return canRepeat ? [...plantings, repeat] : plantings;
    }
    if (value.length === 0 || shape.max >= MOST_ITEMS) return plantings;
    return [
      ...plantings,
      { kind: 'invalid', path, value: Array.from({ length: shape.max + 1 }, () => value[0]) },
    ];
  }
  if (!isPlainObject(value)) return [];
  if (shape.kind === 'object') return inObject(shape, value, path, setting);
  if (shape.kind === 'record') {
    return Object.entries(value).flatMap(([key, item]) =>
      inField(shape.value, item, [...path, key], setting),
    );
  }
  const branch = fieldFor(field, value);
  if (shape.kind !== 'variant' || branch === field) return [];
  const plantings = inside(branch, value, path, {
    ...setting,
    converts: setting.converts || branch.coerce,
  });
  // Another value of the tag's type may lead to another branch.
  const isOtherTag = (planting: Planting): boolean =>
    planting.path[path.length] === shape.tag.name &&
    accepts(shape.tag.field, planting.value, setting);
  return plantings.filter((planting) => !isOtherTag(planting));
}

function planted(data: unknown, [key, ...rest]: Path, value: unknown): unknown {
  if (key === undefined) return value;
  if (isList(data)) return data.toSpliced(Number(key), 1, planted(data[Number(key)], rest, value));
  const members = isPlainObject(data) ? data : {};
  const changed = { ...members, [key]: planted(own(members, String(key)), rest, value) };
  return Object.fromEntries(Object.entries(changed).filter(([, item]) => item !== undefined));
}
