// The app of http.mjs as plain data and plain functions, which every server is built from.
export const RESOURCES = Array.from({ length: 30 }, (_, index) => ({
  path: `/things${index}`,
  title: `title${index}`,
}));

export function storeFor(kind, { title }) {
  const rows = Array.from({ length: 25 }, (_, index) => kind.rowOf(title, index + 1));
  const byId = new Map(rows.map((row) => [row.id, row]));
  return {
    page: async (limit) => rows.slice(0, limit),
    find: async (id) => byId.get(id),
    add: async (sent) => ({ ...rows[0], ...kind.stored(title, sent) }),
  };
}

const USERS = new Map([['Bearer abc', { id: 7 }]]);
export const userOf = (authorization) => USERS.get(authorization);

/** The status that each kind of request must get, and its bytes for a resource. */
export function requestsFor(kind) {
  function request(line, data) {
    const body = data === undefined ? '' : JSON.stringify(data);
    const length = `Content-Length: ${Buffer.byteLength(body)}`;
    const headers = [
      'Host: localhost',
      ...kind.headers,
      'Authorization: Bearer abc',
      ...(body ? ['Content-Type: application/json', length] : []),
    ];
    return Buffer.from(`${line} HTTP/1.1\r\n${headers.join('\r\n')}\r\n\r\n${body}`);
  }
  const getting =
    (rest) =>
    ({ path }) =>
      request(`GET ${path}${rest}`);
  const posting =
    (change) =>
    ({ path, title }) =>
      request(`POST ${path}`, { ...kind.posted(title), ...change });
  return {
    'a page of 25 rows': { status: 200, bytesFor: getting(`?${kind.search}`) },
    'one row by id': { status: 200, bytesFor: getting(`/${kind.idOf(7)}`) },
    'a POST, 201': { status: 201, bytesFor: posting({}) },
    'the POST refused, 422': { status: 422, bytesFor: posting(kind.spoilt) },
  };
}
