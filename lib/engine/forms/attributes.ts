import {
  mustBeSent,
  whenAbsent,
  describing,
  type Description,
  type Shape,
  type ShapeOf,
} from '../../description/description.js';
import { dayOf, isIsoDay, isRealDay } from '../../description/formats/calendar.js';
import type { Zone } from '../../description/formats/zone.js';
import { isFlag } from '../../description/kinds.js';
import { alternativesOf } from '../../description/walk.js';
import { inLanguage, type ByLanguage } from '../../errors/by-language.js';
import { cachedFor } from '../../support/bounded-cache.js';
import { isFailed } from '../../validation/context.js';
import type { Input } from '../../binding/form-inputs.js';
import type { Markers } from '../request/markers.js';
import { readAsForm } from './round-trip.js';

// The browser must never block what the server would take, nor change a value that it is given. So
// an attribute whose meaning differs is left out, and a value that its type cannot hold gets "text".

/** By attribute name. One that stands alone, such as `required`, is `true` or absent. */
export type Attributes = Readonly<Record<string, string | true>>;

/** Undefined and false are left out. */
type Candidates = Readonly<Record<string, string | number | boolean | undefined>>;

export interface Option {
  /** As it is sent. */
  readonly value: string;
  /** Present if `oneOf()` gives it one. It is in the form's language. */
  readonly label?: string;
  /** Present on those that were stored or sent. */
  readonly selected?: true;
}

const TEXT: Candidates = { type: 'text' };
const CHECKBOX = /* @__PURE__ */ describing({ kind: 'checkbox' });
const FLOAT = /^-?(?:\d+|\d*\.\d+)(?:e[+-]?\d+)?$/i;
const CLOCK = /^(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.\d{1,3})?)?$/;

export function attributesOf(
  name: string,
  inputs: readonly Input[],
  held: readonly string[],
  place: Markers | undefined,
  isInvalid: boolean,
): Attributes {
  const [input] = inputs;
  const own = input && inputs.every((other) => isAlike(other, input)) && controlFor(input, held);
  const isChoice = choicesAmong(inputs) !== undefined;
  // A name may be secret in only one branch of a variant. What it holds is then from another.
  const isSecret = inputs.some((one) => one.isSecret) && !held[0];
  const isBlankMeant = (['null', 'empty', 'kept'] as const).some((word) => place?.has(word));
  const all: Candidates = {
    name,
    type: isChoice || hasBreak(held[0]) ? undefined : 'text',
    value: held[0] ?? '',
    ...own,
    ...(isChoice && isMultiple(inputs) && { multiple: true, value: undefined }),
    ...(isSecret && !isChoice && asSecret(own || TEXT, place?.has('breaks'))),
    required: !isBlankMeant && input !== undefined && inputs.length === 1 && isRequired(input),
    'aria-invalid': isInvalid && 'true',
  };
  const given: Record<string, string | true> = {};
  for (const key of Object.keys(all)) {
    const value = all[key];
    if (value !== undefined && value !== false) given[key] = value === true || String(value);
  }
  return given;
}

function hasBreak(text = ''): boolean {
  return /[\r\n]/.test(text);
}

function isAlike(a: Input, b: Input): boolean {
  return a.field.shape === b.field.shape || (isBox(a) && isBox(b));
}

/** A box can say false only by sending nothing, which for a secret means that it was left alone. */
function isBox(input: Input): boolean {
  return (
    isFlag(input.field) &&
    !input.isSecret &&
    input.name !== '' &&
    whenAbsent(input)?.value === false
  );
}

function asSecret(control: Candidates, hasLines = false): Candidates {
  const { type } = control;
  if (type === 'file') return {};
  // A password input would drop the line breaks.
  if (hasLines || ('type' in control && type === undefined)) return { type: undefined, value: '' };
  return { type: 'password', value: undefined, min: undefined, max: undefined, step: undefined };
}

function isRequired(input: Input): boolean {
  const isBlankRefused = (): boolean => isFailed(readAsForm(input, ''));
  return input.isAlwaysRead && mustBeSent(input) && isBlankRefused();
}

function controlFor(input: Input, held: readonly string[]): Candidates {
  const { shape } = input.field;
  const [value = ''] = held;
  if (isBox(input)) {
    const box = { ...input, field: CHECKBOX };
    return { type: 'checkbox', value: 'on', checked: readAsForm(box, held) === true };
  }
  if (choicesOf(input.field)) return {};
  if (shape.kind === 'list' && shape.item.shape.kind === 'file') {
    return { ...controlOf(shape.item.shape, ''), multiple: true };
  }
  // An <input> drops line breaks, so this is for a <textarea>, which has no type.
  const isMultiline = shape.kind === 'text' && shape.lines === 'many';
  return isMultiline || hasBreak(value) ? { type: undefined } : controlOf(shape, value);
}

