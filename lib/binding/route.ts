import { assertOption } from '../errors/options.js';

export interface Route {
  readonly method: string;
  /** A rou3 pattern. */
  readonly path: string;
  /** The names of its parameters. */
  readonly names: readonly string[];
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
  const parameters = path.replace(/\\.|\(\?:/g, '').matchAll(/:([A-Za-z_]\w*)/g);
  return { method, path, names: Array.from(parameters, ([, name = '']) => name) };
}

export function readsQuery(method: string | undefined): boolean {
  return method === 'GET' || method === 'HEAD' || method === 'DELETE';
}
