import type { XmlOptions } from '../../description/description.js';
import { issues } from '../../errors/field-issues.js';
import { detailOf, type Detail } from '../../errors/issue.js';
import { quoted } from '../../errors/names.js';
import type { XmlNode } from '../../parsers/xml/node.js';

/** Stands in a member's place for what cannot be given to its field. */
export class Unreadable {
  constructor(readonly detail: Detail) {}
}

function described({ name, namespace, attribute }: XmlOptions): string {
  const kind = attribute ? 'attribute' : 'element';
  const node = name === undefined ? `an ${kind}` : `the ${kind} ${quoted(name)}`;
  if (namespace === undefined) return node;
  return `${node} in ${namespace === '' ? 'no namespace' : `the namespace "${namespace}"`}`;
}

/** These have the codes of `issues`, so that every locale has a sentence for them. */
export const xmlIssues = {
  ambiguous: ([first, ...others]: readonly (XmlNode | undefined)[], areOwn: boolean): Detail => {
    const isOfBothKinds = others.some((node) => node?.role !== first?.role);
    const reason =
      isOfBothKinds &&
      (areOwn || others.every((node) => node?.name.namespace === first?.name.namespace))
        ? 'both as an attribute and as an element'
        : `in several namespaces${areOwn ? '' : ", none of which is its parent's"}`;
    return detailOf('several', `is sent ${reason}`);
  },
  /** For a node that has the name of a field, which asks for more. */
  nearMiss: ({ namespace, attribute }: XmlOptions, sent: XmlNode): Detail => {
    const wanted = described({ namespace, attribute: attribute ?? sent.isAttribute });
    return { ...issues.unexpected(), message: `is not expected; send it as ${wanted}` };
  },
  otherNode: (stated: XmlOptions): Detail =>
    issues.type({ name: 'object', expected: described(stated) }),
};
