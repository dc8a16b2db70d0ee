import { isList, isPlainObject, mapValues, type PlainObject } from '../support/plain.js';

/** What a format said about a value, beyond the value itself. */
export type Note =
  /** A name with no "=" in a form or query. */
  | { readonly kind: 'bare' }
  /** A JSON number with more digits than a double holds. A custom parser may lose the literal. */
  | { readonly kind: 'rounded'; readonly literal: string | undefined }
  /** A path parameter that holds an escaped comma, split at its other commas. */
  | { readonly kind: 'segment'; readonly items: readonly string[] }
  /** What a form's marker says that its inputs mean. If that is refused, `asText` is read, if any. */
  | { readonly kind: 'data'; readonly asText: unknown }
  /** An XmlNode. */
  | { readonly kind: 'node' }
  /** An element that a custom parser has moved. `members` has its xsi:type, for a field that declares it. */
  | { readonly kind: 'typed'; readonly members: Readonly<PlainObject> };

/** Stands in a tree for `value`. Only our own validators ever see one. */
export class Annotated {
  constructor(
    readonly value: unknown,
    readonly note: Note,
  ) {}

  /** What stands for it in data that a custom parser has rearranged. */
  moved(): unknown {
    return this;
  }

  // So that it is not taken for an object with members.
  get [Symbol.toStringTag](): string {
    return this.note.kind;
  }
}

export const BARE = new Annotated('', { kind: 'bare' });

/** Whether a value in a form is to be read as typed data. */
export function isMarkedData(value: unknown): value is Annotated & { note: { kind: 'data' } } {
  return value instanceof Annotated && value.note.kind === 'data';
}

export function plainValue(value: unknown): unknown {
  return value instanceof Annotated ? value.value : value;
}

/** A copy of a tree as users see it. */
export function withoutAnnotations(tree: unknown): unknown {
  const value = plainValue(tree);
  if (isList(value)) return value.map(withoutAnnotations);
  return isPlainObject(value) ? mapValues(value, withoutAnnotations) : value;
}

export type Lifted = readonly (readonly [holder: object, key: string, annotated: Annotated])[];

/** Replaces the annotated values inside a container by plain ones, and says where they were. */
export function liftAnnotations(root: object): Lifted {
  const lifted: Lifted[number][] = [];
  const visit = (holder: object): void => {
    for (const key of Object.keys(holder)) {
      const found: unknown = Reflect.get(holder, key);
      const value = plainValue(found);
      if (found instanceof Annotated) {
        lifted.push([holder, key, found]);
        Reflect.set(holder, key, value);
      }
      if (isList(value) || isPlainObject(value)) visit(value);
    }
  };
  visit(root);
  return lifted;
}

/** Puts each annotation back, unless its value has been changed since. */
export function restoreAnnotations(lifted: Lifted, wasMoved: boolean): void {
  // The innermost first, since a moved one may copy its value.
  for (const [holder, key, annotated] of lifted.toReversed()) {
    if (!Object.is(Reflect.get(holder, key), annotated.value)) continue;
    Reflect.set(holder, key, wasMoved ? annotated.moved() : annotated);
  }
}
