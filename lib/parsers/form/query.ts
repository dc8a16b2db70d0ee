import { refusals } from '../../errors/request-faults.js';
import type { PlainObject } from '../../support/plain.js';
import { BARE } from '../annotated.js';
import type { Limits } from '../limits.js';
import { percentDecode } from '../percent.js';
import { nest, readDottedName, readPlainName } from './nest.js';

const [PERCENT, AMPERSAND, PLUS, EQUALS, QUESTION_MARK] = [0x25, 0x26, 0x2b, 0x3d, 0x3f];

/** A query is text already, and turning it into bytes would cost more than reading it. */
export function parseQuery(query: string, dots: boolean, limits: Limits): PlainObject {
  if (query.length > limits.bytes) throw refusals.limit('bytes', limits.bytes);
  if (!query.isWellFormed()) throw refusals.badBytes('Unicode');
  const length = query.endsWith('\n') ? query.replace(/\r?\n$/, '').length : query.length;
  const readName = dots ? readDottedName : readPlainName;
  const root: PlainObject = {};
  let start = query.charCodeAt(0) === QUESTION_MARK ? 1 : 0;
  let nameEnd = -1;
  let lastEscape = -1;
  let pairs = 0;
  for (let at = start; at <= length; at++) {
    const code = at < length ? query.charCodeAt(at) : AMPERSAND;
    if (code > EQUALS) continue;
    if (code === PERCENT || code === PLUS) lastEscape = at;
    else if (code === EQUALS && nameEnd < 0) nameEnd = at;
    if (code !== AMPERSAND) continue;
    if (at > start) {
      if (++pairs > limits.parameters) throw refusals.limit('parameters', limits.parameters);
      const spelled = query.slice(start, nameEnd < 0 ? at : nameEnd);
      const name = lastEscape < start ? spelled : unescaped(spelled);
      const sent = nameEnd < 0 ? undefined : query.slice(nameEnd + 1, at);
      const value = sent === undefined || lastEscape < nameEnd ? sent : unescaped(sent, name);
      nest(root, readName(name), value ?? BARE, limits.depth);
    }
    start = at + 1;
    nameEnd = -1;
  }
  return root;
}

function unescaped(text: string, field?: string): string {
  let spaced = '';
  let from = 0;
  // Much quicker than replaceAll() for the few that a query holds.
  for (let plus = text.indexOf('+'); plus !== -1; plus = text.indexOf('+', from)) {
    spaced += `${text.slice(from, plus)} `;
    from = plus + 1;
  }
  return percentDecode(from === 0 ? text : spaced + text.slice(from), field);
}
