import type { ObjectShape } from '../../description/description.js';
import { objectShape } from '../../description/object-shape.js';
import { expandedName } from '../../description/xml.js';
import type { XmlNode } from '../../parsers/xml/node.js';

/** An object's `ignore`, as it applies to the nodes of an element. */
export class IgnoredNames {
  readonly #lists: (name: string) => boolean;
  readonly #expanded: readonly { namespace: string; name: string }[];

  constructor(private readonly entries: ObjectShape['ignored']) {
    this.#lists = objectShape([], { ignored: entries }).allows;
    this.#expanded = entries.flatMap((entry) => expandedName(entry) ?? []);
  }

  /** For a node that no field takes. */
  covers(key: string, node: XmlNode | undefined): boolean {
    if (this.entries.length === 0) return false;
    if (this.#lists(key)) return true;
    if (node === undefined) return false;
    return this.#lists(node.name.local) || this.#lists(node.name.written) || this.singlesOut(node);
  }

  /**
   * Whether it is listed as `media:title`, `{urn:media}title` or `@title`, so that the field `title`
   * must not take it. A prefix of the parent's own namespace tells nothing apart.
   */
  singlesOut(node: XmlNode, parent?: XmlNode): boolean {
    if (this.entries.length === 0) return false;
    const { written, local, namespace } = node.name;
    const isListed = (name: string): boolean =>
      // A pattern such as /^x/ is not meant for the prefix x.
      this.#lists(name) && !this.#lists(name.replace(/[@:]/g, ''));
    return (
      (node.isAttribute && isListed(`@${written}`)) ||
      (!(parent && node.belongsTo(parent.name)) && isListed(written)) ||
      this.#expanded.some((one) => one.name === local && one.namespace === namespace.uri)
    );
  }
}
