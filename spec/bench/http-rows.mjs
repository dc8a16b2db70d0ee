// The kinds of resource that http.mjs serves. Each has its data, and equal rules in each library:
// for a row, its id, the query of a page, and the body of a POST. `title` names a member that
// differs from one resource to the next, so that each has rows of its own shape, as in a real app.

const closed = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
const [integer, text] = [{ type: 'integer' }, { type: 'string' }];
const formatted = (format) => ({ ...text, format });
const dateAt = (index) => new Date(1_790_000_000_000 + index * 86_461_001);

const STATES = ['draft', 'open', 'closed'];
const ROLES = ['owner', 'admin', 'member'];

/** Short ASCII text and numbers, asked for by a program. */
const plain = {
  idOf: (index) => index,
  rowOf: (title, id) => ({
    id,
    [title]: `Thing number ${id}`,
    state: STATES[id % 3],
    price: id + 0.5,
    createdAt: dateAt(id),
    note: id % 2 ? null : 'Handle with care',
    tags: ['red', 'large'],
    owner: { id: 7, name: 'Ada Example' },
    passwordHash: 'e3b0c44298fc1c149afbf4c8996fb924',
    revision: 3,
  }),
  headers: ['User-Agent: bench/1.0', 'Accept: application/json'],
  search: 'limit=25',
  posted: (title) => ({ [title]: 'A new thing', state: 'open', tags: ['red'] }),
  spoilt: { state: 'lost' },
  stored: (title, sent) => ({ [title]: sent[title], state: sent.state, note: sent.note ?? null }),

  ours(s, title) {
    const [state, tags] = [s.oneOf(STATES), s.list(s.text())];
    return {
      id: s.integer({ min: 1 }),
      query: { limit: s.integer({ min: 1, max: 100 }).default(25) },
      body: {
        required: { [title]: s.text({ min: 1, max: 100 }), state, tags },
        optional: { note: s.text() },
      },
      row: s.object({
        required: {
          id: s.integer(),
          [title]: s.text(),
          state,
          price: s.number(),
          createdAt: s.dateTime(),
          note: s.text().nullable(),
          tags,
          owner: s.object({ required: { id: s.integer(), name: s.text() } }),
        },
      }),
    };
  },

  jsonSchema(title) {
    const state = { ...text, enum: STATES };
    const tags = { type: 'array', items: text };
    const note = { type: ['string', 'null'] };
    const name = { ...text, minLength: 1, maxLength: 100 };
    return {
      params: closed({ id: { ...integer, minimum: 1 } }),
      query: closed({ limit: { ...integer, minimum: 1, maximum: 100, default: 25 } }, []),
      body: closed({ [title]: name, state, tags, note }, [title, 'state', 'tags']),
      row: closed({
        id: integer,
        [title]: text,
        state,
        price: { type: 'number' },
        createdAt: formatted('date-time'),
        note,
        tags,
        owner: closed({ id: integer, name: text }),
      }),
    };
  },

  zod(z, title) {
    const [state, tags] = [z.enum(STATES), z.array(z.string())];
    return {
      params: z.object({ id: z.coerce.number().int().min(1) }),
      query: z.strictObject({ limit: z.coerce.number().int().min(1).max(100).default(25) }),
      body: z.strictObject({
        [title]: z.string().min(1).max(100),
        state,
        tags,
        note: z.string().nullish(),
      }),
      row: z.object({
        id: z.int(),
        [title]: z.string(),
        state,
        price: z.number(),
        createdAt: z.date(),
        note: z.string().nullable(),
        tags,
        owner: z.object({ id: z.int(), name: z.string() }),
      }),
    };
  },
};

const uuidOf = (index) => `3f2b8c1e-9d4a-4c6b-8e7f-${String(index).padStart(12, '0')}`;
const AMOUNT = /^-?\d+\.\d\d$/;

