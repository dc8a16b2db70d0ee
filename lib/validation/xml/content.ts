import type { Description, Shape, UnknownKeys, Values } from '../../description/description.js';
import { childrenOf, hasRest, traitsOf } from '../../description/kinds.js';
import { fieldsWithin, isUnion } from '../../description/walk.js';
import { NAMESPACE_KEY, NAME_KEY, handsOn, readersOf, statedFor } from '../../description/xml.js';
import { plainValue } from '../../parsers/annotated.js';
import { TEXT_KEY, TYPE_KEY } from '../../parsers/tree.js';
import { isSpace } from '../../parsers/xml/text.js';
import { XmlNode, firstNode } from '../../parsers/xml/node.js';
import { isList, isPlainObject } from '../../support/plain.js';
import { Unreadable, xmlIssues } from './issues.js';
import { isOfKind, matcherOf } from './matcher.js';

export type ContentReader = (sent: unknown) => unknown;

export const isSingle = (shape: Shape): boolean => traitsOf(shape).structure === 'single';

/**
 * Gives an element as its text, or as null, if the field passes over all else that it has. The
 * rules for blanks and nulls then apply to it, whatever attributes it came with.
 */
export function contentReader(field: Description, unknown: UnknownKeys): ContentReader {
  const stated = statedFor(field);
  const readers = readersOf(field);
  const names = readers.flatMap((shape) => matcherOf(shape).names);
  const branches = fieldsWithin([field], handsOn)
    .filter(isUnion)
    .flatMap(({ shape }) => childrenOf(shape));
  const readsName =
    names.includes(NAME_KEY) ||
    names.includes(NAMESPACE_KEY) ||
    branches.some((branch) => Object.keys(statedFor(branch)).length > 0);
  const readsType = names.includes(TYPE_KEY);

  const { name } = stated;
  const fits = (node: XmlNode): boolean =>
    isOfKind(node, stated) && (name === undefined || name === node.name.local);
  const isBare = (fields: Values, element: XmlNode | undefined): boolean =>
    !hasChildren(fields) &&
    Object.keys(fields).every(
      (key) =>
        key === TEXT_KEY ||
        readers.every((shape) => passesOver(shape, unknown, key, fields[key], element)),
    );
  const needsNode = ({ role, type }: XmlNode, text: unknown): boolean => {
    // The root stands for the whole body, which is never blank.
    const isBody = role === 'root' && (isSpace(text) || !isSingle(field.shape));
    return isBody || readsName || (readsType && type !== undefined);
  };

  const readsOnlyContent = !readsName && !readsType && Object.keys(stated).length === 0;
  return (sent) => {
    if (readsOnlyContent && sent instanceof XmlNode) {
      if (typeof sent.value === 'string') return sent.value;
      if (sent.hasChildren) return sent;
    }
    const node = firstNode(sent);
    if (node && !fits(node)) return new Unreadable(xmlIssues.otherNode(stated));
    if (isList(sent)) return sent;
    let content = plainValue(sent);
    if (isPlainObject(content)) {
      if (!isBare(content, node)) return sent;
      content = Object.hasOwn(content, TEXT_KEY) ? content[TEXT_KEY] : '';
    }
    return node && content !== null && needsNode(node, content) ? sent : content;
  };
}

/** A value that a parser of the user's has changed is no node. Beside text, it was an attribute. */
export function hasChildren(fields: Values): boolean {
  for (const key in fields) {
    const isAttribute = firstNode(fields[key])?.isAttribute ?? Object.hasOwn(fields, TEXT_KEY);
    if (!isAttribute && Object.hasOwn(fields, key)) return true;
  }
  return false;
}

function passesOver(
  shape: Shape,
  outer: UnknownKeys,
  key: string,
  attribute: unknown,
  element: XmlNode | undefined,
): boolean {
  const { structure, hasOpenKeys } = traitsOf(shape);
  const matcher = matcherOf(shape);
  const isTaken = matcher.takersOf(key, firstNode(attribute), element).length > 0;
  if (isTaken || structure === 'varies') return false;
  const unknown = shape.kind === 'object' ? (shape.unknown ?? outer) : outer;
  return (
    matcher.allows(key, attribute) || (unknown === 'ignore' && !hasOpenKeys && !hasRest(shape))
  );
}
