import { shorten } from '../../errors/names.js';
import { requestErrors } from '../../errors/request-errors.js';
import { own, type PlainObject } from '../../support/plain.js';
import type { Namespace, XmlName } from './names.js';
import { firstNode, type XmlNode } from './node.js';

/** Or else one long declaration would be copied into a key in every element. */
const LONGEST_URI = 100;

/** Keys nodes by their local names. Only those of one kind and one namespace become a list. */
export function keyedByName(nodes: readonly XmlNode[], parent: XmlName): PlainObject {
  if (nodes.some(({ name }) => name.local === '__proto__')) throw requestErrors.protoKey();
  const fields: PlainObject = {};
  for (const node of nodes) {
    const { local, namespace } = node.name;
    const earlier = own(fields, local);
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
  const elements = groupsOf(nodes.filter((node) => !node.isAttribute));
  const groups = [...elements, ...groupsOf(nodes.filter((node) => node.isAttribute))];
  const counts = new Map<string, number>();
  for (const [{ name }] of groups) counts.set(name.local, (counts.get(name.local) ?? 0) + 1);

  const fields: PlainObject = {};
  const keep = (group: Group, key: string): boolean => {
    const isFree = !Object.hasOwn(fields, key);
    if (isFree) fields[key] = group.length > 1 ? group : group[0];
    return isFree;
  };
  const others = groups.filter((group) => {
    const [first] = group;
    const hasClaim = counts.get(first.name.local) === 1 || first.belongsTo(parent);
    return !(hasClaim && keep(group, first.name.local));
  });
  for (const [index, group] of others.entries()) {
    const [{ name, isAttribute }] = group;
    const uri = shorten(name.namespace.uri, LONGEST_URI);
    const qualified = isAttribute ? `@${name.written}` : `{${uri}}${name.local}`;
    [name.written, qualified, `${qualified} ${index}`].some((key) => keep(group, key));
  }
  return fields;
}

function groupsOf(nodes: readonly XmlNode[]): Group[] {
  const groups: Group[] = [];
  const byNamespace = new Map<Namespace, Map<string, Group>>();
  for (const node of nodes) {
    const { local, namespace } = node.name;
    const byName = byNamespace.get(namespace) ?? new Map<string, Group>();
    if (byName.get(local)?.push(node) !== undefined) continue;
    const group: Group = [node];
    groups.push(group);
    byNamespace.set(namespace, byName.set(local, group));
  }
  return groups;
}