/** UUIDs, addresses, amounts and longer text that is not all ASCII, asked for by a browser. */
const formats = {
  idOf: uuidOf,
  rowOf: (title, index) => ({
    id: uuidOf(index),
    [title]: index % 3 ? `Ada Example the ${index}th` : 'Zoë Müller',
    email: `member.${index}@example.com`,
    role: ROLES[index % 3],
    isActive: index % 5 > 0,
    balance: `${index * 37}.50`,
    about: 'Keeps the books of the garden club, and answers questions on Tuesday afternoons.',
    joined: '2026-03-14',
    createdAt: dateAt(index),
    seenAt: index % 4 ? dateAt(index + 40) : null,
    passwordHash: 'e3b0c44298fc1c149afbf4c8996fb924',
  }),
  headers: [
    'User-Agent: Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36',
    'Accept: */*',
    'Accept-Encoding: gzip, deflate, br, zstd',
    'Accept-Language: en-GB,en;q=0.9',
    'Referer: http://localhost/members',
    'Sec-Fetch-Site: same-origin',
    'Sec-Fetch-Mode: cors',
    'Sec-Fetch-Dest: empty',
    'Cookie: theme=dark; consent=all',
  ],
  search: 'limit=25&role=admin&q=garden+club',
  posted: (title) => ({
    [title]: 'Zoë Müller',
    email: 'zoe@example.com',
    role: 'admin',
    address: { city: 'Köln', zip: '50667' },
  }),
  spoilt: { email: 'zoe', role: 'king' },
  stored: (title, sent) => ({ [title]: sent[title], email: sent.email, role: sent.role }),

  ours(s, title) {
    const [name, role] = [s.line({ min: 1, max: 100 }), s.oneOf(ROLES)];
    const address = s.object({ required: { city: name, zip: s.text({ pattern: /^\d{5}$/ }) } });
    return {
      id: s.uuid(),
      query: { limit: s.integer({ min: 1, max: 100 }).default(25), role, q: s.text({ max: 100 }) },
      body: { required: { [title]: name, email: s.email(), role, address } },
      row: s.object({
        required: {
          id: s.uuid(),
          [title]: name,
          email: s.email(),
          role,
          isActive: s.boolean(),
          balance: s.decimal({ scale: 2 }),
          about: s.multiline({ max: 500 }),
          joined: s.date(),
          createdAt: s.dateTime(),
          seenAt: s.dateTime().nullable(),
        },
      }),
    };
  },

  jsonSchema(title) {
    const name = { ...text, minLength: 1, maxLength: 100 };
    const [role, email] = [{ ...text, enum: ROLES }, formatted('email')];
    const limit = { ...integer, minimum: 1, maximum: 100, default: 25 };
    const address = closed({ city: name, zip: { ...text, pattern: '^\\d{5}$' } });
    return {
      params: closed({ id: formatted('uuid') }),
      query: closed({ limit, role, q: { ...text, maxLength: 100 } }, []),
      body: closed({ [title]: name, email, role, address }),
      row: closed({
        id: formatted('uuid'),
        [title]: name,
        email,
        role,
        isActive: { type: 'boolean' },
        balance: { ...text, pattern: AMOUNT.source },
        about: { ...text, maxLength: 500 },
        joined: text,
        createdAt: formatted('date-time'),
        seenAt: { ...formatted('date-time'), nullable: true },
      }),
    };
  },

  zod(z, title) {
    const [name, role] = [z.string().min(1).max(100), z.enum(ROLES)];
    const address = z.strictObject({ city: name, zip: z.string().regex(/^\d{5}$/) });
    return {
      params: z.object({ id: z.uuid() }),
      query: z.strictObject({
        limit: z.coerce.number().int().min(1).max(100).default(25),
        role: role.optional(),
        q: z.string().max(100).optional(),
      }),
      body: z.strictObject({ [title]: name, email: z.email(), role, address }),
      row: z.object({
        id: z.uuid(),
        [title]: name,
        email: z.email(),
        role,
        isActive: z.boolean(),
        balance: z.string().regex(AMOUNT),
        about: z.string().max(500),
        joined: z.iso.date(),
        createdAt: z.date(),
        seenAt: z.date().nullable(),
      }),
    };
  },
};

export const KINDS = { plain, formats };
