import type { ShapeOf } from '../description/description.js';
import { solidShape } from '../description/walk.js';
import { faults } from '../errors/field-faults.js';
import { membersOf } from '../seal/members.js';
import { isList, isPlainObject, own } from '../support/plain.js';
import { ABSENT, readEntry, readUnlessBlank } from './member.js';
import { mismatch } from './mismatch.js';
import { textOfElement } from './object.js';
import { gather, keyed } from './pending.js';
import { FAILED, type Reading } from './reading.js';
import { reportUnknownKeys } from './unknown-keys.js';

type ListShape = ShapeOf<'list'>;

const POSITION = /^(?:0|[1-9]\d*)$/;

export function readList(shape: ListShape, value: unknown, reading: Reading): unknown {
  if (reading.dialect === 'markup' && shape.element !== undefined) {
    return readWrapper(shape, shape.element, value, reading);
  }
  if (reading.dialect !== 'typed' || (reading.converts && typeof value === 'string')) {
    return readSpelled(shape, value, reading);
  }
  if (!isList(value)) return reading.refuse(faults.type('a list'));
  return readItems(shape, value, undefined, reading);
}

/** Text spells a list as one value, repeated values, or values under numeric keys. */
function readSpelled(shape: ListShape, value: unknown, reading: Reading): unknown {
  if (isList(value)) return readItems(shape, separated(shape, value, reading), undefined, reading);
  const positions = isPlainObject(value) ? Object.keys(value) : [];
  if (
    isPlainObject(value) &&
    positions.length > 0 &&
    positions.every((key) => POSITION.test(key))
  ) {
    positions.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    const items = positions.map((key) => value[key]);
    return readItems(shape, items, positions, reading);
  }
  // One blank that is no item is no list either, so that an optional list is null.
  return readItems(
    shape,
    separated(shape, [value], reading),
    undefined,
    reading,
    isBlankText(value),
  );
}

function isBlankText(value: unknown): boolean {
  return typeof value === 'string' && value.trim() === '';
}

function separated(
  { separator, item }: ListShape,
  values: readonly unknown[],
  reading: Reading,
): readonly unknown[] {
  if (separator === undefined) return values;
  const isText = reading.dialect === 'markup' && solidShape(item).kind !== 'object';
  return values.flatMap((sent) => {
    const value = isText ? textOfElement(sent, reading) : sent;
    if (typeof value !== 'string') return [value];
    return value === '' ? [] : value.split(separator);
  });
}

function readWrapper(shape: ListShape, element: string, value: unknown, reading: Reading): unknown {
  const wrapper = isBlankText(value) ? {} : membersOf(value);
  if (wrapper === undefined) return mismatch(value, `a list of <${element}> elements`, reading);
  const sent = own(wrapper, element);
  const items = sent === undefined ? [] : isList(sent) ? sent : [sent];
  const list = readItems(shape, separated(shape, items, reading), undefined, reading);
  const known = { names: [element], allowed: new Set([element]) };
  return reportUnknownKeys(known, wrapper, reading) ? FAILED : list;
}

function readItems(
  { item, min, max }: ListShape,
  sent: readonly unknown[],
  positions: readonly string[] | undefined,
  reading: Reading,
  needsAnItem = false,
): unknown {
  const items: unknown[] = [];
  const wires: unknown[] | undefined = reading.recording ? [] : undefined;
  const readItem = needsAnItem ? readUnlessBlank : readEntry;
  let failed = false;
  for (let index = 0; index < sent.length; index++) {
    const mark = reading.findings.length;
    const value = readItem(item, sent[index], reading);
    if (value === ABSENT) continue;
    const plain = value !== FAILED && !reading.deferred;
    items.push(plain ? value : keyed(value, sentAt(index, positions), mark, reading));
    wires?.push(reading.wire);
    // The user's code should not run on a million items of a list that takes ten.
    if (items.length > max) return reading.refuse(faults.tooMany(max));
    if (value === FAILED) {
      if (reading.full) return FAILED;
      failed = true;
    }
  }
  if (items.length < min) return reading.refuse(faults.tooFew(min));
  if (needsAnItem && items.length === 0) return reading.refuse(faults.required(), 'missing');
  reading.wire = wires;
  return failed ? FAILED : gather(items, reading, Object.freeze);
}

function sentAt(index: number, positions: readonly string[] | undefined): string | number {
  const position = positions?.[index];
  if (position === undefined) return index;
  return Number.isSafeInteger(Number(position)) ? Number(position) : position;
}
