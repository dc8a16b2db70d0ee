import loadXml from '../packages/xml.js';
import { printable, shorten } from '../../errors/names.js';
import { requestErrors } from '../../errors/request-errors.js';
import { once } from '../../support/bounded-cache.js';

const xml = once(loadXml);

/** What follows "<!DOCTYPE" if it declares nothing itself. .NET adds an empty pair of brackets. */
const EXTERNAL_ONLY = /^\s+[^\s"[]+(?:\s+(?:SYSTEM|PUBLIC\s+"")\s+"")?\s*(?:\[\s*\]\s*)?$/;
const LITERAL = /"[^"]*"|'[^']*'/g;

/**
 * Gives the text after any declaration and DOCTYPE, or refuses it. fast-xml-parser reads ill-formed
 * text without complaint, so saxes goes first.
 */
export function wellFormed(text: string, maxDepth: number, takesDoctype: boolean): string {
  const { SaxesParser } = xml();
  const parser = new SaxesParser();
  const refuse = (reason: string): never => {
    throw requestErrors.syntax('XML', reason, { line: parser.line, column: parser.column });
  };
  let depth = 0;
  let start = 0;
  parser.on('error', ({ message }) => {
    refuse(printable(shorten(message.replace(/^\d+:\d+: |\.$/g, ''), 100)));
  });
  parser.on('doctype', (doctype) => {
    if (!takesDoctype) {
      refuse("a DOCTYPE is not accepted; xmlParser({ doctype: 'ignore' }) takes an external one");
    }
    if (!EXTERNAL_ONLY.test(doctype.replace(LITERAL, '""'))) {
      refuse('a DOCTYPE may only name an external file');
    }
    start = parser.position;
  });
  parser.on('xmldecl', ({ version }) => {
    if (version !== '1.0') refuse('only XML 1.0 is accepted');
    start = parser.position;
  });
  parser.on('opentag', () => {
    // The innermost element is a value, not a level.
    if (depth++ > maxDepth) throw requestErrors.limit('depth', maxDepth);
  });
  parser.on('closetag', () => {
    depth--;
  });
  parser.write(text).close();
  return text.slice(start);
}
