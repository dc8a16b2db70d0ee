import type { Plan } from '../../binding/plan.js';
import type { Tree } from '../../parsers/tree.js';
import type { Submitted } from '../../pipeline/contracts.js';
import { filterKeys, isPlainObject } from '../../support/plain.js';
import { MARKER_NAME, readMarkers, type Markers } from './markers.js';

/** What a form is drawn from. */
export interface Page {
  readonly values: Submitted;
  readonly markers?: Markers | undefined;
  /** Whether the values were stored, and not sent. */
  readonly isStored?: true;
  /** The stored values that cannot be drawn without their markers. */
  readonly fragile?: readonly (readonly string[])[];
  /** By the name of its row, each stored item of a list that `values` has as one text. */
  readonly joined?: ReadonlyMap<string, string>;
  /** What `load` gave. */
  readonly data?: unknown;
}

/** A form's body without its markers, and those. Undefined if it has none. */
export function takeMarkers(
  body: Tree,
  { limits, shape }: Plan,
): { readonly body: Tree; readonly markers: Markers } | undefined {
  const { data, dialect } = body;
  if (shape.names.includes(MARKER_NAME)) return undefined;
  if (dialect !== 'text' || !isPlainObject(data) || !Object.hasOwn(data, MARKER_NAME)) {
    return undefined;
  }
  return {
    body: { ...body, data: filterKeys(data, (key) => key !== MARKER_NAME) },
    markers: readMarkers([data[MARKER_NAME]].flat(), limits),
  };
}
