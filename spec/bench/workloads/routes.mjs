// Whole requests as applications declare them, each with equal rules in Fastify's stack and in Zod.
// A runner takes no argument, throws on a fault, and reads every value once, as a handler would.

export const closed = (properties, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
  additionalProperties: false,
});
export const open = (properties, required) => ({
  ...closed(properties, required),
  additionalProperties: true,
});
export const string = (more) => ({ type: 'string', ...more });
export const bytesOf = (data, indent) => Buffer.from(JSON.stringify(data, null, indent));
export const JSON_BODY = { contentType: 'application/json' };
export const HEADERS = {
  host: 'api.example.com',
  'user-agent': 'client/1.0',
  accept: '*/*',
  'accept-encoding': 'gzip',
  'content-type': 'application/json',
  cookie: 'theme=dark; sid=abc123',
  'idempotency-key': 'k-0042',
};

/** Gives each runner its own copy of `use`, so that one's shapes do not slow another's reads. */
export function row(use, readers) {
  return Object.fromEntries(
    Object.entries(readers).map(([name, read]) => {
      const own = new Function(`return ${use} // ${name}`)();
      return [name, () => own(read())];
    }),
  );
}

/** Ajv set up as Fastify sets it up, but refusing unknown keys and collecting every fault. */
export function checkers({ Ajv, addFormats }) {
  const make = (coerceTypes) => {
    const ajv = addFormats(
      new Ajv({ allErrors: true, useDefaults: true, discriminator: true, coerceTypes }),
    );
    return (schema) => {
      const isValid = ajv.compile(schema);
      return (data) => {
        if (!isValid(data)) throw new Error(ajv.errorsText(isValid.errors));
        return data;
      };
    };
  };
  return { typed: make(false), textual: make('array') };
}

