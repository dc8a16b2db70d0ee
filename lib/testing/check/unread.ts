import { namesSoughtIn } from '../../binding/placement.js';
import type { Plan } from '../../binding/plan.js';
import { isIgnored } from '../../description/object-shape.js';
import { SPEC_KEYS } from '../../pipeline/settings.js';
import { isPlainObject } from '../../support/plain.js';

// Mistakes that an engine accepts, since a program that has them may still work.

export function unreadParameters(plan: Plan): string[] {
  const { route, shape } = plan;
  const read = namesSoughtIn(plan, 'path');
  return (route?.names ?? [])
    .filter((name) => !read.includes(name) && !isIgnored(shape, name))
    .map((name) => `no field reads ":${name}" of its route; add one, or list it under "ignore"`);
}

/** A class has members of its own, and so has a literal whose methods say `this.name`. */
export function unreadKeys(spec: unknown): string[] {
  if (!isPlainObject(spec)) return [];
  const code = Object.values(spec)
    .filter((value) => typeof value === 'function')
    .join();
  const ownWords = new Set(Array.from(code.matchAll(/\bthis\.([\w$]+)/g), ([, word]) => word));
  return Object.keys(spec)
    .filter((key) => !SPEC_KEYS.some((known) => known === key) && !ownWords.has(key))
    .map((key) => `nothing reads its key "${key}"`);
}
