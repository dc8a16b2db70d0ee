import { fieldUnder } from '../../description/descent.js';
import type { Description, Shape, XmlOptions } from '../../description/description.js';
import {
  NAMESPACE_KEY,
  NAME_KEY,
  expandedName,
  isAboutElement,
  named,
  statedFor,
  type XmlPlace,
} from '../../description/xml.js';
import type { Path } from '../../errors/issue.js';
import { TEXT_KEY, TYPE_KEY } from '../../parsers/tree.js';
import { XSI } from '../../parsers/xml/names.js';
import { isList, isPlainObject, type PlainObject } from '../../support/plain.js';
import { fieldsFor } from './localize.js';
import { Unspellable, spellsName, textOf } from './spelling.js';
import { xmlText, type Attribute, type Element } from './xml-text.js';

/** `root` is the name of the root element, unless the spec or the data has one. */
export function writeXml(root: string, field: Description, data: unknown): string {
  const place = named(root, statedFor(field));
  return `<?xml version="1.0" encoding="UTF-8"?>${xmlText(elementAt(place, field, data, []))}`;
}

function shapeOf(field: Description | undefined, value: unknown): Shape | undefined {
  return fieldsFor(field, value).at(-1)?.shape;
}

/** What the field says, and then the branch that reads this value. */
function stated(field: Description | undefined, value: unknown): XmlOptions {
  return fieldsFor(field, value).reduce((all, one) => ({ ...all, ...statedFor(one) }), {});
}

/** A member is one element, or one for each item of a list that has no wrapper. */
function elementsAt(
  place: XmlPlace,
  field: Description | undefined,
  value: unknown,
  path: Path,
): Element[] {
  const shape = shapeOf(field, value);
  const list = shape?.kind === 'list' ? shape : undefined;
  if (!isList(value) || list?.element !== undefined) return [elementAt(place, field, value, path)];
  return itemsAt(place, list?.item, value, path);
}

function itemsAt(
  place: XmlPlace,
  item: Description | undefined,
  values: readonly unknown[],
  path: Path,
): Element[] {
  return values.map((value, index) => elementAt(place, item, value, [...path, index]));
}

function elementAt(
  outer: XmlPlace,
  field: Description | undefined,
  value: unknown,
  path: Path,
): Element {
  const shape = shapeOf(field, value);
  const { name = outer.name, namespace = outer.namespace } = stated(field, value);
  const element: Element = { name, namespace, attributes: [], content: [] };
  if (value === null) element.attributes.push({ name: 'nil', namespace: XSI, value: 'true' });
  else if (isPlainObject(value)) addMembers(element, shape, value, path);
  else if (!isList(value)) element.content = textOf(value, 'xml', path);
  else if (shape?.kind === 'list' && shape.element !== undefined) {
    element.content = itemsAt({ name: shape.element }, shape.item, value, path);
  } else throw new Unspellable('xml', path, 'this list, unless it has the "element" option');
  if (!spellsName('xml', element.name)) throw new Unspellable('xml', path, 'this name');
  return element;
}

function addMembers(
  element: Element,
  shape: Shape | undefined,
  data: PlainObject,
  outer: Path,
): void {
  const members = Object.entries(data).map(([key, value]) => {
    // A variant whose tag is unknown has no branch to say where the tag goes.
    const isTag = shape?.kind === 'variant' && key === shape.tag.name;
    const field = isTag ? shape.tag.field : fieldUnder(shape, key);
    const place = named(key, field ? statedFor(field) : {});
    return { place, field, value, path: [...outer, key] };
  });
  const hasText = members.some(({ place }) => place.name === TEXT_KEY);
  const children: Element[][] = [];
  for (const { place, field, value, path } of members) {
    if (isAboutElement(place.name)) setAbout(element, place.name, textOf(value, 'xml', path));
    else if (place.attribute ?? hasText) {
      element.attributes.push(...attributesAt(place, field, value, path));
    } else children.push(elementsAt(place, field, value, path));
  }
  if (!hasText) element.content = children.flat();
  else if (children.length > 0) throw new Unspellable('xml', outer, 'an element beside text');
  const names = element.attributes.map(({ name, namespace = '' }) => `{${namespace}}${name}`);
  if (new Set(names).size < names.length) {
    throw new Unspellable('xml', outer, 'one attribute twice');
  }
}

function setAbout(element: Element, name: string, text: string): void {
  if (name === TEXT_KEY) element.content = text;
  if (name === NAME_KEY) Object.assign(element, expandedName(text) ?? { name: text });
  if (name === NAMESPACE_KEY) element.namespace = text;
  if (name === TYPE_KEY) {
    element.attributes.unshift({ name: 'type', namespace: XSI, value: expandedName(text) ?? text });
  }
}

/** An empty list is no attribute, and a longer one needs a separator. */
function attributesAt(
  { name, namespace }: XmlPlace,
  field: Description | undefined,
  value: unknown,
  path: Path,
): Attribute[] {
  if (!spellsName('xml', name) || name === 'xmlns') throw new Unspellable('xml', path, 'this name');
  const shape = shapeOf(field, value);
  const separator = shape?.kind === 'list' ? shape.separator : undefined;
  const isJoined =
    isList(value) && shape?.kind === 'list' && (separator !== undefined || value.length < 2);
  const texts = (isJoined ? value : [value]).map((item) => textOf(item, 'xml', path));
  return texts.length === 0 ? [] : [{ name, namespace, value: texts.join(separator) }];
}
