import type { Description, Shape, ShapeOf } from './description.js';

/** What the rest of the library may ask about a kind of field. */
interface Traits {
  /** What its values look like as they are sent. With `varies`, the data decides. */
  readonly structure: 'single' | 'list' | 'map' | 'varies';
  /** Whether it hands the whole value to one of its children. */
  readonly isUnion: boolean;
  /** Whether it is another library's validator, which we cannot look into. */
  readonly isForeign: boolean;
  /** Whether a name with no value, as in `?dryRun`, means true. */
  readonly isFlag: boolean;
  /** Whether it can describe the keys of a record. */
  readonly isKey: boolean;
  readonly takesFile: boolean;
  /** Whether its value may have keys that the sender chose. */
  readonly hasOpenKeys: boolean;
}

type Kind = Shape['kind'];
type Children<K extends Kind> = (shape: ShapeOf<K>) => readonly Description[];

const SINGLE = {
  structure: 'single',
  isUnion: false,
  isForeign: false,
  isFlag: false,
  isKey: false,
  takesFile: false,
  hasOpenKeys: false,
  children: () => [],
} as const;
const KEY = { ...SINGLE, isKey: true };
const FLAG = { ...SINGLE, isFlag: true };
const MAP = { ...SINGLE, structure: 'map' } as const;
const OPEN = { ...SINGLE, structure: 'varies', hasOpenKeys: true } as const;
const FOREIGN = { ...OPEN, isForeign: true, takesFile: true };

const KINDS: { readonly [K in Kind]: Traits & { readonly children: Children<K> } } = {
  text: KEY,
  string: KEY,
  oneOf: KEY,
  integer: KEY,
  bigInteger: KEY,
  date: KEY,
  time: KEY,
  number: SINGLE,
  decimal: SINGLE,
  dateTime: SINGLE,
  boolean: FLAG,
  checkbox: FLAG,
  file: { ...SINGLE, takesFile: true },
  embeddedJson: { ...SINGLE, takesFile: true, children: ({ inner }) => [inner] },
  list: { ...SINGLE, structure: 'list', children: ({ item }) => [item] },
  object: {
    ...MAP,
    children: ({ members, rest }) => members.map(({ field }) => field).concat(rest ?? []),
  },
  record: { ...MAP, hasOpenKeys: true, children: ({ key, value }) => [key, value] },
  variant: {
    ...MAP,
    isUnion: true,
    children: ({ branches, otherwise }) => [...branches.values()].concat(otherwise ?? []),
  },
  anyOf: { ...SINGLE, structure: 'varies', isUnion: true, children: ({ branches }) => branches },
  anyJson: OPEN,
  codec: FOREIGN,
  schema: FOREIGN,
};

export function traitsOf({ kind }: Shape): Traits {
  return KINDS[kind];
}

export function childrenOf<K extends Kind>(
  shape: ShapeOf<K> & { kind: K },
): readonly Description[] {
  const { children }: (typeof KINDS)[K] = KINDS[shape.kind];
  return children(shape);
}

export function isContainer(shape: Shape): boolean {
  const { structure } = traitsOf(shape);
  return structure === 'list' || structure === 'map';
}

export function hasRest(shape: Shape): boolean {
  return shape.kind === 'object' && shape.rest !== undefined;
}

export const isFlag = ({ shape }: Description): boolean => traitsOf(shape).isFlag;
export const isForeign = (shape: Shape): boolean => traitsOf(shape).isForeign;
