import { assertOption } from '../errors/options.js';

export interface Route {
  readonly method: string;
  /** A rou3 pattern. */
  readonly path: string;
  /** The names of its parameters. */
  readonly names: readonly string[];
}

/** A piece of a pattern. A group's braces are pieces too. */
export type Token =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'open' }
  | { readonly kind: 'close'; readonly optional: boolean }
  | {
      readonly kind: 'parameter';
      /** Undefined for a bare wildcard or constraint, which rou3 numbers. */
      readonly name: string | undefined;
      readonly constraint: string | undefined;
      readonly optional: boolean;
      /** Whether it takes any number of segments. */
      readonly catchesAll: boolean;
    };

const NAME = String.raw`:([A-Za-z_]\w*)`;
const CONSTRAINT = String.raw`\(((?:\\.|\[(?:\\.|[^\]\\])*\]|\((?:\\.|[^()\\])*\)|[^()[\\])*)\)`;
const TOKEN = new RegExp(
  String.raw`\\(.)|(?:\*\*)?${NAME}(?:${CONSTRAINT})?([?*+]?)|${CONSTRAINT}(\??)|\*+|\{|\}[?*+]?|.`,
  'gs',
);

export function tokensOf(pattern: string): Token[] {
  return Array.from(
    pattern.matchAll(TOKEN),
    ([whole, escaped, name, constraint, modifier, bare, bareModifier]): Token => {
      if (name !== undefined || bare !== undefined || whole.startsWith('*')) {
        const optional = modifier === '?' || modifier === '*' || bareModifier === '?';
        const catchesAll = whole.startsWith('*') || modifier === '+' || modifier === '*';
        return { kind: 'parameter', name, constraint: constraint ?? bare, optional, catchesAll };
      }
      if (whole === '{') return { kind: 'open' };
      if (whole.startsWith('}')) return { kind: 'close', optional: /[?*]/.test(whole) };
      return { kind: 'text', text: escaped ?? whole };
    },
  );
}

export function parseRoute(route: string): Route {
  const [, method, path] = /^([A-Z-]+) +(\/\S*)$/.exec(route) ?? [];
  assertOption(
    method !== undefined && path !== undefined,
    `The route "${route}" must be a method and a path, as in "POST /users/:id"`,
  );
  assertOption(
    !/\/\{\w+\}(?![?*+])/.test(path),
    `In the route "${route}", write a parameter as :name`,
  );
  const names = tokensOf(path).flatMap((token) =>
    token.kind === 'parameter' ? (token.name ?? []) : [],
  );
  return { method, path, names };
}

export function readsQuery(method: string | undefined): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'DELETE';
}

const USUAL_METHODS = new Map(
  ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD'].map((method) => [method, method]),
);

/** Our own copy of the text, which compares at once. Undefined if it is another, or in lower case. */
export function usualMethod(method: string): string | undefined {
  return USUAL_METHODS.get(method);
}
