import type { Table } from '../description/description.js';
import { isBodySource } from '../description/places.js';
import { table } from '../description/table.js';
import { fieldsWithin } from '../description/walk.js';
import { inspectFields } from '../validation/soundness.js';
import { bindingsOf, type Binding } from './binding.js';
import { outline, type Outline, type ValidationSpec } from './outline.js';
import type { BySituation } from './situation.js';

/** A spec, checked and prepared. It is made on first use; later changes to the spec are not seen. */
export interface Plan extends Outline {
  readonly hasLookups: boolean;
  /** Whether a field looks at the content of a file. */
  readonly readsFiles: boolean;
  /** False if a body with a file in it is sure to be refused. */
  readonly takesFiles: boolean;
  readonly bindings: BySituation<Binding>;
}

const plans = new WeakMap<object, Plan>();

export function planOf(spec: ValidationSpec): Plan {
  let plan = plans.get(spec);
  if (plan === undefined) plans.set(spec, (plan = planFrom(outline(spec))));
  return plan;
}

export function planFrom(outlined: Outline): Plan {
  const { table, route, sources, unplaced, unknownInQuery, limits } = outlined;
  const { hasLookups, readsFiles } = inspectFields(table.members.map((member) => member.field));
  const takesFiles = limits.files > 0 && mayTakeFiles(table);
  const bindings = bindingsOf(outlined);
  return {
    table,
    route,
    sources,
    unplaced,
    unknownInQuery,
    limits,
    hasLookups,
    readsFiles,
    takesFiles,
    bindings,
  };
}

function mayTakeFiles(outermost: Table): boolean {
  const ignores = ({ unknown, ignored }: Table): boolean =>
    unknown === 'ignore' || ignored.length > 0;
  const inBody = outermost.members
    .map(({ field }) => field)
    .filter(({ sources }) => sources?.some(({ source }) => isBodySource(source)) ?? true);
  return (
    ignores(outermost) ||
    fieldsWithin(inBody).some(({ shape }) =>
      shape.kind === 'object'
        ? ignores(shape.table)
        : ['file', 'embeddedJson', 'codec', 'schema'].includes(shape.kind),
    )
  );
}

/** Leaves out some fields, and the rules that need them. */
export function planWithout(plan: Plan, isLeftOut: (name: string) => boolean): Plan {
  const { members, ignored, unknown, rules } = plan.table;
  const kept = members.filter(({ name }) => !isLeftOut(name));
  const ownRules = rules.filter(({ fields }) => !fields.some(isLeftOut));
  return planFrom({ ...plan, table: table(kept, ignored, unknown, ownRules) });
}
