import { fieldUnder } from '../../description/descent.js';
import type { Description, Shape } from '../../description/description.js';
import type { Path } from '../../errors/issue.js';
import { TEXT_KEY, TYPE_KEY } from '../../parsers/tree.js';
import { isList, isPlainObject, type PlainObject } from '../../support/plain.js';
import { shapeFor } from './localize.js';
import { Unspellable, spellsName, textOf } from './spelling.js';

const XSI = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const NIL = `${XSI} xsi:nil="true"`;

export function writeXml(root: string, field: Description, data: unknown): string {
  return `<?xml version="1.0" encoding="UTF-8"?>${element(root, shapeFor(field, data), data, [])}`;
}

/** A member is one element, or one for each item of a list that has no wrapper. */
function member(name: string, field: Description | undefined, value: unknown, path: Path): string {
  const shape = shapeFor(field, value);
  const list = shape?.kind === 'list' ? shape : undefined;
  if (!isList(value) || list?.element !== undefined) return element(name, shape, value, path);
  return items(name, list?.item, value, path);
}

function items(
  name: string,
  item: Description | undefined,
  values: readonly unknown[],
  path: Path,
): string {
  return values
    .map((value, index) => element(name, shapeFor(item, value), value, [...path, index]))
    .join('');
}

function element(name: string, shape: Shape | undefined, value: unknown, path: Path): string {
  if (!spellsName('xml', name)) throw new Unspellable('xml', path, 'this name');
  const [attributes, content] = insideOf(shape, value, path);
  return `<${name}${attributes}>${content}</${name}>`;
}

function insideOf(shape: Shape | undefined, value: unknown, path: Path): [string, string] {
  if (value === null) return [NIL, ''];
  if (isList(value)) {
    if (shape?.kind === 'list' && shape.element !== undefined) {
      return ['', items(shape.element, shape.item, value, path)];
    }
    throw new Unspellable('xml', path, 'this list, unless it has the "element" option');
  }
  if (!isPlainObject(value)) return ['', escaped(value, path)];
  if (Object.hasOwn(value, TYPE_KEY)) {
    const { [TYPE_KEY]: type, ...others } = value;
    const [attributes, content] = insideOf(shape, others, path);
    return [`${XSI} ${TYPE_KEY}="${escaped(type, [...path, TYPE_KEY])}"${attributes}`, content];
  }
  if (Object.hasOwn(value, TEXT_KEY)) return textBesideAttributes(value, path);
  const children = Object.entries(value).map(([key, child]) =>
    member(key, fieldUnder(shape, key), child, [...path, key]),
  );
  return ['', children.join('')];
}

function textBesideAttributes(
  { [TEXT_KEY]: text, ...others }: PlainObject,
  path: Path,
): [string, string] {
  const attributes = Object.entries(others).map(([name, value]) => {
    if (!spellsName('xml', name) || name === 'xmlns') {
      throw new Unspellable('xml', [...path, name], 'this name');
    }
    return ` ${name}="${escaped(value, [...path, name])}"`;
  });
  return [attributes.join(''), escaped(text, [...path, TEXT_KEY])];
}

/** Tabs and line breaks too, since a parser normalises the literal ones. */
function escaped(value: unknown, path: Path): string {
  return textOf(value, 'xml', path).replace(/[&<>"\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
