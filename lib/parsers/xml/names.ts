export const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
export const XML = 'http://www.w3.org/XML/1998/namespace';

/** A document has one for each URI, since comparing long URIs at every element would be slow. */
export interface Namespace {
  /** Empty for no namespace. */
  readonly uri: string;
}

export interface XmlName {
  /** With the sender's prefix. */
  readonly written: string;
  readonly local: string;
  readonly namespace: Namespace;
}

const NO_NAMESPACE: Namespace = { uri: '' };

/** Senders use xsi without declaring it. */
const PREDECLARED = new Map([
  ['xml', XML],
  ['xsi', XSI],
]);

/** The prefixes that are in force in an element. The default namespace has the empty prefix. */
export class Scope {
  private readonly defaultNamespace: Namespace;

  constructor(
    private readonly outer?: Scope,
    private readonly declared?: ReadonlyMap<string, Namespace>,
    private readonly byUri = new Map<string, Namespace>(),
  ) {
    this.defaultNamespace = declared?.get('') ?? outer?.defaultNamespace ?? NO_NAMESPACE;
  }

  declaring(declarations: readonly (readonly [prefix: string, uri: string])[]): Scope {
    const declared = new Map(declarations.map(([prefix, uri]) => [prefix, this.named(uri)]));
    return new Scope(this, declared, this.byUri);
  }

  /** The default namespace does not apply to an attribute. */
  resolve(written: string, isAttribute = false): XmlName {
    const colon = written.indexOf(':');
    // "a:1" is a name with no prefix, since a local name cannot start with a digit.
    if (colon < 1 || !/\D/.test(written.charAt(colon + 1))) {
      const namespace = isAttribute ? NO_NAMESPACE : this.defaultNamespace;
      return { written, local: written, namespace };
    }
    const namespace = this.boundTo(written.slice(0, colon));
    return { written, local: written.slice(colon + 1), namespace };
  }

  /** A prefix that nobody declared stands for a namespace of its own. */
  private boundTo(prefix: string): Namespace {
    return (
      this.declared?.get(prefix) ??
      this.outer?.boundTo(prefix) ??
      this.named(PREDECLARED.get(prefix) ?? `${prefix}:`)
    );
  }

  private named(uri: string): Namespace {
    let namespace = uri === '' ? NO_NAMESPACE : this.byUri.get(uri);
    if (namespace === undefined) this.byUri.set(uri, (namespace = { uri }));
    return namespace;
  }
}
