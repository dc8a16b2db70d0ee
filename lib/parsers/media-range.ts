/** Whether a lower-case media type is in a range: `text/csv`, `image/*` or `application/*+json`. */
export function inMediaRange(type: string, range: string): boolean {
  if (type === range) return true;
  const star = range.indexOf('/*') + 1;
  if (star === 0 || !type.includes('/')) return false;
  const inGroup = range.startsWith('*/') || type.startsWith(range.slice(0, star));
  return inGroup && type.endsWith(range.slice(star + 1));
}

export function isMediaRange(range: unknown): boolean {
  return typeof range === 'string' && /^[\w!#$&^.+*-]+\/[\w!#$&^.+*-]+$/.test(range);
}
