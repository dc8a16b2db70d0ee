import type {
  Member,
  ObjectShape,
  Shape,
  Values,
  XmlOptions,
} from '../../description/description.js';
import { alternativesOf } from '../../description/walk.js';
import {
  NAME_KEY,
  expandedName,
  isAboutElement,
  placeOf,
  type XmlPlace,
} from '../../description/xml.js';
import { issues } from '../../errors/field-issues.js';
import type { Detail } from '../../errors/issue.js';
import { closestName } from '../../errors/suggest.js';
import { plainValue } from '../../parsers/annotated.js';
import { TEXT_KEY, TYPE_KEY } from '../../parsers/tree.js';
import { isSpace } from '../../parsers/xml/text.js';
import type { XmlName } from '../../parsers/xml/names.js';
import { XmlNode, firstNode } from '../../parsers/xml/node.js';
import { cachedFor } from '../../support/bounded-cache.js';
import { isPlainObject, type PlainObject } from '../../support/plain.js';
import type { ValidationContext } from '../context.js';
import { IgnoredNames } from './ignored.js';
import { Unreadable, xmlIssues } from './issues.js';
import { refuseMixedWithin } from './mixed-text.js';

/** A namespace is declared once, and would be copied into the value of every element in it. */
const LONGEST_NAMESPACE = 255;

/** How the nodes of one element were shared out. The lists are in the order of the members. */
export interface Match {
  readonly values: readonly unknown[];
  /** The name of each member in this document. */
  readonly keys: readonly string[];
  /** What no member takes and `ignore` does not list, by name. */
  readonly others: Values;
}

interface Taker {
  readonly index: number;
  readonly place: XmlPlace;
  readonly member: Member;
}

const NO_TAKERS: readonly Taker[] = [];

/** Decides which attribute or child of an element goes to which member. */
export class Matcher {
  /** The members' names in XML. */
  readonly names: readonly string[];
  readonly ignored: IgnoredNames;
  readonly #aboutElement: readonly Taker[];
  readonly #byName = new Map<string, Taker[]>();

  constructor(members: readonly Member[], ignored: ObjectShape['ignored'] = []) {
    const takers = members.map((member, index) => ({ index, member, place: placeOf(member) }));
    this.names = takers.map(({ place }) => place.name);
    this.#aboutElement = takers.filter(({ place }) => isAboutElement(place.name));
    this.ignored = new IgnoredNames(ignored);
    for (const taker of takers) {
      this.#byName.set(taker.place.name, [...(this.#byName.get(taker.place.name) ?? []), taker]);
    }
  }

  /** Undefined if what was sent cannot stand for an object. */
  match(sent: unknown): Match | undefined {
    const fields = this.#fieldsOf(sent);
    if (fields === undefined) return undefined;
    const parent = firstNode(sent);
    let keys = this.names;
    const values = new Array<unknown>(keys.length);
    const untaken: string[] = [];
    let contests: Map<number, string[]> | undefined;
    for (const key in fields) {
      // V8 knows this form, and reads the member without a search.
      if (!Object.prototype.hasOwnProperty.call(fields, key)) continue;
      const value = fields[key];
      const takers = this.takersOf(key, firstNode(value), parent);
      if (takers.length === 0) untaken.push(key);
      for (const { index } of takers) {
        if (values[index] !== undefined) {
          contests ??= new Map();
          const rivals = contests.get(index) ?? keys.slice(index, index + 1);
          rivals.push(key);
          contests.set(index, rivals);
        }
        if (keys[index] !== key) keys = keys.with(index, key);
        values[index] = value;
      }
    }
    contests?.forEach((rivals, index) => {
      const winner = chosenAmong(rivals, fields, parent);
      const isDecided = typeof winner === 'string';
      keys = keys.with(index, isDecided ? winner : (this.names[index] ?? ''));
      values[index] = isDecided ? fields[winner] : winner;
      if (isDecided) for (const key of rivals) if (key !== winner) untaken.push(key);
    });
    for (const taker of this.#aboutElement) {
      if (values[taker.index] === undefined) values[taker.index] = aboutElement(taker, parent);
    }
    return { values, keys, others: this.#othersAmong(untaken, fields) };
  }

  /** The members that could take a node. Those that state most about it leave the rest nothing. */
  takersOf(key: string, node: XmlNode | undefined, parent: XmlNode | undefined): readonly Taker[] {
    if (node === undefined) return this.#byName.get(key) ?? NO_TAKERS;
    const named = this.#byName.get(node.name.written) ?? this.#byName.get(node.name.local);
    if (named === undefined) return NO_TAKERS;
    const isListed = this.ignored.singlesOut(key, node, parent);
    const first = named[0];
    if (named.length === 1 && first && !isListed) {
      return isOfKind(node, first.place) ? named : NO_TAKERS;
    }
    // A field that asks for this very kind of node wins over `ignore`.
    const fitting = named.filter(
      ({ place }) =>
        isOfKind(node, place) && (!isListed || place.attribute || place.namespace !== undefined),
    );
    const most = Math.max(...fitting.map(precisionOf));
    return fitting.filter((taker) => precisionOf(taker) === most);
  }

  /** Whether a node that no member takes may be sent all the same. */
  allows(key: string, sent: unknown): boolean {
    const node = firstNode(sent);
    const isLayout = node ? node.name.written === 'xml:space' : key === TEXT_KEY && isSpace(sent);
    return isLayout || this.ignored.covers(key, node);
  }

  /** `issueOf` may say something better about a name, or pass over it. */
  report(
    others: Values,
    context: ValidationContext,
    issueOf = (key: string): Detail | undefined => issues.unexpected(closestName(key, this.names)),
  ): void {
    for (const key of Object.keys(others)) {
      if (context.isFull) return;
      const detail = issueOf(key);
      if (detail === undefined || refuseMixedWithin(others[key], context)) continue;
      context.fail(this.#nearMiss(firstNode(others[key])) ?? detail, 'unexpected', [key]);
    }
  }

  #nearMiss(node: XmlNode | undefined): Detail | undefined {
    const [taker] = (node && this.#byName.get(node.name.local)) ?? [];
    if (node === undefined || taker === undefined) return undefined;
    // One that fits has lost to a node of its parent's namespace, and needs no advice.
    return isOfKind(node, taker.place)
      ? issues.unexpected()
      : xmlIssues.nearMiss(taker.place, node);
  }

  #othersAmong(untaken: readonly string[], fields: Values): Values {
    const others: PlainObject = {};
    for (const key of untaken) {
      if (this.allows(key, fields[key])) continue;
      // A prefix shows why a node is not the field of the same name.
      const written = this.#byName.has(key) ? firstNode(fields[key])?.name.written : undefined;
      others[written === undefined || Object.hasOwn(fields, written) ? key : written] = fields[key];
    }
    return others;
  }

  /** An element with no attributes or children has only its text. */
  #fieldsOf(sent: unknown): Values | undefined {
    const value = plainValue(sent);
    if (typeof value !== 'string') return isPlainObject(value) ? value : undefined;
    const takesText =
      sent instanceof XmlNode || this.#byName.has(TEXT_KEY) || this.ignored.covers(TEXT_KEY);
    if (takesText && value !== '') return { [TEXT_KEY]: value };
    return value.trim() === '' ? {} : undefined;
  }
}