function controlOf(shape: Shape, value: string): Candidates {
  const holds = (test: (text: string) => boolean): boolean => value === '' || test(value);
  switch (shape.kind) {
    case 'text':
      // A browser counts an emoji as two characters, so its maxlength would be stricter than ours.
      return { minlength: shape.min > 1 && shape.min };
    case 'string': {
      const { name, test, isInternational } = shape.format;
      // A browser's own e-mail input refuses other scripts, or rewrites the domain.
      if (isInternational) return { ...TEXT, inputmode: 'email' };
      return (name === 'email' || name === 'url') && holds(test) ? { type: name } : TEXT;
    }
    case 'integer':
    case 'number':
    case 'decimal':
    case 'bigInteger':
      return numberControl(shape, value);
    case 'date': {
      // A page may still be open tomorrow, when a later day is taken.
      const max = shape.max === 'today' ? undefined : shape.max;
      const min = shape.min && dayOf(shape.min, shape.zone);
      return holds(isInputDay) ? { type: 'date', min, max } : TEXT;
    }
    case 'time': {
      const [min, max] = [
        shape.min !== '00:00:00' && shape.min,
        shape.max !== '23:59:59' && shape.max,
      ];
      return holds((text) => CLOCK.test(text)) ? { type: 'time', min, max, step: 'any' } : TEXT;
    }
    case 'dateTime': {
      const { zone } = shape;
      const isLocal = zone && holds((text) => isInputTime(text, zone));
      return isLocal ? { type: 'datetime-local', step: 'any' } : TEXT;
    }
    case 'file':
      return { type: 'file', value: undefined, accept: shape.types.join(',') || undefined };
    default:
      return TEXT;
  }
}

function isInputDay(text: string): boolean {
  return isIsoDay(text) && isRealDay(text) && !text.startsWith('0000');
}

/** False for a time that happens twice, to which the person must be able to add an offset. */
function isInputTime(text: string, zone: Zone): boolean {
  const isSpelled = isInputDay(text.slice(0, 10)) && text[10] === 'T' && CLOCK.test(text.slice(11));
  return isSpelled && zone.instantsAt(Date.parse(`${text}Z`)).length < 2;
}

function numberControl(
  shape: ShapeOf<'integer' | 'number' | 'decimal' | 'bigInteger'>,
  value: string,
): Candidates {
  const isWhole = shape.kind === 'integer' || shape.kind === 'bigInteger';
  const fits = (isWhole ? /^-?\d+$/ : FLOAT).test(value) && Number.isFinite(Number(value));
  if (shape.kind === 'bigInteger' || shape.locale || (value !== '' && !fits)) {
    // These keypads have no minus sign.
    return { inputmode: Number(shape.min) >= 0 && (isWhole ? 'numeric' : 'decimal') };
  }
  const [min, max] = [shape.min, shape.max].map(
    (bound) => Math.abs(Number(bound)) < Number.MAX_SAFE_INTEGER && bound,
  );
  return { type: 'number', min, max, step: isWhole ? 1 : 'any' };
}

/** The field that reads one option of a select. */
function singleOf(field: Description): Description {
  const { shape } = field;
  return shape.kind === 'list' && shape.separator === undefined ? shape.item : field;
}

/** False unless the field, or each item of it, is one of a few values. */
export const choicesOf = cachedFor((field: Description): readonly string[] | false => {
  const groups = alternativesOf(singleOf(field)).map((one) => {
    if (one.kind === 'boolean' || one.kind === 'checkbox') return ['true', 'false'];
    return one.kind === 'oneOf' ? one.options.map((option) => String(option ?? '')) : undefined;
  });
  return groups.every((group) => group !== undefined) ? groups.flat() : false;
});

function choicesAmong(inputs: readonly Input[]): string[] | undefined {
  const groups = inputs.map((input) => !isBox(input) && choicesOf(input.field));
  return groups.length > 0 && groups.every((group) => group !== false) ? groups.flat() : undefined;
}

/** Where the branches of a union share a name, a select is multiple only if it is so for each. */
function isMultiple(inputs: readonly Input[]): boolean {
  return inputs.every(({ field }) => field.shape.kind === 'list');
}

/** A browser picks the first option if none is selected, so what the input holds is always among them. */
export function optionsOf(
  inputs: readonly Input[],
  held: readonly string[],
  language: string | undefined,
): Option[] {
  const choices = choicesAmong(inputs);
  if (choices === undefined) return [];
  const isSingle = !isMultiple(inputs);
  const chosen = new Set(isSingle ? [held[0] ?? ''] : held);
  const hasBlank = isSingle && (chosen.has('') || !inputs.every(isRequired));
  const values = new Set([...(hasBlank ? [''] : []), ...choices, ...chosen]);
  // A browser sends the selected options in the order in which they stand.
  const inOrder = (isSingle ? [...chosen] : held).toReversed();
  const options = [...values].map((value): Option =>
    chosen.has(value) ? { value: inOrder.pop() ?? value, selected: true } : { value },
  );
  // An item that the list has twice needs a second option.
  const repeated = inOrder.reverse().map((value): Option => ({ value, selected: true }));
  const labels = labelsAmong(inputs);
  return [...options, ...repeated].map((option) => {
    const label = inLanguage(labels.get(option.value), language);
    return label === undefined ? option : { ...option, label };
  });
}

/** By each option as a form sends it. Where several fields label one option, the first counts. */
function labelsAmong(inputs: readonly Input[]): Map<string, ByLanguage> {
  const found = new Map<string, ByLanguage>();
  for (const shape of inputs.flatMap(({ field }) => alternativesOf(singleOf(field)))) {
    if (shape.kind !== 'oneOf') continue;
    for (const option of shape.options) {
      const [value, label] = [String(option ?? ''), shape.labels?.get(String(option))];
      if (label !== undefined && !found.has(value)) found.set(value, label);
    }
  }
  return found;
}
