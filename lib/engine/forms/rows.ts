import type { Submitted } from '../../pipeline/contracts.js';
import { keysOf } from '../../binding/form-inputs.js';

/** The names that a form holds, key by key. */
export type NameTree = Map<string, NameTree>;

export function nameTreeOf(sent: Submitted): NameTree {
  const root: NameTree = new Map();
  for (const name of Object.keys(sent)) {
    let node = root;
    for (const key of keysOf(name)) {
      const child: NameTree = node.get(key) ?? new Map<string, NameTree>();
      node.set(key, child);
      node = child;
    }
  }
  return root;
}

/** The keys that follow these in some name. */
export function keysAfter(tree: NameTree, keys: readonly string[]): string[] {
  const node = keys.reduce<NameTree | undefined>((parent, key) => parent?.get(key), tree);
  return [...(node?.keys() ?? [])];
}

/** Positions after the last of these keys. */
export function spareKeys(keys: readonly string[], count: number): string[] {
  const positions = keys.map(Number).filter(Number.isSafeInteger);
  const last = positions.reduce((most, position) => Math.max(most, position), -1);
  return Array.from({ length: count }, (_, index) => String(BigInt(last) + BigInt(index + 1)));
}
