import { addRoute, createRouter, findRoute, routeNodeKeys, compareRoutes } from 'rou3';
import type { MatchedRoute, RouterContext } from 'rou3';
import { tokensOf } from '../../binding/route.js';
import { SpecError } from '../../errors/programmer-errors.js';
import { normalizedPattern } from '../../http/paths.js';
import type { Operation, Target } from './target.js';

interface Stored {
  readonly target: Target;
  /** Tells its parameters that take any number of segments; undefined if it has none. */
  readonly catchesAll: ((name: string) => boolean) | undefined;
}

/** Stands for an empty segment, which rou3 would drop or refuse. No normalized path has it. */
const EMPTY = ' ';

export interface Match {
  readonly target: Target;
  /** Still percent-encoded. */
  readonly parameters: Readonly<Record<string, string>> | undefined;
}

export class Router {
  private readonly routes = createRouter<Stored>();
  private readonly paths = createRouter<Stored>();
  private readonly methods = new Set(['HEAD']);
  /** By method and node of the tree, since only patterns that share a node can clash. */
  private readonly taken = new Map<string, { path: string; name: string }[]>();

  constructor(operations: Iterable<Operation>) {
    for (const operation of operations) {
      const { route } = operation.plan;
      if (route === undefined) continue;
      this.add(route.method, route.path, operation);
      if (operation.form) this.add('GET', route.path, operation.form);
    }
  }

  find(method: string, path: string): Match | undefined {
    const found = lookUp(this.routes, method, path);
    if (found === undefined) return method === 'HEAD' ? this.find('GET', path) : undefined;
    return { target: found.data.target, parameters: found.params };
  }

  /** Whether the path answers to any method. */
  knows(path: string): boolean {
    return lookUp(this.paths, '', path) !== undefined;
  }

  /** The methods that the path answers to. */
  allowed(path: string): string[] {
    return [...this.methods].filter((method) => this.find(method, path)).sort();
  }

  private add(method: string, pattern: string, target: Target): void {
    const path = normalizedPattern(pattern);
    const { name } = target;
    const parameters = tokensOf(path).filter((token) => token.kind === 'parameter');
    const single = parameters.flatMap((token) => (token.catchesAll ? [] : token.name));
    const catchesAll =
      single.length < parameters.length ? (own: string) => !single.includes(own) : undefined;
    try {
      addRoute(this.routes, method, path, { target, catchesAll });
      addRoute(this.paths, '', path, { target, catchesAll });
    } catch (cause) {
      throw new SpecError(`The route of "${name}" is malformed: ${String(cause)}`, { cause });
    }
    this.methods.add(method);
    for (const node of routeNodeKeys(path)) {
      const others = this.taken.get(`${method} ${node}`) ?? [];
      const rival = others.find((other) => clash(other.path, path));
      if (rival) {
        throw new SpecError(`"${rival.name}" and "${name}" are both on ${method} ${pattern}`);
      }
      this.taken.set(`${method} ${node}`, [...others, { path, name }]);
    }
  }
}

/** As `findRoute`, but a catch-all keeps its double and trailing slashes. */
function lookUp(
  routes: RouterContext<Stored>,
  method: string,
  path: string,
): MatchedRoute<Stored> | undefined {
  const found = findRoute(routes, method, path);
  if ((found && !found.data.catchesAll) || !/\/(?:\/|$)/.test(path)) return found;
  const kept = findRoute(routes, method, path.replace(/\/(?=\/|$)/g, `/${EMPTY}`));
  const values = Object.entries(kept?.params ?? {});
  const isMisplaced = ([name, value]: [string, string | undefined]): boolean =>
    value === EMPTY || (value?.includes(EMPTY) === true && !kept?.data.catchesAll?.(name));
  if (kept === undefined || values.some(isMisplaced)) return found;
  const params = { ...kept.params };
  for (const [name, value] of values) if (value) params[name] = value.replaceAll(EMPTY, '');
  return { data: kept.data, params };
}

/** Whether some path fits two patterns of one node equally well, as `/a` fits `/a` and `/a/:id?`. */
function clash(one: string, other: string): boolean {
  if (compareRoutes(one, other) === 'equal') return true;
  // A constraint, or text beside a parameter, sets apart patterns that share a node.
  const constrained = /\(|[^/*][:*](?!\/|$)|:\w+[^\w/?+*]/;
  return !constrained.test(one) && !constrained.test(other);
}
