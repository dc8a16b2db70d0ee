import { shorten } from '../../errors/names.js';
import type { PlainObject } from '../../support/plain.js';
import type { XmlName } from './names.js';
import { firstNode, type XmlNode } from './node.js';

/** Or else one long declaration would be copied into a key in every element. */
const LONGEST_URI = 100;

/** Keys nodes by their local names. Only those of one kind and one namespace become a list. */
export function keyedByName(nodes: readonly XmlNode[], parent: XmlName): PlainObject {
  const fields: PlainObject = {};
  for (const node of nodes) {
    const { local, namespace } = node.name;
    const earlier = fields[local];
    const first = firstNode(earlier);
    if (first === undefined) fields[local] = node;
    else if (first.role !== node.role || first.name.namespace !== namespace) {
      return keyedApart(nodes, parent);
    } else if (Array.isArray(earlier)) earlier.push(node);
    else fields[local] = [first, node];
  }
  return fields;
}

type Group = [XmlNode, ...XmlNode[]];

/** Where unlike nodes share a local name, it goes to the parent's own, and to an element first. */
function keyedApart(nodes: readonly XmlNode[], parent: XmlName): PlainObject {
  const groups = new Map<string, Group>();
  const counts = new Map<string, number>();
  for (const node of nodes.toSorted((a, b) => Number(a.isAttribute) - Number(b.isAttribute))) {
    const { local, namespace } = node.name;
    const identity = `${node.role} ${namespace.id} ${local}`;
    if (groups.get(identity)?.push(node)) continue;
    groups.set(identity, [node]);
    counts.set(local, (counts.get(local) ?? 0) + 1);
  }

  const fields: PlainObject = {};
  const keep = (group: Group, key: string): boolean => {
    const isFree = !Object.hasOwn(fields, key);
    if (isFree) fields[key] = group.length > 1 ? group : group[0];
    return isFree;
  };
  const others = [...groups.values()].filter((group) => {
    const [first] = group;
    const hasClaim = counts.get(first.name.local) === 1 || first.belongsTo(parent);
    return !(hasClaim && keep(group, first.name.local));
  });
  for (const group of others) {
    const [{ name, isAttribute }] = group;
    const { uri, id } = name.namespace;
    const qualified = isAttribute
      ? `@${name.written}`
      : `{${shorten(uri, LONGEST_URI)}}${name.local}`;
    [name.written, qualified, `${qualified} ${id}`].some((key) => keep(group, key));
  }
  return fields;
}
