import { requestErrors } from '../../errors/request-errors.js';
import type { PlainObject } from '../../support/plain.js';
import { BARE } from '../annotated.js';
import type { Limits } from '../limits.js';
import { percentDecode } from '../percent.js';
import { nameReaderFor } from './bracket-name.js';
import { Nest, type IsIgnored } from './nest.js';
import type { FormSyntax } from './syntax.js';

const LINE_FEED = 0x0a;
const EQUALS = 0x3d;
const QUESTION_MARK = 0x3f;

/** A query is text already, and turning it into bytes would cost more than reading it. */
export function parseQuery(
  query: string,
  syntax: FormSyntax,
  limits: Limits,
  isIgnored?: IsIgnored,
): PlainObject {
  if (query.length > limits.bytes) throw requestErrors.limit('bytes', limits.bytes);
  if (!query.isWellFormed()) throw requestErrors.badBytes('Unicode');
  const length = lengthWithoutLineBreak(query);
  const readName = nameReaderFor(syntax);
  const nest = new Nest(limits.depth, syntax, isIgnored);
  let percent = query.indexOf('%');
  let plus = query.indexOf('+');
  let pairs = 0;
  for (
    let start = query.charCodeAt(0) === QUESTION_MARK ? 1 : 0, end;
    start < length;
    start = end + 1
  ) {
    end = query.indexOf('&', start);
    if (end === -1) end = length;
    if (end === start) continue;
    if (++pairs > limits.parameters) throw requestErrors.limit('parameters', limits.parameters);
    if (percent !== -1 && percent < start) percent = query.indexOf('%', start);
    if (plus !== -1 && plus < start) plus = query.indexOf('+', start);
    let nameEnd = start;
    while (nameEnd < end && query.charCodeAt(nameEnd) !== EQUALS) nameEnd++;
    const isEscaped = (percent !== -1 && percent < nameEnd) || (plus !== -1 && plus < nameEnd);
    try {
      const name = isEscaped
        ? readName(percentDecode(spaced(query.slice(start, nameEnd))))
        : readName(query, start, nameEnd);
      let value = nameEnd === end ? undefined : query.slice(nameEnd + 1, end);
      if (value && plus !== -1 && plus < end) value = spaced(value);
      if (value && percent !== -1 && percent < end) value = percentDecode(value, name.spelled);
      nest.add(name, value ?? BARE);
    } catch (error) {
      nest.excuse(error, leniently(query.slice(start, nameEnd)));
    }
  }
  return nest.root;
}

/** With U+FFFD for each escape that is not UTF-8. */
function leniently(name: string): string {
  return new URLSearchParams(`_=${name}`).get('_') ?? '';
}

function lengthWithoutLineBreak(text: string): number {
  const isBroken = text.length > 0 && text.charCodeAt(text.length - 1) === LINE_FEED;
  return isBroken ? text.replace(/\r?\n$/, '').length : text.length;
}

/** Much quicker than replaceAll() for the few that a query holds. */
function spaced(text: string): string {
  let start = '';
  let from = 0;
  for (let plus = text.indexOf('+'); plus !== -1; plus = text.indexOf('+', from)) {
    start += `${text.slice(from, plus)} `;
    from = plus + 1;
  }
  return start + text.slice(from);
}
