import fc from 'fast-check';
import { SaxesParser } from 'saxes';

// Rewrites a document by saxes' own reading of namespaces, which the library does not use.

export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const XMLNS = 'http://www.w3.org/2000/xmlns/';

/** The root element, as `{ uri, local, attributes, children }`. A child may be text. */
export function elementsOf(text) {
  const parser = new SaxesParser({ xmlns: true });
  const open = [{ children: [] }];
  parser.on('opentag', ({ uri, local, attributes }) => {
    const own = Object.values(attributes).filter((one) => one.uri !== XMLNS);
    const element = { uri, local, attributes: own.map(withQualifiedType), children: [] };
    open.at(-1).children.push(element);
    open.push(element);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', (content) => open.at(-1).children.push(content));
  parser.write(text).close();
  return open[0].children.find((child) => typeof child !== 'string');

  function withQualifiedType({ uri, local, value }) {
    const [prefix, name] = value.split(':');
    const bound = uri === XSI && local === 'type' && name && parser.resolve(prefix);
    return { uri, local, value: bound ? { uri: bound, local: name } : value };
  }
}

export function* everyElement(element) {
  yield element;
  for (const child of element.children) if (typeof child !== 'string') yield* everyElement(child);
}

const escaped = (text) => text.replace(/[&<>"\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Endless small numbers, which choose how each name is spelled. */
export const anySpelling = fc.infiniteStream(fc.nat(3));

/** Writes elements with default namespaces, and prefixes that are bound again and again. */
export function written(element, choices = [].values(), outer = { '': '' }) {
  const scope = { ...outer };
  const used = new Set();
  const qualified = ({ uri, local }, mayBeDefault) => {
    if (uri === '' && !mayBeDefault) return local;
    const choice = uri === '' ? 0 : (choices.next().value ?? 0);
    let prefix = choice === 0 && mayBeDefault ? '' : `p${choice}`;
    while (used.has(prefix) && scope[prefix] !== uri) prefix += 'x';
    used.add(prefix);
    scope[prefix] = uri;
    return prefix === '' ? local : `${prefix}:${local}`;
  };
  const name = qualified(element, true);
  const attributes = element.attributes.map(({ value, ...attribute }) => {
    const text = typeof value === 'string' ? escaped(value) : qualified(value, false);
    return ` ${qualified(attribute, false)}="${text}"`;
  });
  const declarations = Object.entries(scope)
    .filter(([prefix, uri]) => outer[prefix] !== uri)
    .map(([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}="${uri}"`);
  const content = element.children.map((child) =>
    typeof child === 'string' ? escaped(child) : written(child, choices, scope),
  );
  return `<${name}${declarations.join('')}${attributes.join('')}>${content.join('')}</${name}>`;
}
