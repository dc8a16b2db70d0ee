import { ignoredInBody } from '../binding/ignored-pairs.js';
import type { Plan } from '../binding/plan.js';
import { assertOption } from '../errors/options.js';
import { formTree, withNamesNested } from '../parsers/form/from-memory.js';
import { formSyntaxOf, type Parser } from '../parsers/parser.js';
import { adopt, tree, type Tree } from '../parsers/tree.js';
import type { Spec } from '../pipeline/spec.js';
import { isFormData, isSearchParams } from '../support/built-ins.js';
import { isPlainObject } from '../support/plain.js';

export interface ParsedBodyOption<Request> {
  /**
   * Gives the body that other middleware has already parsed, such as `(req) => req.body`. It is used
   * only when the bytes are gone. What that parser dropped or rounded can no longer be refused.
   */
  readonly parsedBody?: ((request: Request) => unknown) | undefined;
}

export function assertParsedBodyFits(parsedBody: unknown, specs: readonly Spec[]): void {
  if (parsedBody === undefined) return;
  assertOption(
    typeof parsedBody === 'function',
    '"parsedBody" must be a function, such as (req) => req.body',
  );
  assertOption(
    specs.every((spec) => spec.verify === undefined),
    'A spec with "verify" needs the exact bytes, so it cannot take "parsedBody"; save them as `rawBody`',
  );
}

/** Holds another parser's result to as many of our rules as can still be checked. */
export function treeOfParsedBody(
  data: unknown,
  mediaType: string,
  parser: Parser,
  plan: Plan,
): Tree {
  const { limits } = plan;
  const isIgnored = ignoredInBody(plan);
  const syntax = formSyntaxOf(parser);
  if (isFormData(data) || isSearchParams(data)) return formTree(data, syntax, limits, isIgnored);
  assertOption(data !== undefined, '"parsedBody" gave nothing for a body that was already read');
  assertOption(
    !mediaType.startsWith('multipart/'),
    'Multipart middleware keeps files apart from the body, so "parsedBody" must give a FormData',
  );
  const copy = adopt(data, limits.depth);
  if (!parser.textual) return tree(copy, 'typed');
  const nested = isPlainObject(copy) ? withNamesNested(copy, syntax, limits, isIgnored) : copy;
  return { ...tree(nested, 'text'), syntax };
}
