/** The names by which tools recognise their own objects. Each is needed by a test of that tool. */
const PROBES: ReadonlySet<string> = new Set([
  // Jest and Vitest
  'asymmetricMatch',
  '$$typeof',
  'nodeType',
  'tagName',
  '_isMockFunction',
  '@@__IMMUTABLE_ITERABLE__@@',
  '@@__IMMUTABLE_RECORD__@@',
  // chai
  'inspect',
  // pg
  'toPostgres',
  // MongoDB
  '_bsontype',
  'toBSON',
]);

export function isToolProbe(name: string): boolean {
  return PROBES.has(name);
}

/** What `in` gives for an undeclared name that a tool asks about; undefined for any other name. */
export function answerToIn(name: string): boolean | undefined {
  // chai and Vitest ask for the first, and node:assert for the second, to describe a value.
  if (name === 'constructor') return true;
  return name === 'stack' || isToolProbe(name) ? false : undefined;
}
