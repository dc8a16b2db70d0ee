import type { Description, Member, Shape, ShapeOf, Table } from '../description/description.js';
import { solidShape } from '../description/walk.js';
import { TEXT_KEY } from '../parsers/tree.js';
import { membersOf } from '../seal/members.js';
import { seal } from '../seal/seal.js';
import { generate, type Bind } from './generate.js';
import { scalarTest, type QuickTest } from './quick-scalars.js';

export const COUNT_KEYS = 'let undeclared = 0, converted; for (const key in data) undeclared++;';

/** Whether a plain read of the name tells if it was sent. */
export function hasOrdinaryName({ name }: Member): boolean {
  return !(name in Object.prototype) && name !== TEXT_KEY;
}

export function loadMember({ name }: Member, value: string): string {
  return `let ${value} = data[${JSON.stringify(name)}]; if (${value} !== undefined) undeclared--;`;
}

export function valuesOf({ names }: Table): string {
  return `{ ${names.map((name, index) => `${JSON.stringify(name)}: v${index}`).join(', ')} }`;
}

export function quickTest(
  field: Description,
  value: string,
  textual: boolean,
  bind: Bind,
): QuickTest | undefined {
  if (field.steps.length > 0 || field.trim || field.nullify) return undefined;
  const { shape } = field;
  if (shape.kind !== 'object' && shape.kind !== 'list') {
    return scalarTest(shape, value, textual, bind);
  }
  const reader = readerOf(shape, textual);
  if (reader === undefined) return undefined;
  const test = `!reading.open && (converted = ${bind(reader)}(${value}, reading)) !== undefined`;
  return { test, result: 'converted' };
}

const readers = { typed: new WeakMap<Shape, unknown>(), textual: new WeakMap<Shape, unknown>() };

/**
 * A function that gives a container's whole value, or undefined at the first doubt. None of the
 * user's code runs in it, so the interpreter can then start again.
 */
function readerOf(shape: ShapeOf<'object' | 'list'>, textual: boolean): unknown {
  const known = textual ? readers.textual : readers.typed;
  if (!known.has(shape)) {
    const write = (bind: Bind): string | undefined =>
      shape.kind === 'list' ? listCode(shape, textual, bind) : objectCode(shape, textual, bind);
    known.set(shape, generate(write));
  }
  return known.get(shape);
}

function listCode(shape: ShapeOf<'list'>, textual: boolean, bind: Bind): string | undefined {
  const { item, min, max, separator, element } = shape;
  if (textual && (separator !== undefined || element !== undefined)) return undefined;
  const quick = quickTest(item, 'item', textual, bind);
  if (quick === undefined) return undefined;
  return `(sent, reading) => {
    if (!Array.isArray(sent) || sent.length < ${bind(min)} || sent.length > ${bind(max)}) return;
    const items = new Array(sent.length);
    for (let index = 0, converted; index < sent.length; index++) {
      const item = sent[index];
      if (${quick.test}) items[index] = ${quick.result}; else return;
    }
    return Object.freeze(items);
  }`;
}

function objectCode(
  { table }: ShapeOf<'object'>,
  textual: boolean,
  bind: Bind,
): string | undefined {
  const reads = table.members.map((member, index) =>
    memberCode(member, `v${index}`, textual, bind),
  );
  if (table.rules.length > 0 || reads.includes(undefined)) return undefined;
  return `(sent, reading) => {
    const data = ${bind(membersOf)}(sent);
    if (data === undefined) return;
    ${COUNT_KEYS}
    ${reads.join('\n')}
    if (undeclared === 0) return ${bind(seal)}(${valuesOf(table)}, ${bind(table.sealRules)});
  }`;
}

function memberCode(
  member: Member,
  value: string,
  textual: boolean,
  bind: Bind,
): string | undefined {
  const { field, required } = member;
  const quick = hasOrdinaryName(member) ? quickTest(field, value, textual, bind) : undefined;
  if (quick === undefined) return undefined;
  const absentIsNull = !required && !field.fallback && solidShape(field).kind !== 'checkbox';
  return `${loadMember(member, value)}
    if (${quick.test}) ${value} = ${quick.result};
    ${absentIsNull ? `else if (${value} === undefined) ${value} = null;` : ''}
    else return;`;
}
