import { XML, XSI } from '../../parsers/xml/names.js';

interface Name {
  name: string;
  /** If it is not given, an element has its parent's and an attribute has none. */
  namespace?: string | undefined;
}

export interface Attribute extends Name {
  /** The value of xsi:type may be a name. */
  readonly value: string | Name;
}

export interface Element extends Name {
  readonly attributes: Attribute[];
  content: string | readonly Element[];
}

const USUAL_PREFIXES = new Map([
  [XML, 'xml'],
  [XSI, 'xsi'],
]);

/**
 * Senders choose their own prefixes and default namespaces, so generated documents should vary too.
 * The choices follow from the content, so that the same data always gives the same text.
 */
export function xmlText(root: Element): string {
  let state = 0;
  for (const sign of JSON.stringify(root)) state = (state * 31 + sign.charCodeAt(0)) % 65_521;
  const choose = (): number => (state = (state * 75 + 74) % 65_537) % 3;
  return written(root, '', new Map([['', '']]), choose);
}

function written(
  element: Element,
  ofParent: string,
  outer: ReadonlyMap<string, string>,
  choose: () => number,
): string {
  const { namespace = ofParent, attributes, content } = element;
  // The prefixes that this tag uses, which cannot be bound to anything else in it.
  const used = new Map<string, string>();
  const qualified = ({ name, namespace: uri = '' }: Name, mayBeDefault = false): string => {
    if (uri === '' && !mayBeDefault) return name;
    const choice = uri === '' ? 0 : choose();
    let prefix = USUAL_PREFIXES.get(uri) ?? (choice === 0 && mayBeDefault ? '' : `ns${choice}`);
    while ((used.get(prefix) ?? uri) !== uri) prefix += 'x';
    used.set(prefix, uri);
    return prefix === '' ? name : `${prefix}:${name}`;
  };
  const tag = qualified({ name: element.name, namespace }, true);
  const pairs = attributes.map(({ value, ...name }) => [
    qualified(name),
    typeof value === 'string' ? value : qualified(value),
  ]);
  const declarations = [...used]
    .filter(([prefix, uri]) => uri !== XML && outer.get(prefix) !== uri)
    .map(([prefix, uri]) => [prefix === '' ? 'xmlns' : `xmlns:${prefix}`, uri]);
  const head = [...declarations, ...pairs].map(
    ([name = '', text = '']) => ` ${name}="${escaped(text)}"`,
  );
  const scope = new Map([...outer, ...used]);
  const inside =
    typeof content === 'string'
      ? escaped(content)
      : content.map((child) => written(child, namespace, scope, choose)).join('');
  return `<${tag}${head.join('')}>${inside}</${tag}>`;
}

/** Tabs and line breaks too, since a parser normalises the literal ones. */
function escaped(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