/** `modules` is { s, Ajv, addFormats, sjson, querystring, z }: the package, secure-json-parse and fast-querystring. */
export function routes(modules) {
  const { s, sjson, querystring, z } = modules;
  const {
    RawInput,
    boolean,
    date,
    dateTime,
    decimal,
    integer,
    list,
    object,
    oneOf,
    record,
    text,
    url,
    uuid,
    variant,
  } = s;
  const { typed, textual } = checkers(modules);
  const day = string({ format: 'date' });

  function update() {
    const roles = ['owner', 'admin', 'member'];
    const body = bytesOf({ name: 'Ada Example', role: 'admin', until: '2027-01-05' });
    const path = () => ({ team: '42', id: '3f2b8c1e-9d4a-4c6b-8e7f-0a1b2c3d4e5f' });
    const query = 'notify=false';
    const spec = {
      route: 'PUT /teams/:team/members/:id',
      required: {
        team: integer({ min: 1 }),
        id: uuid(),
        name: text({ min: 1, max: 100 }).trim(),
        role: oneOf(roles),
        key: text().from('header:idempotency-key'),
      },
      optional: {
        notify: boolean().default(true).from('query'),
        note: text({ max: 500 }),
        until: date(),
      },
    };
    const a = [
      typed(
        closed(
          {
            name: string({ minLength: 1, maxLength: 100 }),
            role: { enum: roles },
            note: string({ maxLength: 500 }),
            until: day,
          },
          ['name', 'role'],
        ),
      ),
      textual(closed({ team: { type: 'integer', minimum: 1 }, id: string({ format: 'uuid' }) })),
      textual(closed({ notify: { type: 'boolean', default: true } }, [])),
      textual(open({ 'idempotency-key': string() })),
    ];
    const b = [
      z.strictObject({
        name: z.string().trim().min(1).max(100),
        role: z.enum(roles),
        note: z.string().max(500).optional(),
        until: z.iso.date().optional(),
      }),
      z.object({ team: z.coerce.number().int().min(1), id: z.uuid() }),
      z.strictObject({ notify: z.stringbool().default(true) }),
      z.object({ 'idempotency-key': z.string() }),
    ];
    const join = ({ name, role, until }, { team, id }, { notify }, headers) => ({
      name: name.trim(),
      role,
      until,
      team,
      id,
      notify,
      key: headers['idempotency-key'],
    });
    return row(
      (v) =>
        v.team +
        v.id.length +
        v.name.length +
        v.role.length +
        v.key.length +
        v.until.length +
        v.notify,
      {
        ours: () =>
          new RawInput(body, JSON_BODY)
            .parse()
            .with({ method: 'PUT', path: path(), query, header: HEADERS })
            .validate(spec),
        fastify: () =>
          join(
            a[0](sjson.parse(body.toString())),
            a[1](path()),
            a[2](querystring.parse(query)),
            a[3](HEADERS),
          ),
        zod: () =>
          join(
            b[0].parse(JSON.parse(body.toString())),
            b[1].parse(path()),
            b[2].parse(querystring.parse(query)),
            b[3].parse(HEADERS),
          ),
      },
    );
  }

  function search() {
    const query = 'q=blue+widgets&page=3&tag=a&tag=b&since=2026-01-02';
    const spec = {
      optional: {
        q: text({ max: 100 }),
        page: integer({ min: 1 }).default(1),
        size: integer({ min: 1, max: 100 }).default(20),
        sort: oneOf(['new', 'top']).default('new'),
        tag: list(text()),
        since: date(),
      },
    };
    const count = (more) => ({ type: 'integer', minimum: 1, ...more });
    const a = textual(
      closed(
        {
          q: string({ maxLength: 100 }),
          page: count({ default: 1 }),
          size: count({ maximum: 100, default: 20 }),
          sort: { enum: ['new', 'top'], default: 'new' },
          tag: { type: 'array', items: string() },
          since: day,
        },
        [],
      ),
    );
    const b = z.strictObject({
      q: z.string().max(100).optional(),
      page: z.coerce.number().int().min(1).default(1),
      size: z.coerce.number().int().min(1).max(100).default(20),
      sort: z.enum(['new', 'top']).default('new'),
      tag: z.array(z.string()).optional(),
      since: z.iso.date().optional(),
    });
    return row(
      (v) => v.q.length + v.page + v.size + v.sort.length + v.tag.length + v.since.length,
      {
        ours: () => new RawInput('').parse().with({ method: 'GET', query }).validate(spec),
        fastify: () => a(querystring.parse(query)),
        zod: () => b.parse(querystring.parse(query)),
      },
    );
  }

  function show() {
    const path = () => ({ team: '42', id: '3f2b8c1e-9d4a-4c6b-8e7f-0a1b2c3d4e5f' });
    const query = 'expand=owner';
    const parts = ['owner', 'tags'];
    const spec = {
      route: 'GET /teams/:team/members/:id',
      required: { team: integer({ min: 1 }), id: uuid() },
      optional: { expand: oneOf(parts) },
    };
    const a = [
      textual(closed({ team: { type: 'integer', minimum: 1 }, id: string({ format: 'uuid' }) })),
      textual(closed({ expand: { enum: parts } }, [])),
    ];
    const b = [
      z.object({ team: z.coerce.number().int().min(1), id: z.uuid() }),
      z.strictObject({ expand: z.enum(parts).optional() }),
    ];
    const join = ({ team, id }, { expand }) => ({ team, id, expand });
    return row((v) => v.team + v.id.length + v.expand.length, {
      ours: () =>
        new RawInput('').parse().with({ method: 'GET', path: path(), query }).validate(spec),
      fastify: () => join(a[0](path()), a[1](querystring.parse(query))),
      zod: () => join(b[0].parse(path()), b[1].parse(querystring.parse(query))),
    });
  }

  function patch() {
    const body = bytesOf({ title: 'A new title', due: null });
    const path = () => ({ id: '42' });
    const spec = {
      route: 'PATCH /tasks/:id',
      required: { id: integer({ min: 1 }) },
      optional: s.partial({
        title: text({ min: 1, max: 100 }),
        done: boolean(),
        due: date().nullable(),
        tags: list(text()),
      }),
    };
    const members = {
      title: string({ minLength: 1, maxLength: 100 }),
      done: { type: 'boolean' },
      due: { ...day, nullable: true },
      tags: { type: 'array', items: string() },
    };
    const a = [
      textual(closed({ id: { type: 'integer', minimum: 1 } })),
      typed(closed(members, [])),
    ];
    const b = [
      z.object({ id: z.coerce.number().int().min(1) }),
      z
        .strictObject({
          title: z.string().min(1).max(100),
          done: z.boolean(),
          due: z.iso.date().nullable(),
          tags: z.array(z.string()),
        })
        .partial(),
    ];
    const join = ({ id }, { title, done, due, tags }) => ({ id, title, done, due, tags });
    return row((v) => v.id + v.title.length + (v.due === null) + (v.done === v.tags), {
      ours: () =>
        new RawInput(body, JSON_BODY)
          .parse()
          .with({ method: 'PATCH', path: path() })
          .validate(spec),
      fastify: () => join(a[0](path()), a[1](sjson.parse(body.toString()))),
      zod: () => join(b[0].parse(path()), b[1].parse(JSON.parse(body.toString()))),
    });
  }

  function events() {
    const event = (i) =>
      i % 3
        ? { type: 'view', user: i % 2 ? `u${i}` : null, page: `https://example.com/p/${i}` }
        : { type: 'buy', user: `u${i}`, sum: '12.50', tags: { a: 'x', b: 'y' } };
    const body = bytesOf({
      sent: '2026-12-20T10:00:00.123Z',
      events: Array.from({ length: 100 }, (_, i) => event(i)),
    });
    const user = text({ min: 1 }).nullable();
    const kinds = {
      view: object({ required: { user, page: url() }, optional: { ms: integer().default(0) } }),
      buy: object({ required: { user, sum: decimal({ scale: 2 }), tags: record(text()) } }),
    };
    const spec = {
      required: { sent: dateTime(), events: list(variant('type', kinds), { max: 1000 }) },
    };
    const sum = /^-?\d+(\.\d{1,2})?$/;
    const aUser = { type: ['string', 'null'], minLength: 1 };
    const oneOfKinds = [
      closed(
        {
          type: { const: 'view' },
          user: aUser,
          page: string({ format: 'uri' }),
          ms: { type: 'integer', default: 0 },
        },
        ['type', 'user', 'page'],
      ),
      closed({
        type: { const: 'buy' },
        user: aUser,
        sum: string({ pattern: sum.source }),
        tags: { type: 'object', additionalProperties: string() },
      }),
    ];
    const a = typed(
      closed({
        sent: string({ format: 'date-time' }),
        events: {
          type: 'array',
          maxItems: 1000,
          items: {
            type: 'object',
            discriminator: { propertyName: 'type' },
            required: ['type'],
            oneOf: oneOfKinds,
          },
        },
      }),
    );
    const bUser = z.string().min(1).nullable();
    const b = z.strictObject({
      sent: z.iso.datetime(),
      events: z
        .array(
          z.discriminatedUnion('type', [
            z.strictObject({
              type: z.literal('view'),
              user: bUser,
              page: z.url(),
              ms: z.int().default(0),
            }),
            z.strictObject({
              type: z.literal('buy'),
              user: bUser,
              sum: z.string().regex(sum),
              tags: z.record(z.string(), z.string()),
            }),
          ]),
        )
        .max(1000),
    });
    return row(
      (v) =>
        v.events.reduce(
          (n, e) =>
            n +
            (e.user === null) +
            (e.type === 'view' ? e.page.length + e.ms : e.sum.length + e.tags.a.length),
          +new Date(v.sent),
        ),
      {
        ours: () => new RawInput(body, JSON_BODY).parse().validate(spec),
        fastify: () => a(sjson.parse(body.toString())),
        zod: () => b.parse(JSON.parse(body.toString())),
      },
    );
  }

  function webhook() {
    const links = (owner) =>
      Object.fromEntries(
        Array.from({ length: 60 }, (_, i) => [
          `link_${i}_url`,
          `https://example.com/${owner}/things/${i}{/id}`,
        ]),
      );
    const person = (login) => ({ login, id: 21031067, admin: false, ...links(login) });
    const body = bytesOf(
      {
        action: 'opened',
        change: {
          title: 'Fix: a "quoted" word',
          user: person('ada'),
          body: null,
          score: 0.75,
          ...links('change'),
        },
        sender: person('bo'),
        project: links('project'),
      },
      2,
    );
    const user = object({ required: { login: text(), id: integer() } });
    const spec = {
      unknown: 'ignore',
      required: {
        action: oneOf(['opened', 'closed']),
        sender: user,
        change: object({ required: { title: text(), user }, optional: { body: text() } }),
      },
    };
    const aUser = open({ login: string(), id: { type: 'integer' } });
    const a = typed(
      open({
        action: { enum: ['opened', 'closed'] },
        sender: aUser,
        change: open({ title: string(), user: aUser, body: { type: ['string', 'null'] } }, [
          'title',
          'user',
        ]),
      }),
    );
    const bUser = z.object({ login: z.string(), id: z.int() });
    const b = z.object({
      action: z.enum(['opened', 'closed']),
      sender: bUser,
      change: z.object({ title: z.string(), user: bUser, body: z.string().nullish() }),
    });
    return row(
      (v) =>
        v.action.length +
        v.sender.id +
        v.sender.login.length +
        v.change.title.length +
        v.change.user.id +
        v.change.user.login.length +
        (v.change.body === null),
      {
        ours: () => new RawInput(body, JSON_BODY).parse().validate(spec),
        fastify: () => a(sjson.parse(body.toString())),
        zod: () => b.parse(JSON.parse(body.toString())),
      },
    );
  }

  return {
    update: update(),
    search: search(),
    show: show(),
    patch: patch(),
    events: events(),
    webhook: webhook(),
  };
}
