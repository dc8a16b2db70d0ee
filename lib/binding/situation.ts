import type { Values } from '../description/description.js';
import { DIALECTS, type Dialect } from '../parsers/tree.js';
import { own } from '../support/plain.js';
import { readsQuery } from './route.js';
import type { Submission } from './sources.js';

/** All that decides where a plan's fields come from. Requests of one route share one. */
export interface Situation {
  readonly dialect: Dialect;
  /** Whether a field that has no place of its own is sought in the query. */
  readonly inQuery: boolean;
  /** The fields that a framework's route has as parameters, beyond those of the spec's own. */
  readonly inPath: readonly string[];
  /** Whether the body is keyed by field name, and what else such a call brings. */
  readonly byName: boolean;
  readonly hasArguments: boolean;
  readonly hasSupplied: boolean;
  readonly records: boolean;
}

interface Node<Value> {
  readonly inPath: readonly string[];
  readonly values: (Value | undefined)[];
  readonly next: Map<string, Node<Value>>;
}

/** Keeps a value for each situation that is met, and finds it again without allocating. */
export class BySituation<Value> {
  private readonly root: Node<Value> = { inPath: [], values: [], next: new Map() };

  constructor(
    /** The names that move to the path if it has them. */
    private readonly movable: ReadonlySet<string>,
    private readonly routeMethod: string | undefined,
    private readonly make: (situation: Situation) => Value,
  ) {}

  get({ body, sources, byName }: Submission, records: boolean): Value {
    const { dialect } = body;
    const { inPath, values } = sources.path ? this.nodeFor(sources.path) : this.root;
    const inQuery = readsQuery(sources.method ?? (sources.query ? this.routeMethod : undefined));
    const hasArguments = byName?.arguments !== undefined;
    const hasSupplied = byName?.supplied !== undefined;
    const caller = byName ? 2 + Number(hasArguments) + 2 * Number(hasSupplied) : Number(inQuery);
    const index = numberOf(dialect) + DIALECTS.length * (Number(records) + 2 * caller);
    return (values[index] ??= this.make({
      dialect,
      inQuery,
      inPath,
      byName: byName !== undefined,
      hasArguments,
      hasSupplied,
      records,
    }));
  }

  private nodeFor(path: Values): Node<Value> {
    let node = this.root;
    for (const name in path) {
      if (!this.movable.has(name) || own(path, name) === undefined) continue;
      let next = node.next.get(name);
      if (next === undefined) {
        next = { inPath: [...node.inPath, name], values: [], next: new Map() };
        node.next.set(name, next);
      }
      node = next;
    }
    return node;
  }
}

/** As indexOf(), which V8 would call rather than inline. */
function numberOf(dialect: Dialect): number {
  let index = 0;
  while (DIALECTS[index] !== dialect) index++;
  return index;
}
