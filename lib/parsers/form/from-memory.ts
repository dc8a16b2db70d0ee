import { requestErrors } from '../../errors/request-errors.js';
import { isSearchParams } from '../../support/built-ins.js';
import { isList, type PlainObject } from '../../support/plain.js';
import { Body } from '../body.js';
import type { Limits } from '../limits.js';
import { CHARSET_FIELD } from '../multipart/parser.js';
import { PartTally } from '../multipart/tally.js';
import { runParser } from '../parser.js';
import { tree, type Tree } from '../tree.js';
import { Nest, type IsIgnored } from './nest.js';
import { formParser } from './parser.js';
import type { FormSyntax } from './syntax.js';

const encoder = new TextEncoder();

/** A form that a framework has read, as `formParser()` or `multipartParser()` would read its bytes. */
export function formTree(
  form: FormData | URLSearchParams,
  syntax: FormSyntax,
  limits: Limits,
  isIgnored?: IsIgnored,
): Tree {
  if (isSearchParams(form)) {
    const body = new Body(String(form), undefined, limits, isIgnored);
    if (body.isLargerThan(limits.bytes)) throw requestErrors.limit('bytes', limits.bytes);
    return runParser(
      formParser({ dots: syntax.dots, blanks: syntax.keepsBlanks ? 'keep' : 'absent' }),
      body,
    );
  }
  const entries = Array.from(form, ([name, sent]): Pair => [name, isUntouched(sent) ? '' : sent]);
  assertWithinLimits(entries, limits);
  const nest = new Nest(limits.depth, syntax, isIgnored);
  for (const [name, value] of entries) nest.addNamed(name, value);
  return { ...tree(nest.root, 'text'), formatName: CHARSET_FIELD, syntax };
}

type Value = NonNullable<ReturnType<FormData['get']>>;
type Pair = readonly [name: string, value: Value];

/** A file input in which nothing was chosen. */
function isUntouched(value: Value): boolean {
  return typeof value !== 'string' && !value.name && value.size === 0;
}

function assertWithinLimits(entries: readonly Pair[], limits: Limits): void {
  const tally = new PartTally(limits);
  let size = 0;
  for (const [name, value] of entries) {
    const isText = typeof value === 'string';
    const length = isText ? encoder.encode(value).length : value.size;
    tally.addPart(encoder.encode(name).length);
    if (isText) tally.addText(length);
    else tally.addFile();
    size += length;
    if (size > limits.multipartBytes) {
      throw requestErrors.limit('multipartBytes', limits.multipartBytes);
    }
  }
}

/** Nests the names that another parser has left flat, such as `a[b]`. */
export function withNamesNested(
  data: Readonly<PlainObject>,
  syntax: FormSyntax,
  limits: Limits,
  isIgnored: IsIgnored,
): PlainObject {
  const nest = new Nest(limits.depth, syntax, isIgnored);
  for (const [name, value] of Object.entries(data)) {
    for (const item of name.endsWith('[]') && isList(value) ? value : [value]) {
      nest.addNamed(name, item);
    }
  }
  return nest.root;
}
