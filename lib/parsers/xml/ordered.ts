import loadXml from '../packages/xml.js';
import { requestErrors } from '../../errors/request-errors.js';
import { once } from '../../support/bounded-cache.js';

export const TEXT = '#text';
export const CDATA = '#cdata';
export const ATTRIBUTES = ':@';
export const ATTRIBUTE_PREFIX = '@';

/**
 * fast-xml-parser's ordered form: the first key is an element's name, TEXT or CDATA.
 * Names, text and attribute values still hold their references.
 */
export interface OrderedNode {
  readonly [name: string]: unknown;
  readonly [ATTRIBUTES]?: Readonly<Record<string, string>>;
}

const doNothing = (): void => undefined;

const OPTIONS = {
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: ATTRIBUTE_PREFIX,
  parseTagValue: false,
  // Has it leave each text alone, without a look at it.
  tagValueProcessor: () => undefined,
  trimValues: false,
  cdataPropName: CDATA,
  maxNestedTags: Infinity,
  jPath: false,
  // No well-formed tag is named #text or #cdata, so it need not compare each with those.
  strictReservedNames: false,
  // Its own decoding cannot tell "&#65;" from "&amp;#65;", and is costly to set up for each text.
  processEntities: false,
  entityDecoder: {
    decode: (text: string) => text,
    reset: doNothing,
    setXmlVersion: doNothing,
    setExternalEntities: doNothing,
    addInputEntities: doNothing,
  },
};

const parser = once(() => new (loadXml().XMLParser)(OPTIONS));

const RESERVED = '__|constructor|prototype|hasOwnProperty|toString|valueOf';

/** Far quicker than HAZARDS, which stops at every tag. */
const MAY_HAVE_HAZARDS = new RegExp(`<\\?|[\u1680\ufeff]|${RESERVED}`);

const HAZARDS = new RegExp(
  [
    // These two are matched only to be passed over.
    String.raw`<!\[CDATA\[[^]*?\]\]>`,
    '<!--[^]*?-->',
    // It loses text after an instruction that holds a quote.
    String.raw`<\?[^]*?\?>`,
    // It cuts names at these two characters.
    String.raw`[\u1680\ufeff]`,
    // It throws on, or renames, tags named like the members of Object.prototype.
    `</?(?=${RESERVED}).`,
  ].join('|'),
  'g',
);

/** Hides a hazard behind a character reference, which is decoded in names as it is in text. */
function defuse(hazard: string): string {
  if (hazard.startsWith('<!')) return hazard;
  if (hazard.startsWith('<?')) return '<!---->';
  return `${hazard.slice(0, -1)}&#${hazard.charCodeAt(hazard.length - 1)};`;
}

export function nameOf(node: OrderedNode): string {
  for (const key in node) return key;
  return '';
}

export function childNodesOf(node: OrderedNode, name: string): readonly OrderedNode[] {
  // Sound: in the ordered form, an element's or CDATA section's name keys a list of nodes.
  return node[name] as readonly OrderedNode[];
}

/** The text must be well-formed. */
export function readRootElement(text: string): OrderedNode {
  const nodes: unknown = parser().parse(
    MAY_HAVE_HAZARDS.test(text) ? text.replace(HAZARDS, defuse) : text,
  );
  const root = childNodesOf({ nodes }, 'nodes').find((node) => nameOf(node) !== TEXT);
  if (root === undefined) throw requestErrors.syntax('XML', 'there is no root element');
  return root;
}
