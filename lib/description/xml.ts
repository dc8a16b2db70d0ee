import { TEXT_KEY, TYPE_KEY } from '../parsers/tree.js';
import type { Description, Member, Shape, XmlOptions } from './description.js';
import { fieldsWithin, isUnion } from './walk.js';

// How fields map to the elements and attributes of an XML document.

export const NAME_KEY = '#name';
export const NAMESPACE_KEY = '#namespace';

/** Whether a name stands for something about an element, and not for a node inside it. */
export function isAboutElement(name: string): boolean {
  return name === TEXT_KEY || name === TYPE_KEY || name === NAME_KEY || name === NAMESPACE_KEY;
}

/** A list with no wrapper has no element of its own: each of its items is one. */
export function isRepeated({ shape }: Description): boolean {
  return shape.kind === 'list' && shape.element === undefined;
}

export const handsOn = (field: Description): boolean => isUnion(field) || isRepeated(field);

/** The shapes that may be given a field's element itself. */
export function readersOf(field: Description): Shape[] {
  return fieldsWithin([field], handsOn).flatMap((inner) => (handsOn(inner) ? [] : inner.shape));
}

/** What `.xml()` says about a field's node, on the field or on the items that it repeats. */
export function statedFor(field: Description): XmlOptions {
  return fieldsWithin([field], isRepeated).reduce((stated, { xml }) => ({ ...stated, ...xml }), {});
}

/** The node that a member is read from and written to. */
export interface XmlPlace extends XmlOptions {
  readonly name: string;
}

export function placeOf({ name, field }: Pick<Member, 'name' | 'field'>): XmlPlace {
  return named(name, statedFor(field));
}

export function named(usual: string, { name = usual, namespace, attribute }: XmlOptions): XmlPlace {
  return { name, namespace, attribute };
}

/** Takes apart a name of the form `{urn:pay}Card`. */
export function expandedName(text: unknown): { namespace: string; name: string } | undefined {
  const [, namespace, name] = (typeof text === 'string' && /^\{(.*)\}([^{}:]+)$/.exec(text)) || [];
  return namespace === undefined || name === undefined ? undefined : { namespace, name };
}

/** Whether XML has a member elsewhere than in a child or attribute of its own name. */
export function hasOwnPlace(member: Member): boolean {
  return (
    isAboutElement(member.name) || fieldsWithin([member.field], handsOn).some(({ xml }) => xml)
  );
}
