import type { ShapeOf } from '../../description/description.js';
import { hasOwnCommas } from '../../description/walk.js';
import { BARE } from '../../parsers/annotated.js';
import { isList } from '../../support/plain.js';
import type { Mode } from '../mode.js';

/** Gives the items of a textual value, or of the values of a name that was repeated. */
export type Split = (sent: unknown) => readonly unknown[];

// A quoted string may hold commas, as in If-Match: "a,b".
const HEADER_ITEM = /(?:"(?:[^"\\]|\\.?)*"?|[^,"])+/g;

const asItems: Split = (sent) => (isList(sent) ? sent : [sent]);

export function splitter({ separator, item }: ShapeOf<'list'>, mode: Mode): Split {
  const { kind } = item.shape;
  if (separator === undefined) {
    if (mode.commas === undefined || kind === 'list' || hasOwnCommas(item)) return asItems;
    return mode.commas === 'path' ? splitSegment : eachText(splitHeader);
  }
  if (mode.commas === 'header') return eachText((text) => withoutSpace(text.split(separator)));
  return eachText((text) => (text === '' ? [] : text.split(separator)));
}

function eachText(split: (text: string) => readonly string[]): Split {
  const splitOne = (sent: unknown): readonly unknown[] => {
    const value = sent === BARE ? '' : sent;
    return typeof value === 'string' ? split(value) : [value];
  };
  return (sent) => (isList(sent) ? sent.flatMap(splitOne) : splitOne(sent));
}

/** A wildcard's value spans several segments, and a framework may have split it at those. */
function splitSegment(sent: unknown): readonly unknown[] {
  return typeof sent === 'string' && !sent.includes('/') ? sent.split(',') : asItems(sent);
}

function splitHeader(text: string): readonly string[] {
  return withoutSpace(text.includes('"') ? (text.match(HEADER_ITEM) ?? []) : text.split(','));
}

/** RFC 9110 has a recipient pass over the space around items, and over empty ones. */
function withoutSpace(items: readonly string[]): readonly string[] {
  return items.map((item) => item.trim()).filter((item) => item !== '');
}
