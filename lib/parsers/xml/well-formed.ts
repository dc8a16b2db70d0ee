import loadXml from '../packages/xml.js';
import { printable, shorten } from '../../errors/names.js';
import { requestErrors } from '../../errors/request-errors.js';
import { once } from '../../support/bounded-cache.js';

const xml = once(loadXml);

/** fast-xml-parser reads ill-formed text without complaint, so saxes goes first. */
export function assertWellFormed(text: string, maxDepth: number): void {
  const { SaxesParser } = xml();
  const parser = new SaxesParser();
  const refuse = (reason: string): never => {
    throw requestErrors.syntax('XML', reason, { line: parser.line, column: parser.column });
  };
  let depth = 0;
  parser.on('error', ({ message }) => {
    refuse(printable(shorten(message.replace(/^\d+:\d+: |\.$/g, ''), 100)));
  });
  parser.on('doctype', () => refuse('a DOCTYPE is not accepted'));
  parser.on('xmldecl', ({ version }) => {
    if (version !== '1.0') refuse('only XML 1.0 is accepted');
  });
  parser.on('opentag', () => {
    // The innermost element is a value, not a level.
    if (depth++ > maxDepth) throw requestErrors.limit('depth', maxDepth);
  });
  parser.on('closetag', () => {
    depth--;
  });
  parser.write(text).close();
}
