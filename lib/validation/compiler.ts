import type { Member, Table } from '../description/description.js';
import { canGenerate, generate, type Bind } from './generate.js';
import { readMember } from './member.js';
import { sentFor } from './object.js';
import {
  COUNT_KEYS,
  hasOrdinaryName,
  loadMember,
  quickTest,
  valuesOf,
} from './quick-containers.js';
import type { Compiler, MemberCollector } from './reading.js';
import { reportUnknownKeys } from './unknown-keys.js';

/** Compiling costs about as much as this many interpreted readings save. */
export const USES_BEFORE_COMPILING = 32;

const BARE = {};

/** Undefined where code cannot be generated, or would read keys that someone gave every object. */
export function compiler(): Compiler | undefined {
  for (const _key in BARE) return undefined;
  return canGenerate() ? collectorOnceHot : undefined;
}

function collectorOnceHot(table: Table, textual: boolean): MemberCollector | undefined {
  const notes = table.compiled;
  let known = textual ? notes.textual : notes.typed;
  if (known === undefined && ++notes.uses > USES_BEFORE_COMPILING) {
    known = notes[textual ? 'textual' : 'typed'] = compile(table, textual);
  }
  // Sound: compile() writes such a function, and nothing else writes these notes.
  return known as MemberCollector | undefined;
}

/**
 * Generates a function that accepts the common, valid values inline and hands every other value to
 * the interpreter. So it words no fault itself, and runs the user's code exactly as often.
 */
function compile(table: Table, textual: boolean): unknown {
  return generate((bind) => {
    const reads = table.members.map((member, index) =>
      memberCode(member, `v${index}`, textual, bind),
    );
    return `(data, reading) => {
      ${COUNT_KEYS}
      ${reads.join('\n')}
      if (undeclared !== 0) ${bind(reportUnknownKeys)}(${bind(table)}, data, reading);
      return ${valuesOf(table)};
    }`;
  });
}

function memberCode(member: Member, value: string, textual: boolean, bind: Bind): string {
  const interpret = (sent: string): string =>
    `${value} = ${bind(readMember)}(${bind(member)}, ${sent}, reading);`;
  if (!hasOrdinaryName(member)) {
    const isSent = `Object.hasOwn(data, ${JSON.stringify(member.name)})`;
    const sent = `${bind(sentFor)}(${bind(member)}, data, reading)`;
    return `if (${isSent}) undeclared--; let ${interpret(sent)}`;
  }
  const quick = quickTest(member.field, value, textual, bind);
  const accept = quick ? `if (${quick.test}) ${value} = ${quick.result}; else` : '';
  return `${loadMember(member, value)} ${accept} ${interpret(value)}`;
}
