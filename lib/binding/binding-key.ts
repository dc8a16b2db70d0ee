import type { Member, ObjectShape, Values } from '../description/description.js';
import type { Source } from '../errors/issue.js';
import type { FormSyntax } from '../parsers/form/syntax.js';
import { DIALECTS, type Dialect } from '../parsers/tree.js';
import { own } from '../support/plain.js';
import type { ValidationContext } from '../validation/context.js';
import { readsQuery, type Route } from './route.js';
import type { Submission } from './sources.js';

/** One place in which a member is sought. */
export interface Candidate {
  readonly source: Source;
  /** The name that its issues are reported under; undefined for the whole body. */
  readonly key: string | undefined;
  readonly dialect: Dialect;
  readonly get: (submission: Submission) => unknown;
  /** Present if a sender may have another name for it. */
  readonly keyIn?: (submission: Submission) => string | undefined;
}

/** The places of a member, in order, and where to report it if it is in none. */
export interface Search {
  readonly member: Member;
  readonly candidates: readonly Candidate[];
  readonly reportAt: Candidate;
}

/** A plan, prepared for the requests that have one key. */
export interface Binding {
  readonly searches: readonly Search[];
  /** Puts the values where the searches look, if they are XML or have names such as `page[size]`. */
  readonly arrange: ((submission: Submission) => Submission) | undefined;
  /** Gives the sealed input, FAILED, or a Pending one. Throws if the body has no usable shape. */
  readonly validate: (submission: Submission, context: ValidationContext) => unknown;
}

/** All that decides where a plan's fields come from. Requests of one route share one. */
export interface BindingKey {
  readonly dialect: Dialect;
  readonly syntax: FormSyntax;
  /** Whether a field that has no place of its own is sought in the query. */
  readonly inQuery: boolean;
  /** The fields that a framework's route has as parameters, beyond those of the spec's own. */
  readonly inPath: readonly string[];
  /** Whether the body is keyed by field name, and what else such a call brings. */
  readonly byName: boolean;
  readonly hasArguments: boolean;
  readonly hasSupplied: boolean;
  readonly records: boolean;
  binding: Binding | undefined;
}

/** Two ways to be called by HTTP, and four by name. */
const CALLERS = 6;

interface Node {
  readonly inPath: readonly string[];
  readonly keys: (BindingKey | undefined)[];
  readonly next: Map<string, Node>;
}

/** The keys that a plan has met. It finds one again without allocating. */
export class BindingKeys {
  private readonly root: Node = { inPath: [], keys: [], next: new Map() };
  private readonly routeMethod: string | undefined;
  /** The names that move to the path if it has them. */
  private readonly movable: ReadonlySet<string>;

  constructor({ members }: ObjectShape, route: Route | undefined) {
    const movable = members.filter(
      ({ name, field }) => !field.sources && !route?.names.includes(name),
    );
    this.movable = new Set(movable.map(({ name }) => name));
    this.routeMethod = route?.method;
  }

  get({ body, sources, byName }: Submission, records: boolean): BindingKey {
    const { dialect, syntax } = body;
    const { inPath, keys } = sources.path ? this.nodeFor(sources.path) : this.root;
    const inQuery = readsQuery(sources.method ?? (sources.query ? this.routeMethod : undefined));
    const hasArguments = byName?.arguments !== undefined;
    const hasSupplied = byName?.supplied !== undefined;
    const caller = byName ? 2 + bit(hasArguments) + 2 * bit(hasSupplied) : bit(inQuery);
    const flags = bit(records) + 2 * bit(syntax.dots) + 4 * bit(syntax.keepsBlanks);
    const index = numberOf(dialect) + DIALECTS.length * (caller + CALLERS * flags);
    return (keys[index] ??= {
      dialect,
      syntax,
      inQuery,
      inPath,
      byName: byName !== undefined,
      hasArguments,
      hasSupplied,
      records,
      binding: undefined,
    });
  }

  private nodeFor(path: Values): Node {
    let node = this.root;
    for (const name in path) {
      if (!this.movable.has(name) || own(path, name) === undefined) continue;
      let next = node.next.get(name);
      if (next === undefined) {
        next = { inPath: [...node.inPath, name], keys: [], next: new Map() };
        node.next.set(name, next);
      }
      node = next;
    }
    return node;
  }
}

/** As Number(), which V8 would call rather than inline. */
const bit = (flag: boolean): number => (flag ? 1 : 0);

/** As indexOf(), which V8 would call rather than inline. */
function numberOf(dialect: Dialect): number {
  let index = 0;
  while (DIALECTS[index] !== dialect) index++;
  return index;
}
