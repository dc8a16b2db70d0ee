import type { Member, ShapeOf, Table, TableRule, Values } from '../description/description.js';
import { faults } from '../errors/field-faults.js';
import { TEXT_KEY } from '../parsers/tree.js';
import { membersOf } from '../seal/members.js';
import { seal } from '../seal/seal.js';
import { isPlainObject, own, put, type PlainObject } from '../support/plain.js';
import { ABSENT, readEntry, readMember } from './member.js';
import { mismatch } from './mismatch.js';
import { gather, isPending, keyed, whenSettled, type Pending } from './pending.js';
import { FAILED, type Reading } from './reading.js';
import { runRules, type Origins } from './rules.js';
import { isLayout, reportUnknownKeys } from './unknown-keys.js';

/** An element with no attributes or children arrives as its text. */
function asMembers(value: unknown, takesText: boolean, reading: Reading): Values | undefined {
  if (reading.dialect !== 'markup' || typeof value !== 'string') return membersOf(value);
  if (takesText && value !== '') return { [TEXT_KEY]: value };
  return value.trim() === '' ? {} : undefined;
}

export function readObject(table: Table, value: unknown, reading: Reading): unknown {
  const data = asMembers(value, typeof value === 'string' && table.allowed.has(TEXT_KEY), reading);
  return data ? readTable(table, data, reading) : mismatch(value, 'an object', reading);
}

export function readTable(table: Table, data: Values, reading: Reading): unknown {
  const { unknown } = reading;
  const mark = reading.findings.length;
  reading.unknown = table.unknown ?? unknown;
  const compiled = reading.rounded
    ? undefined
    : reading.compiler?.(table, reading.dialect !== 'typed');
  const values = compiled ? compiled(data, reading) : collectMembers(table, data, reading);
  reading.unknown = unknown;
  return finishTable(table, table.rules, values, undefined, mark, reading);
}

function collectMembers(table: Table, data: Values, reading: Reading): PlainObject {
  const values: PlainObject = {};
  const wires: PlainObject | undefined = reading.recording ? {} : undefined;
  for (const member of table.members) {
    values[member.name] = readMember(member, sentFor(member, data, reading), reading);
    if (wires && reading.wire !== undefined) wires[member.name] = reading.wire;
  }
  reportUnknownKeys(table, data, reading);
  reading.wire = wires;
  return values;
}

/** An element always has text, if only the empty one. */
export function sentFor({ name, required }: Member, data: Values, reading: Reading): unknown {
  const sent = own(data, name);
  const emptyText = sent === undefined && required && name === TEXT_KEY;
  return emptyText && reading.dialect === 'markup' ? '' : sent;
}

/** Runs the rules and seals the values, unless something was found since `mark`. */
export function finishTable(
  table: Table,
  rules: readonly TableRule[],
  values: PlainObject,
  origins: Origins | undefined,
  mark: number,
  reading: Reading,
): unknown {
  const waiting = rules.length === 0 ? rules : runRules(table, rules, values, origins, reading);
  if (reading.findings.length > mark) return FAILED;
  const pending = reading.deferred && finishLater(table, waiting, values, origins, reading);
  if (pending) return pending;
  return reading.open ? Object.freeze(values) : seal(values, table.sealRules);
}

/** Apart from its caller, since these closures would cost every object an allocation. */
function finishLater(
  table: Table,
  rules: readonly TableRule[],
  values: PlainObject,
  origins: Origins | undefined,
  reading: Reading,
): Pending | undefined {
  const parts = table.names.map((name) => values[name]);
  if (!parts.some((part) => isPending(part, reading))) return undefined;
  return whenSettled(parts, reading, (settled, later) =>
    finishTable(table, rules, zip(table.names, settled), origins, 0, later),
  );
}

function zip(keys: readonly string[], values: readonly unknown[]): PlainObject {
  const object: PlainObject = {};
  keys.forEach((key, index) => {
    put(object, key, values[index]);
  });
  return object;
}

export function readRecord(shape: ShapeOf<'record'>, value: unknown, reading: Reading): unknown {
  const data = asMembers(value, false, reading);
  if (data === undefined) return mismatch(value, 'an object', reading);
  const keys: string[] = [];
  const items: unknown[] = [];
  const wires: unknown[] = [];
  let failed = false;
  for (const key of Object.keys(data)) {
    if (isLayout(data, key, reading)) continue;
    const mark = reading.findings.length;
    const item = key.isWellFormed()
      ? readEntry(shape.value, data[key], reading)
      : reading.refuse(faults.unicode());
    if (item === ABSENT) continue;
    keys.push(key);
    items.push(keyed(item, key, mark, reading));
    if (reading.recording) wires.push(reading.wire);
    if (item === FAILED) {
      if (reading.full) return FAILED;
      failed = true;
    }
  }
  if (reading.recording) reading.wire = zip(keys, wires);
  return failed ? FAILED : gather(items, reading, (values) => Object.freeze(zip(keys, values)));
}

export function readVariant(shape: ShapeOf<'variant'>, value: unknown, reading: Reading): unknown {
  const data = asMembers(value, false, reading);
  if (data === undefined) return mismatch(value, 'an object', reading);
  const tag = readMember(shape.tag, own(data, shape.tag.name), reading);
  const branch = typeof tag === 'string' ? shape.branches.get(tag) : undefined;
  return branch ? reading.read(branch, data) : FAILED;
}

/** For a single value: the text of an element whose attributes the spec ignores, if any. */
export function textOfElement(value: unknown, reading: Reading): unknown {
  if (!isPlainObject(value) || !Object.hasOwn(value, TEXT_KEY)) return value;
  return reading.unknown === 'ignore' || Object.keys(value).length === 1 ? value[TEXT_KEY] : value;
}