/** The items inside a wrapper are its one member. */
export const matcherOf = /* @__PURE__ */ cachedFor((shape: Shape) => {
  if (shape.kind === 'object') return new Matcher(shape.members, shape.ignored);
  const isWrapper = shape.kind === 'list' && shape.element !== undefined;
  return new Matcher(
    isWrapper ? [{ name: shape.element, field: shape.item, required: false }] : [],
  );
});

/** Whether a node is an attribute and in a namespace as stated, if that is stated. */
export function isOfKind(node: XmlNode, { namespace, attribute }: XmlOptions): boolean {
  return (
    (attribute === undefined || attribute === node.isAttribute) &&
    (namespace === undefined || namespace === node.name.namespace.uri)
  );
}

function precisionOf({ place }: Taker): number {
  return 2 * Number(place.namespace !== undefined) + Number(place.attribute !== undefined);
}

/** Of unlike nodes that share a local name, a member gets those of their parent's namespace. */
function chosenAmong(
  keys: readonly string[],
  fields: Values,
  parent: XmlNode | undefined,
): string | Unreadable {
  const own = keys.filter(
    (key) => !parent || (firstNode(fields[key])?.belongsTo(parent.name) ?? true),
  );
  const [only, other] = own;
  if (only !== undefined && other === undefined) return only;
  const rivals = (only === undefined ? keys : own).map((key) => firstNode(fields[key]));
  return new Unreadable(xmlIssues.ambiguous(rivals, only !== undefined));
}

function aboutElement({ place, member }: Taker, element: XmlNode | undefined): unknown {
  switch (place.name) {
    case TEXT_KEY:
      // An element without text has the empty text, so a required #text is never missing.
      return member.required ? '' : undefined;
    case NAME_KEY:
      return element && (optionNaming(element.name, member) ?? element.name.local);
    case TYPE_KEY:
      return element?.type && (optionNaming(element.type, member) ?? element.type.written);
    default: {
      const uri = element?.name.namespace.uri;
      const isTooLong = uri !== undefined && uri.length > LONGEST_NAMESPACE;
      return isTooLong ? new Unreadable(issues.tooLong(LONGEST_NAMESPACE)) : uri;
    }
  }
}

const expandedOptionsOf = cachedFor(({ field }: Member) =>
  alternativesOf(field)
    .flatMap((shape) => (shape.kind === 'oneOf' ? shape.options : []))
    .flatMap((option) => {
      const expanded = expandedName(option);
      return expanded ? { option, ...expanded } : [];
    }),
);

/** The option, such as `{urn:pay}Card`, that stands for a name under any prefix. */
function optionNaming({ local, namespace }: XmlName, member: Member): unknown {
  return expandedOptionsOf(member).find(
    (one) => one.name === local && one.namespace === namespace.uri,
  )?.option;
}
