import { quoted } from '../../errors/names.js';
import { bodyErrors } from '../../errors/request-errors.js';
import { isList, isPlainObject, own, type PlainObject } from '../../support/plain.js';
import { TEXT_KEY } from '../tree.js';
import { keyedByName } from './keys.js';
import { Scope, XSI, type XmlName } from './names.js';
import { XmlNode } from './node.js';
import {
  ATTRIBUTES,
  ATTRIBUTE_PREFIX,
  CDATA,
  TEXT,
  childNodesOf,
  nameOf,
  type OrderedNode,
} from './ordered.js';

const REFERENCE = /&(#x|#)?(\w+);/g;
const ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
};
const NOT_SPACE = /[^ \t\r\n]/;

interface Attributes {
  readonly nodes: XmlNode[];
  readonly nil: boolean;
  readonly type: XmlName | undefined;
  readonly scope: Scope;
}

/** Its value is an object, unless it is nil. */
export function rootNode(root: OrderedNode, allowedNames: readonly string[] | undefined): XmlNode {
  const { value, name, type } = elementNode(root, nameOf(root), new Scope());
  if (allowedNames && !allowedNames.includes(name.local)) {
    throw bodyErrors.shape(
      `The root element must be named ${allowedNames.map(quoted).join(' or ')}`,
    );
  }
  // Every spec reads the root.
  if (isMixed(value)) throw bodyErrors.shape(mixedText(name.local));
  const fields = typeof value !== 'string' ? value : isSpace(value) ? {} : { [TEXT_KEY]: value };
  return new XmlNode(fields, 'root', name, type);
}

export function isSpace(text: unknown): boolean {
  return typeof text === 'string' && !NOT_SPACE.test(text);
}

/** An element that mixes text with elements has the runs of its text as a list. */
export function isMixed(value: unknown): boolean {
  return isPlainObject(value) && isList(own(value, TEXT_KEY));
}

export function mixedText(name: string): string {
  return `The element ${quoted(name)} mixes text with elements`;
}

function elementNode(element: OrderedNode, spelled: string, outer: Scope): XmlNode {
  const attributes = element[ATTRIBUTES] && readAttributes(element[ATTRIBUTES], outer);
  const scope = attributes?.scope ?? outer;
  const name = scope.resolve(decodeReferences(spelled));
  const nodes = attributes?.nodes ?? [];
  let runs: string[] | undefined;
  let text = '';
  for (const child of childNodesOf(element, spelled)) {
    const childName = nameOf(child);
    if (childName === TEXT) {
      text += decodeReferences(String(child[TEXT]));
    } else if (childName === CDATA) {
      for (const section of childNodesOf(child, CDATA)) text += String(section[TEXT]);
    } else {
      nodes.push(elementNode(child, childName, scope));
      runs ??= [];
      if (text !== '') runs.push(text);
      text = '';
    }
  }
  if (attributes?.nil && (runs || !isSpace(text))) {
    throw bodyErrors.shape(`The element ${quoted(name.local)} is nil, yet has content`);
  }
  if (runs && text !== '') runs.push(text);
  const content = attributes?.nil ? null : runs ? (runs.every(isSpace) ? '' : runs) : text;
  const value = nodes.length === 0 ? content : withText(keyedByName(nodes, name), content);
  return new XmlNode(value, 'element', name, attributes?.type);
}

function withText(fields: PlainObject, content: unknown): PlainObject {
  if (content !== '') fields[TEXT_KEY] = content;
  return fields;
}

function readAttributes(raw: Readonly<Record<string, string>>, outer: Scope): Attributes {
  const declarations: [string, string][] = [];
  const others: [string, string][] = [];
  for (const [key, spelled] of Object.entries(raw)) {
    const name = decodeReferences(key.slice(ATTRIBUTE_PREFIX.length));
    // XML reads literal tabs and line breaks in an attribute as spaces.
    const value = decodeReferences(spelled.replace(/[\t\n]/g, ' '));
    const declares = name === 'xmlns' || name.startsWith('xmlns:');
    if (declares) declarations.push([name.slice('xmlns:'.length), value]);
    else others.push([name, value]);
  }
  const scope = declarations.length > 0 ? outer.declaring(declarations) : outer;
  const nodes: XmlNode[] = [];
  let nil = false;
  let type: XmlName | undefined;
  for (const [written, value] of others) {
    const name = scope.resolve(written, true);
    if (name.namespace.uri !== XSI) nodes.push(new XmlNode(value, 'attribute', name));
    else if (name.local === 'nil') nil = isNil(value.trim());
    else if (name.local === 'type') type = scope.resolve(value.trim());
  }
  return { nodes, nil, type, scope };
}

function isNil(value: string): boolean {
  if (!/^(?:true|false|1|0)$/.test(value)) {
    throw bodyErrors.shape('xsi:nil must be true or false');
  }
  return value === 'true' || value === '1';
}

function decodeReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(REFERENCE, (reference, radix: string | undefined, name: string) =>
    radix === undefined
      ? (ENTITIES[name] ?? reference)
      : String.fromCodePoint(parseInt(name, radix === '#x' ? 16 : 10)),
  );
}
