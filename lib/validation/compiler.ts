import { TEXT_KEY } from '../data/tree.js';
import type { Member, Table } from '../fields/description.js';
import { readMember } from '../fields/read/member.js';
import { sentFor } from '../fields/read/object.js';
import type { Compiler, MemberCollector } from '../fields/read/reading.js';
import { reportUnknownKeys } from '../fields/read/unknown-keys.js';
import { quickTest, type Bind } from './quick-tests.js';

/** Compiling costs about as much as this many interpreted readings save. */
export const USES_BEFORE_COMPILING = 32;

const BARE = {};

let generationAllowed = true;

/** Undefined where code cannot be generated, or would read keys that someone gave every object. */
export function compiler(): Compiler | undefined {
  for (const _key in BARE) return undefined;
  return generationAllowed ? collectorOnceHot : undefined;
}

function collectorOnceHot(table: Table, textual: boolean): MemberCollector | undefined {
  const notes = table.compiled;
  const known = textual ? notes.textual : notes.typed;
  // Sound: only the last line of this function writes these notes.
  if (known !== undefined) return known as MemberCollector;
  if (++notes.uses <= USES_BEFORE_COMPILING) return undefined;
  return (notes[textual ? 'textual' : 'typed'] = compile(table, textual));
}

/**
 * Generates a function that accepts the common, valid values inline and hands every other value to
 * the interpreter. So it words no fault itself, and runs the user's code exactly as often.
 * Names reach the code as JSON strings, and all else as bound constants.
 */
export function compile(table: Table, textual: boolean): MemberCollector | undefined {
  if (!generationAllowed) return undefined;
  const constants: unknown[] = [];
  const bind: Bind = (value) => `c${constants.push(value) - 1}`;
  const reads = table.members.map((member, index) =>
    memberCode(member, `v${index}`, textual, bind),
  );
  const entries = table.names.map((name, index) => `${JSON.stringify(name)}: v${index}`);
  const body = `
    let undeclared = 0, converted;
    for (const key in data) undeclared++;
    ${reads.join('\n')}
    if (undeclared !== 0) ${bind(reportUnknownKeys)}(${bind(table)}, data, reading);
    return { ${entries.join(', ')} };`;
  const bindings = constants.map((_, index) => `const c${index} = constants[${index}];`);
  try {
    const code = `'use strict'; ${bindings.join(' ')} return (data, reading) => {${body}};`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the compiler
    const link = new Function('constants', code);
    // Sound: the code above returns such a function.
    return (link as (constants: unknown[]) => MemberCollector)(constants);
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    generationAllowed = false;
    return undefined;
  }
}

function memberCode(member: Member, value: string, textual: boolean, bind: Bind): string {
  const key = JSON.stringify(member.name);
  const interpret = (sent: string): string =>
    `${value} = ${bind(readMember)}(${bind(member)}, ${sent}, reading);`;
  if (member.name in Object.prototype || member.name === TEXT_KEY) {
    const sent = `${bind(sentFor)}(${bind(member)}, data, reading)`;
    return `if (Object.hasOwn(data, ${key})) undeclared--; let ${interpret(sent)}`;
  }
  const load = `let ${value} = data[${key}]; if (${value} !== undefined) undeclared--;`;
  const quick = quickTest(member.field, value, textual, bind);
  if (quick === undefined) return `${load} ${interpret(value)}`;
  return `${load} if (${quick.test}) ${value} = ${quick.result}; else ${interpret(value)}`;
}
