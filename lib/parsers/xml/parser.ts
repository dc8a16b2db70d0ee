import { assertKnownOptions, assertOption, isStringList } from '../../errors/options.js';
import { byteString } from '../../support/bytes.js';
import type { Body } from '../body.js';
import { UTF_8, charsetNamed, isUtf16 } from '../charset.js';
import { builtInParser, type Parser, type ParserOptions } from '../parser.js';
import { tree } from '../tree.js';
import { rootNode } from './elements.js';
import { readRootElement } from './ordered.js';
import { wellFormed } from './well-formed.js';

export interface XmlOptions extends ParserOptions {
  /** The local name that the root element must have, or a list of those that it may have. */
  readonly root?: string | readonly string[];
  /** With `'ignore'`, a DOCTYPE that only names an external file is taken. Nothing is fetched. */
  readonly doctype?: 'reject' | 'ignore';
}

const DECLARED_ENCODING = /^<\?xml\s[^>]*?\sencoding\s*=\s*["']([^"']*)["']/;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const QUESTION_MARK = 0x3f;

/** Reads well-formed XML 1.0. The root's children and attributes are the fields. */
export function xmlParser(options: XmlOptions = {}): Parser {
  assertKnownOptions('xmlParser()', options, ['mediaTypes', 'root', 'doctype']);
  const { mediaTypes = ['application/xml', 'text/xml', '*/*+xml'], root, doctype } = options;
  const roots = root === undefined ? undefined : [root].flat();
  assertOption(
    roots === undefined || (isStringList(roots) && roots.length > 0),
    'xmlParser(): root must be a name, or a list of names',
  );
  assertOption(
    [undefined, 'reject', 'ignore'].includes(doctype),
    "xmlParser(): doctype must be 'reject' or 'ignore'",
  );
  return builtInParser(mediaTypes, true, { roots }, (body) => {
    const text = body.textIn(body.statedCharset() ?? declaredCharset(body));
    const checked = wellFormed(text, body.limits.depth, doctype === 'ignore');
    return tree(rootNode(readRootElement(checked), roots), 'markup', true);
  });
}

function declaredCharset({ content }: Body): string {
  if (typeof content === 'string') return UTF_8;
  if (content[0] === 0 && content[1] === LESS_THAN) return 'utf-16be';
  if (content[0] === LESS_THAN && content[1] === 0) return 'utf-16le';
  if (content[1] !== QUESTION_MARK) return UTF_8;
  const declaration = byteString(content.subarray(0, content.indexOf(GREATER_THAN) + 1));
  const charset = charsetNamed(DECLARED_ENCODING.exec(declaration)?.[1] ?? UTF_8);
  // .NET declares UTF-16 and then writes UTF-8. We have just read these bytes as 8-bit.
  return isUtf16(charset) ? UTF_8 : charset;
}
