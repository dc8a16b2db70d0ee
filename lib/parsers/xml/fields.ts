import { quoted } from '../../errors/names.js';
import { bodyErrors, requestErrors } from '../../errors/request-errors.js';
import { own, type PlainObject } from '../../support/plain.js';
import { Annotated } from '../annotated.js';
import { TEXT_KEY, withType, type Tree } from '../tree.js';
import {
  ATTRIBUTES,
  ATTRIBUTE_PREFIX,
  CDATA,
  TEXT,
  childNodesOf,
  nameOf,
  type XmlNode,
} from './nodes.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const REFERENCE = /&(#x|#)?(\w+);/g;
const ENTITIES: Readonly<Record<string, string>> = {
  lt: '<',
  gt: '>',
  amp: '&',
  quot: '"',
  apos: "'",
};
const NOT_SPACE = /[^ \t\r\n]/;

/** The prefixes that an element declares, and those of the elements around it. */
interface Scope {
  readonly namespaces: ReadonlyMap<string, string>;
  readonly outer: Scope | undefined;
}

interface Attributes {
  readonly fields: PlainObject | undefined;
  readonly nil: boolean;
  readonly type: string | undefined;
  readonly scope: Scope;
}

const OUTERMOST: Scope = { namespaces: new Map([['xsi', XSI]]), outer: undefined };

export function fieldsOfRoot(
  root: XmlNode,
  expectedName: string | undefined,
): Pick<Tree, 'data' | 'rootType'> {
  const name = nameOf(root);
  if (expectedName !== undefined && localName(name) !== expectedName) {
    throw bodyErrors.shape(`The root element must be named ${quoted(expectedName)}`);
  }
  const attributes = attributesOf(root, OUTERMOST);
  const value = contentOf(root, name, attributes, OUTERMOST);
  const data =
    typeof value !== 'string' ? value : NOT_SPACE.test(value) ? { [TEXT_KEY]: value } : {};
  return { data, rootType: attributes?.type };
}

function attributesOf(element: XmlNode, outer: Scope): Attributes | undefined {
  return element[ATTRIBUTES] && readAttributes(element[ATTRIBUTES], outer);
}

function valueOf(element: XmlNode, name: string, outer: Scope): unknown {
  const attributes = attributesOf(element, outer);
  const value = contentOf(element, name, attributes, outer);
  return attributes?.type === undefined || value === null
    ? value
    : withType(value, attributes.type);
}

function contentOf(
  element: XmlNode,
  name: string,
  attributes: Attributes | undefined,
  outer: Scope,
): string | PlainObject | null {
  let fields = attributes?.fields;
  let text = '';
  let hasElements = false;
  for (const child of childNodesOf(element, name)) {
    const childName = nameOf(child);
    if (childName === TEXT) {
      text += decodeReferences(String(child[TEXT]));
    } else if (childName === CDATA) {
      for (const section of childNodesOf(child, CDATA)) text += String(section[TEXT]);
    } else {
      hasElements = true;
      add((fields ??= {}), childName, valueOf(child, childName, attributes?.scope ?? outer));
    }
  }
  if (attributes?.nil) {
    if (hasElements || NOT_SPACE.test(text)) throw unusable(name, 'is nil, yet has content');
    return fields ? { ...fields, [TEXT_KEY]: null } : null;
  }
  if (fields === undefined) return text;
  if (hasElements && NOT_SPACE.test(text)) throw unusable(name, 'mixes text with elements');
  if (!hasElements && text !== '') fields[TEXT_KEY] = text;
  return fields;
}

function readAttributes(raw: Readonly<Record<string, string>>, outer: Scope): Attributes {
  const namespaces = new Map<string, string>();
  const others: [string, string][] = [];
  for (const [key, spelled] of Object.entries(raw)) {
    const name = key.slice(ATTRIBUTE_PREFIX.length);
    // XML reads literal tabs and line breaks in an attribute as spaces.
    const value = decodeReferences(spelled.replace(/[\t\n]/g, ' '));
    if (name.startsWith('xmlns:')) namespaces.set(name.slice('xmlns:'.length), value);
    else if (name !== 'xmlns') others.push([name, value]);
  }
  const scope = namespaces.size > 0 ? { namespaces, outer } : outer;
  let fields: PlainObject | undefined;
  let nil = false;
  let type: string | undefined;
  for (const [name, value] of others) {
    if (name === 'xml:space') add((fields ??= {}), name, new Annotated(value, { kind: 'layout' }));
    else if (namespaceOf(name, scope) !== XSI) add((fields ??= {}), name, value);
    else if (localName(name) === 'nil') nil = isNil(value.trim());
    else if (localName(name) === 'type') type = value.trim();
  }
  return { fields, nil, type, scope };
}

function isNil(value: string): boolean {
  if (!/^(?:true|false|1|0)$/.test(value)) {
    throw bodyErrors.shape('xsi:nil must be true or false');
  }
  return value === 'true' || value === '1';
}

function namespaceOf(name: string, innermost: Scope): string | undefined {
  const prefix = name.slice(0, Math.max(name.indexOf(':'), 0));
  let scope: Scope | undefined = innermost;
  while (scope && !scope.namespaces.has(prefix)) scope = scope.outer;
  return scope?.namespaces.get(prefix);
}

/** Whatever shares a local name becomes a list, so that nothing is overwritten. */
function add(fields: PlainObject, name: string, value: unknown): void {
  const key = localName(name);
  if (key === '__proto__') throw requestErrors.protoKey();
  const earlier = own(fields, key);
  if (earlier === undefined) fields[key] = value;
  else if (Array.isArray(earlier)) earlier.push(value);
  else fields[key] = [earlier, value];
}

function localName(name: string): string {
  const decoded = decodeReferences(name);
  const colon = decoded.indexOf(':');
  // "a:1" is a name with no prefix, since a local name cannot start with a digit.
  return colon > 0 && /\D/.test(decoded.charAt(colon + 1)) ? decoded.slice(colon + 1) : decoded;
}

function decodeReferences(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(REFERENCE, (reference, radix: string | undefined, name: string) =>
    radix === undefined
      ? (ENTITIES[name] ?? reference)
      : String.fromCodePoint(parseInt(name, radix === '#x' ? 16 : 10)),
  );
}

function unusable(name: string, reason: string): Error {
  return bodyErrors.shape(`The element ${quoted(localName(name))} ${reason}`);
}
