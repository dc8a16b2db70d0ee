export function pathOf(url: string): string {
  const end = url.indexOf('?');
  const path = end === -1 ? url : url.slice(0, end);
  // A proxy may send the whole URL.
  return path.startsWith('/') ? path : `/${path.replace(/^[^/]*\/\/[^/]*\/?/, '')}`;
}

export function queryOf(url: string): string | undefined {
  const start = url.indexOf('?');
  return start === -1 ? undefined : url.slice(start);
}
