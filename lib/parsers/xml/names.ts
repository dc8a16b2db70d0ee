import { decodeReferences } from './text.js';

export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XML = 'http://www.w3.org/XML/1998/namespace';

/** A document has one for each URI, since comparing long URIs at every element would be slow. */
export interface Namespace {
  /** Empty for no namespace. */
  readonly uri: string;
  readonly id: number;
}

export interface XmlName {
  /** With the sender's prefix. */
  readonly written: string;
  readonly local: string;
  readonly namespace: Namespace;
}

const NO_NAMESPACE: Namespace = { uri: '', id: 0 };

/** Senders use xsi without declaring it. */
const PREDECLARED = new Map([
  ['xml', XML],
  ['xsi', XSI],
]);

/** The prefixes that are in force in an element. The default namespace has the empty prefix. */
export class Scope {
  readonly #outer: Scope | undefined;
  readonly #declared: ReadonlyMap<string, Namespace> | undefined;
  readonly #elementNames = new Map<string, XmlName>();
  /** The outermost scope has those of the whole document. */
  #byUri: Map<string, Namespace> | undefined;

  constructor(outer?: Scope, declarations?: readonly (readonly [prefix: string, uri: string])[]) {
    this.#outer = outer;
    this.#declared =
      declarations && new Map(declarations.map(([prefix, uri]) => [prefix, this.#named(uri)]));
  }

  /** Rows repeat their names, so each is resolved once. It may still hold references. */
  elementNamed(spelled: string): XmlName {
    let name = this.#elementNames.get(spelled);
    if (name === undefined) {
      this.#elementNames.set(spelled, (name = this.resolve(decodeReferences(spelled))));
    }
    return name;
  }

  /** The default namespace does not apply to an attribute. */
  resolve(written: string, isAttribute = false): XmlName {
    const colon = written.indexOf(':');
    // "a:1" is a name with no prefix, since a local name cannot start with a digit.
    if (colon < 1 || !/\D/.test(written.charAt(colon + 1))) {
      return { written, local: written, namespace: isAttribute ? NO_NAMESPACE : this.#boundTo('') };
    }
    const namespace = this.#boundTo(written.slice(0, colon));
    return { written, local: written.slice(colon + 1), namespace };
  }

  /** A prefix that nobody declared stands for a namespace of its own. */
  #boundTo(prefix: string): Namespace {
    const declared = this.#declared?.get(prefix);
    if (declared) return declared;
    if (this.#outer) return this.#outer.#boundTo(prefix);
    return this.#named(prefix && (PREDECLARED.get(prefix) ?? `${prefix}:`));
  }

  #named(uri: string): Namespace {
    if (uri === '') return NO_NAMESPACE;
    if (this.#outer) return this.#outer.#named(uri);
    const byUri = (this.#byUri ??= new Map<string, Namespace>());
    const namespace = byUri.get(uri) ?? { uri, id: byUri.size + 1 };
    byUri.set(uri, namespace);
    return namespace;
  }
}
