import type { Plan } from '../binding/plan.js';
import { guardsOf } from '../http/published.js';
import type { Schema } from '../json-schema/scalars.js';
import type { SecurityScheme } from '../pipeline/contracts.js';
import type { Spec } from '../pipeline/spec.js';
import { sameData } from '../seal/members.js';
import { put } from '../support/plain.js';
import { carriedBy } from './carried.js';

const BEARER: SecurityScheme = { type: 'http', scheme: 'bearer' };
const RAW_HEADER: SecurityScheme = { type: 'apiKey', in: 'header', name: 'Authorization' };

/** An operation's `security`. The schemes that it names are added to `known`. */
export function securityOf(
  spec: Spec,
  plan: Plan,
  known: Record<string, SecurityScheme>,
): Schema[] | undefined {
  const found = guardsOf(spec.advices);
  const stated = found.flatMap(({ scheme }) => scheme ?? []);
  const header = carriedBy(plan, ['header']).find(
    ({ name }) => name.toLowerCase() === 'authorization',
  );
  const implied = found.length > 0 ? BEARER : header && RAW_HEADER;
  const schemes = stated.length > 0 ? stated : implied ? [implied] : [];
  if (schemes.length === 0) return undefined;
  const all = Object.fromEntries(schemes.map((scheme) => [nameOf(scheme, known), []]));
  // An empty requirement says that a call may go without.
  return found.length > 0 || header?.required ? [all] : [all, {}];
}

function nameOf(scheme: SecurityScheme, known: Record<string, SecurityScheme>): string {
  const own =
    scheme.type === 'http' ? scheme.scheme : scheme.type === 'apiKey' ? scheme.name : scheme.type;
  const stem = own.replace(/[^\w.-]/g, '_');
  let name = stem;
  for (let count = 2; Object.hasOwn(known, name) && !sameData(known[name], scheme); count++) {
    name = `${stem}${count}`;
  }
  put(known, name, structuredClone(scheme));
  return name;
}
