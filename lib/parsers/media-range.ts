/** Whether a lower-case media type is in a range: `text/csv`, `image/*` or `application/*+json`. */
export function inMediaRange(type: string, range: string): boolean {
  if (type === range) return true;
  const [group, subtype = ''] = range.split('/');
  if (!subtype.startsWith('*') || !type.includes('/')) return false;
  return (group === '*' || type.startsWith(`${group ?? ''}/`)) && type.endsWith(subtype.slice(1));
}

export function isMediaRange(range: unknown): boolean {
  return typeof range === 'string' && /^[\w!#$&^.+*-]+\/[\w!#$&^.+*-]+$/.test(range);
}
