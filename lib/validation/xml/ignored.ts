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
  covers(key: string, node?: XmlNode): boolean {
    if (this.entries.length === 0) return false;
    if (node === undefined) return this.#lists(key);
    const { local, written } = node.name;
    const names = [key, local, written, node.isAttribute ? `@${written}` : key];
    return names.some(this.#lists) || this.singlesOut(key, node);
  }

  /** Whether it is listed by more than its local name, so that a field of that name must leave it. */
  singlesOut(key: string, node: XmlNode, parent?: XmlNode): boolean {
    if (this.entries.length === 0) return false;
    const { written, local, namespace } = node.name;
    // A pattern such as /^x/ is not meant for the prefix x.
    const isPrefixListed = this.#lists(written) && !this.#lists(written.replace(':', ''));
    return (
      (key !== local && this.#lists(key)) ||
      (isPrefixListed && !(parent && node.belongsTo(parent.name))) ||
      this.#expanded.some((one) => one.name === local && one.namespace === namespace.uri)
    );
  }
}
