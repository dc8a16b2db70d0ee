import type { ShapeOf } from '../../description/description.js';
import { faults } from '../../errors/field-faults.js';
import { hasOnlyText } from '../../parsers/tree.js';
import { membersOf } from '../../seal/members.js';
import { isList, isPlainObject, own } from '../../support/plain.js';
import { ABSENT, entryReader, isAbsent, unlessRefusedBlank } from '../member.js';
import type { Mode } from '../mode.js';
import { gather, isPending } from '../pending.js';
import { FAILED, isFailed, type Prepare, type Reader, type Reading } from '../reading.js';
import { LEFT_OUT, constant } from '../recording.js';
import { mismatch } from '../scalars/mismatch.js';
import { reportUnknownKeys } from '../unknown-keys.js';
import { splitter } from './split.js';
import { modeOfItems, refusingRepeats } from './unique.js';

type ListShape = ShapeOf<'list'>;

/** `positions` are the numeric keys that the items were sent under, if any. */
type ItemsReader = (
  sent: readonly unknown[],
  reading: Reading,
  positions?: readonly string[],
) => unknown;

export function listReader(shape: ListShape, mode: Mode, prepare: Prepare): Reader {
  const readItems = itemsReader(
    shape,
    mode,
    entryReader(shape.item, modeOfItems(shape, mode), prepare),
  );
  if (mode.dialect === 'markup' && shape.element !== undefined) {
    return wrapperReader(shape, shape.element, mode, readItems);
  }
  const readTyped: Reader = (value, reading) =>
    isList(value) ? readItems(value, reading) : reading.refuse(faults.type('a list'));
  if (!mode.converts) return readTyped;
  const readSpelled = spelledReader(shape, mode, readItems, prepare);
  if (hasOnlyText(mode.dialect)) return readSpelled;
  return (value, reading) => (typeof value === 'string' ? readSpelled : readTyped)(value, reading);
}

/** Text spells a list as one value, repeated values, or values under numeric keys. */
function spelledReader(
  shape: ListShape,
  mode: Mode,
  readItems: ItemsReader,
  prepare: Prepare,
): Reader {
  const { item } = shape;
  const split = splitter(shape, mode);
  const inner = modeOfItems(shape, mode);
  const leaveOut = constant(ABSENT, inner, LEFT_OUT);
  const readBlank = itemsReader(
    shape,
    mode,
    unlessRefusedBlank(item, inner, prepare(item, inner), leaveOut),
  );
  return (value, reading) => {
    if (isBlankText(value)) {
      // One blank that is no item is no list either, so that an optional list is null.
      const list = readBlank(split(value), reading);
      return isList(list) && list.length === 0
        ? reading.refuse(faults.required(), 'missing')
        : list;
    }
    if (!isPlainObject(value)) return readItems(split(value), reading);
    const positions = Object.keys(value);
    if (positions.length === 0 || !positions.every(isPosition)) {
      return readItems(split(value), reading);
    }
    // The language keeps keys in numeric order, as far as the largest index of an array.
    if (positions.some((key) => key.length > 9)) {
      positions.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    }
    return readItems(
      positions.map((key) => value[key]),
      reading,
      positions,
    );
  };
}

function isPosition(key: string): boolean {
  for (let at = 0; at < key.length; at++) {
    if (key.charCodeAt(at) < 0x30 || key.charCodeAt(at) > 0x39) return false;
  }
  return key.length === 1 || key.charCodeAt(0) > 0x30;
}

function isBlankText(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}

function wrapperReader(
  shape: ListShape,
  element: string,
  mode: Mode,
  readItems: ItemsReader,
): Reader {
  const split = splitter(shape, mode);
  const known = { names: [element], allows: (key: string) => key === element };
  return (value, reading) => {
    const wrapper = isBlankText(value) ? {} : membersOf(value);
    if (wrapper === undefined) {
      return mismatch(value, `a list of <${element}> elements`, mode, reading);
    }
    const sent = own(wrapper, element);
    const list = readItems(sent === undefined ? [] : split(sent), reading);
    return reportUnknownKeys(known, wrapper, mode, reading) ? FAILED : list;
  };
}

function itemsReader(shape: ListShape, mode: Mode, read: Reader): ItemsReader {
  const { min, max, unique } = shape;
  const readItem = refusingRepeats(shape, mode, read);
  return (sent, reading, positions) => {
    const seen = unique ? new Set() : undefined;
    const items = new Array<unknown>(sent.length);
    const start = reading.findings.length;
    let mark = start;
    let count = 0;
    for (let index = 0; index < sent.length; index++) {
      let item = readItem(sent[index], reading, seen);
      if (isAbsent(item)) continue;
      if (isFailed(item)) mark = reading.locate(mark, sentAt(index, positions));
      else if (isPending(item, reading)) item = item.under(sentAt(index, positions));
      items[count++] = item;
      // The user's code should not run on a million items of a list that takes ten.
      if (count > max) return reading.refuse(faults.tooMany(max));
      if (mark > start && reading.full) return FAILED;
    }
    if (count < min) return reading.refuse(faults.tooFew(min));
    if (count < items.length) items.length = count;
    return mark > start ? FAILED : gather(items, reading, Object.freeze);
  };
}

function sentAt(index: number, positions: readonly string[] | undefined): string | number {
  const position = positions?.[index];
  if (position === undefined) return index;
  return Number.isSafeInteger(Number(position)) ? Number(position) : position;
}
