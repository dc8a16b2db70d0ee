import type { Table, TableRule, Values } from '../description/description.js';
import { fault, type Path, type Source } from '../errors/issue.js';
import { seal } from '../seal/seal.js';
import type { PlainObject } from '../support/plain.js';
import { isPending } from './pending.js';
import { FAILED, type Reading } from './reading.js';
import { refuseThrown, verdict } from './steps.js';

/** Where a top-level member was found or sought, which need not be under its own name. */
export type Origins = ReadonlyMap<string, { readonly source: Source; readonly path: Path }>;

const REMEDY = 'A rule sees only the names in its own "fields".';

/** Runs each rule whose fields are valid. Gives back those that must wait for a lookup. */
export function runRules(
  table: Table,
  rules: readonly TableRule[],
  values: Values,
  origins: Origins | undefined,
  reading: Reading,
): TableRule[] {
  const waiting: TableRule[] = [];
  const blamed = new Set<string>();
  for (const rule of rules) {
    const name = rule.fields.at(-1) ?? '';
    if (blamed.has(name) || rule.fields.some((field) => values[field] === FAILED)) continue;
    if (rule.fields.some((field) => isPending(values[field], reading))) waiting.push(rule);
    else if (!holds(table, rule, values, origins, reading)) blamed.add(name);
  }
  return waiting;
}

function holds(
  table: Table,
  rule: TableRule,
  values: Values,
  origins: Origins | undefined,
  reading: Reading,
): boolean {
  const visible: PlainObject = {};
  for (const field of rule.fields) visible[field] = values[field];
  const name = rule.fields.at(-1) ?? '';
  const { source, path } = origins?.get(name) ?? { source: reading.source, path: [name] };
  reading.source = source;
  try {
    if (verdict(rule.test(seal(visible, { ...table.sealRules, remedy: REMEDY })))) return true;
    reading.refuse(fault(rule.code, rule.message));
  } catch (error) {
    refuseThrown(error, reading);
  }
  reading.findings.at(-1)?.path.push(...path);
  return false;
}
