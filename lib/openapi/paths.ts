import { tokensOf } from '../binding/route.js';

export interface PathParameter {
  readonly name: string;
  readonly constraint: string | undefined;
}

/** One way to take a route's optional parts: its text, and its parameters between that. */
export type Template = readonly (string | PathParameter)[];

export function templatesOf(pattern: string): Template[] {
  let unnamed = 0;
  const tokens = tokensOf(pattern);
  const start: Template[] = [[]];
  let [templates, beforeGroup] = [start, start];
  for (const [index, token] of tokens.entries()) {
    if (token.kind === 'open') beforeGroup = templates;
    else if (token.kind === 'close') {
      templates = token.optional ? [...templates, ...beforeGroup] : templates;
    } else if (token.kind === 'text') templates = templates.map((one) => [...one, token.text]);
    else {
      const parameter = { name: token.name ?? String(unnamed++), constraint: token.constraint };
      const next = tokens[index + 1];
      const endsSegment = next === undefined || (next.kind === 'text' && next.text === '/');
      const without = (one: Template): Template =>
        endsSegment && one.at(-1) === '/' ? one.slice(0, -1) : one;
      templates = templates.flatMap((one) => [
        [...one, parameter],
        ...(token.optional ? [without(one)] : []),
      ]);
    }
  }
  return [...new Map(templates.map((one) => [spelled(one), one])).values()];
}

export function parametersIn(template: Template): PathParameter[] {
  return template.filter((piece) => typeof piece !== 'string');
}

/** As a key of `paths`. `names` replace those of its parameters. */
export function spelled(template: Template, names: readonly string[] = []): string {
  let count = 0;
  const pieces = template.map((piece) =>
    typeof piece === 'string'
      ? piece.replace(/[?#{}]/, encodeURIComponent)
      : `{${names[count++] ?? piece.name}}`,
  );
  return pieces.join('') || '/';
}

/** OpenAPI wants one key for the templates that differ only in the names of their parameters. */
export function namesFor(
  template: Template,
  isFree: (key: string) => boolean,
  alike: readonly string[],
): string[] {
  const shared = alike.find(isFree);
  if (shared !== undefined) {
    return Array.from(shared.matchAll(/\{([^}]+)\}/g), ([, name = '']) => name);
  }
  // Routes that only a constraint tells apart need keys of their own, or one would be lost.
  const own = parametersIn(template).map(({ name }) => name);
  let names = own;
  for (let count = 2; own.length > 0 && !isFree(spelled(template, names)); count++) {
    names = own.map((name) => `${name}${count}`);
  }
  return names;
}
