import { isPosition } from '../../description/descent.js';
import type { ShapeOf } from '../../description/description.js';
import { secretTestOf } from '../../description/object-shape.js';
import { LIST } from '../../errors/expectations.js';
import { issues } from '../../errors/field-issues.js';
import { hasOnlyText } from '../../parsers/tree.js';
import { freezer } from '../../seal/secrets.js';
import { isList, isPlainObject } from '../../support/plain.js';
import {
  FAILED,
  isFailed,
  type Build,
  type Prepare,
  type ValidationContext,
  type Validator,
} from '../context.js';
import { ABSENT, entryValidator, isAbsent, unlessRefusedBlank } from '../member.js';
import type { Mode } from '../mode.js';
import { gather, isPending } from '../pending.js';
import { keepItem, listOf, recordingParts } from '../recording.js';
import { splitter } from './split.js';
import { modeOfItems, refusingRepeats } from './unique.js';

type ListShape = ShapeOf<'list'>;

/** `positions` are the numeric keys that the items were sent under, if any. */
type ItemsValidator = (
  sent: readonly unknown[],
  context: ValidationContext,
  positions?: readonly string[],
) => unknown;

export const listValidator: Build<'list'> = (shape, mode, prepare) =>
  recordingParts(mode, anySpelling(shape, mode, prepare), listOf);

const anySpelling: Build<'list'> = (shape, mode, prepare) => {
  const validateItems = itemsValidator(
    shape,
    mode,
    entryValidator(shape.item, modeOfItems(shape, mode), prepare),
  );
  const validateTyped: Validator = (value, context) =>
    isList(value) ? validateItems(value, context) : context.fail(issues.type(LIST));
  if (!mode.converts) return validateTyped;
  const validateSpelled = spelledValidator(shape, mode, validateItems, prepare);
  if (hasOnlyText(mode.dialect)) return validateSpelled;
  return (value, context) =>
    (typeof value === 'string' ? validateSpelled : validateTyped)(value, context);
};

/** Text spells a list as one value, repeated values, or values under numeric keys. */
function spelledValidator(
  shape: ListShape,
  mode: Mode,
  validateItems: ItemsValidator,
  prepare: Prepare,
): Validator {
  const { item } = shape;
  const split = splitter(shape, mode);
  const inner = modeOfItems(shape, mode);

  const validateBlank = itemsValidator(
    shape,
    mode,
    unlessRefusedBlank(item, inner, prepare(item, inner), () => ABSENT),
  );
  return (value, context) => {
    if (isBlankText(value)) {
      // Treat a lone blank that the item refuses as absent, so that an optional list is null.
      const list = validateBlank(split(value), context);
      return isList(list) && list.length === 0 ? context.fail(issues.required(), 'missing') : list;
    }
    // A list is usual, and the quicker to tell.
    if (isList(value) || !isPlainObject(value)) return validateItems(split(value), context);
    const positions = Object.keys(value);
    if (positions.length === 0 || !positions.every(isPosition)) {
      return validateItems(split(value), context);
    }
    // The language keeps keys in numeric order, as far as the largest index of an array.
    if (positions.some((key) => key.length > 9)) {
      positions.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    }
    return validateItems(
      positions.map((key) => value[key]),
      context,
      positions,
    );
  };
}

function isBlankText(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}

function itemsValidator(shape: ListShape, mode: Mode, validate: Validator): ItemsValidator {
  const { min, max, unique } = shape;
  const validateItem = refusingRepeats(shape, validate);
  const { records } = mode;
  const freeze = freezer(secretTestOf(shape));
  return (sent, context, positions) => {
    const seen = unique ? new Set() : undefined;
    const items = new Array<unknown>(sent.length);
    const start = context.issues.length;
    let mark = start;
    let count = 0;
    for (let index = 0; index < sent.length; index++) {
      let item = validateItem(sent[index], context, seen);
      if (isAbsent(item)) continue;
      if (isFailed(item)) mark = context.locate(mark, sentAt(index, positions));
      else if (isPending(item, context)) item = item.under(sentAt(index, positions));
      if (records) keepItem(context);
      items[count++] = item;
      // The user's code should not run on a million items of a list that takes ten.
      if (count > max) return context.fail(issues.tooMany(max));
      if (mark > start && context.isFull) return FAILED;
    }
    if (count < min) return context.fail(issues.tooFew(min));
    if (count < items.length) items.length = count;
    return mark > start ? FAILED : gather(items, context, freeze);
  };
}

function sentAt(index: number, positions: readonly string[] | undefined): string | number {
  const position = positions?.[index];
  if (position === undefined) return index;
  return Number.isSafeInteger(Number(position)) ? Number(position) : position;
}
