import { quoted } from '../../errors/names.js';
import { bodyErrors, requestErrors } from '../../errors/request-errors.js';
import type { PlainObject } from '../../support/plain.js';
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
import { decodeReferences, isMixed, isSpace, mixedText } from './text.js';

interface Attributes {
  readonly nodes: XmlNode[];
  readonly nil: boolean;
  readonly type: XmlName | undefined;
  readonly scope: Scope;
}

/** Its value is an object, unless it is nil. */
export function rootNode(root: OrderedNode, allowedNames: readonly string[] | undefined): XmlNode {
  const { value, name, type, hasChildren } = elementNode(root, nameOf(root), new Scope());
  if (allowedNames && !allowedNames.includes(name.local)) {
    throw bodyErrors.shape(
      `The root element must be named ${allowedNames.map(quoted).join(' or ')}`,
    );
  }
  // Every spec reads the root.
  if (isMixed(value)) throw bodyErrors.shape(mixedText(name.local));
  const fields = typeof value !== 'string' ? value : isSpace(value) ? {} : { [TEXT_KEY]: value };
  return new XmlNode(fields, 'root', name, type, hasChildren);
}

function elementNode(element: OrderedNode, spelled: string, outer: Scope): XmlNode {
  const attributes = element[ATTRIBUTES] && readAttributes(element[ATTRIBUTES], outer);
  const scope = attributes?.scope ?? outer;
  const name = scope.elementNamed(spelled);
  let nodes = attributes?.nodes;
  let hasElements = false;
  // The text since the last child element, and the runs of text before that.
  let text = '';
  let runs: string[] | undefined;
  for (const child of childNodesOf(element, spelled)) {
    const childName = nameOf(child);
    if (childName === TEXT) {
      text += decodeReferences(String(child[TEXT]));
    } else if (childName === CDATA) {
      for (const section of childNodesOf(child, CDATA)) text += String(section[TEXT]);
    } else {
      hasElements = true;
      (nodes ??= []).push(keyable(elementNode(child, childName, scope)));
      if (text !== '') (runs ??= []).push(text);
      text = '';
    }
  }
  if (attributes?.nil && (hasElements || !isSpace(text))) {
    throw bodyErrors.shape(`The element ${quoted(name.local)} is nil, yet has content`);
  }
  const content = attributes?.nil ? null : hasElements ? textBetween(runs, text) : text;
  const value = nodes?.length ? withText(keyedByName(nodes, name), content) : content;
  return new XmlNode(value, 'element', name, attributes?.type, hasElements);
}

/** Space between elements is nothing. */
function textBetween(runs: string[] = [], last: string): string | string[] {
  if (last !== '') runs.push(last);
  return runs.every(isSpace) ? '' : runs;
}

function keyable(node: XmlNode): XmlNode {
  if (node.name.local === '__proto__') throw requestErrors.protoKey();
  return node;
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
  const scope = declarations.length > 0 ? new Scope(outer, declarations) : outer;
  const nodes: XmlNode[] = [];
  let nil = false;
  let type: XmlName | undefined;
  for (const [written, value] of others) {
    const name = scope.resolve(written, true);
    if (name.namespace.uri !== XSI) nodes.push(keyable(new XmlNode(value, 'attribute', name)));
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
