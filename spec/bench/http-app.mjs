// The app of http.mjs as plain data and plain functions, which every server is built from.
export const RESOURCES = Array.from({ length: 30 }, (_, index) => ({
  path: `/things${index}`,
  // Each resource has rows of its own shape, as in a real app.
  title: `title${index}`,
}));

export const STATES = ['draft', 'open', 'closed'];

function rowOf({ title }, id) {
  return {
    id,
    [title]: `Thing number ${id}`,
    state: STATES[id % 3],
    price: id + 0.5,
    createdAt: new Date(1_790_000_000_000 + id * 86_461_001),
    note: id % 2 ? null : 'Handle with care',
    tags: ['red', 'large'],
    owner: { id: 7, name: 'Ada Example' },
    passwordHash: 'e3b0c44298fc1c149afbf4c8996fb924',
    revision: 3,
  };
}

export function storeFor(resource) {
  const rows = Array.from({ length: 25 }, (_, index) => rowOf(resource, index + 1));
  return {
    page: async (limit) => rows.slice(0, limit),
    find: async (id) => rows[id - 1],
    add: async (title, state, note) => ({ ...rows[0], [resource.title]: title, state, note }),
  };
}

const USERS = new Map([['Bearer abc', { id: 7 }]]);
export const userOf = (authorization) => USERS.get(authorization);

function request(line, data) {
  const body = data === undefined ? '' : JSON.stringify(data);
  const headers = [
    'Host: localhost',
    'User-Agent: bench/1.0',
    'Accept: application/json',
    'Authorization: Bearer abc',
    ...(body ? ['Content-Type: application/json', `Content-Length: ${body.length}`] : []),
  ];
  return Buffer.from(`${line} HTTP/1.1\r\n${headers.join('\r\n')}\r\n\r\n${body}`);
}

const posting =
  (change) =>
  ({ path, title }) =>
    request(`POST ${path}`, { [title]: 'A new thing', state: 'open', tags: ['red'], ...change });

/** The status that each kind of request must get, and its bytes for a resource. */
export const REQUESTS = {
  'a page of 25 rows': { status: 200, bytesFor: ({ path }) => request(`GET ${path}?limit=25`) },
  'one row by id': { status: 200, bytesFor: ({ path }) => request(`GET ${path}/7`) },
  'a POST, 201': { status: 201, bytesFor: posting({}) },
  'the POST refused, 422': { status: 422, bytesFor: posting({ state: 'lost' }) },
};
