import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { AccessError, Engine, json } from 'safe-input/engine';
import { checkEngine } from 'safe-input/testing';
import { forAllAsync } from '../../support/property.ts';
import { anySpec, build } from '../../support/random-specs.ts';
import { Missing, errorOf, find, findOwn, id, note, services, store, title } from './notes.ts';

const password = s.text({ max: 20 }).secret();

/** A note's owner may let others read it. */
const invitations = (guest, nameOf) => ({
  invite: {
    route: 'POST /notes/:id/guests',
    required: { id, guest },
    returns: null,
    execute(input, context) {
      const found = findOwn(context, input.id);
      found.guests = [...(found.guests ?? []), nameOf(input.guest)];
    },
  },
  show: {
    execute(input, context) {
      const found = find(context.services, input.id);
      return found.guests?.includes(context.user) ? found : findOwn(context, input.id);
    },
  },
});

const invitedAndListed = (nameOf) => ({
  invite: invitations(s.oneOf(['ali', 'bob']), (name) => name).invite,
  guest: {
    route: 'GET /notes/:id/guests/:guest',
    required: { id, guest: s.oneOf(['ali', 'bob']) },
    execute(input, { services, user }) {
      const { guests = [], owner } = find(services, input.id);
      if (owner !== user && !guests.includes(nameOf(user))) throw new AccessError(403);
      if (!guests.includes(input.guest)) throw new Missing();
      return { guest: input.guest };
    },
  },
});

class Person {
  constructor(name) {
    this.name = name;
  }
  toString() {
    return 'a person';
  }
}

const shown = ({ id, title }) => ({ id, title });
const ownNotes = ({ services, user }, table = 'notes') =>
  [...services[table].values()].filter(({ owner }) => owner === user);

const shelf = s.integer({ min: 1, max: 3 });
function onShelf(input, context) {
  const found = findOwn(context, input.id);
  if (found.shelf !== input.shelf) throw new Missing();
  return found;
}

const flag = s
  .line({ min: 1, max: 5 })
  .lookup((name) => (name.length < 3 ? name : null), { status: 404 });

/** Ordinary designs that come close to breaking a check, and the options that they need. */
const SOUND = {
  'the plain app': [{}],
  'ids that differ in each run': [
    {
      list: null,
      remove: null,
      create: {
        returns: undefined,
        execute(input, { services, user }) {
          const made = { ...input, id: randomUUID(), owner: user };
          return services.notes.set(made.id, made).get(made.id);
        },
      },
      show: { required: { id: s.uuid() }, returns: undefined },
    },
  ],
  'a DELETE that succeeds for anything': [
    {
      remove: {
        execute({ id }, { services: { notes }, user }) {
          if (notes.get(id)?.owner === user) notes.delete(id);
        },
      },
    },
  ],
  'a PATCH that succeeds for anything, of a thing that can be read only once': [
    {
      list: null,
      remove: null,
      create: { returns: s.object({ required: { id } }) },
      show: {
        execute(input, context) {
          const found = findOwn(context, input.id);
          context.services.notes.delete(input.id);
          return found;
        },
      },
      touch: { route: 'PATCH /notes/:id', required: { id }, execute: () => undefined },
    },
    { skip: ['named'] },
  ],
  'a GET that gives null for what is missing': [
    {
      show: {
        returns: note.nullable(),
        execute: ({ id }, { services: { notes }, user }) =>
          notes.get(id)?.owner === user ? notes.get(id) : null,
      },
    },
  ],
  "a setting that has a default, and is each user's own": [
    {
      set: {
        route: 'PUT /settings/:name',
        required: { name: title, title },
        returns: null,
        execute: (input, { services, user }) => services.other.set(user + input.name, input.title),
      },
      get: {
        route: 'GET /settings/:name',
        required: { name: title },
        execute: ({ name }, { services, user }) => ({
          name,
          title: services.other.get(user + name) ?? 'none',
        }),
      },
      reset: {
        route: 'DELETE /settings/:name',
        required: { name: title },
        returns: null,
        execute: ({ name }, { services, user }) => services.other.delete(user + name),
      },
    },
  ],
  'a trash that lists what was deleted': [
    {
      remove: {
        execute(input, context) {
          context.services.other.set(input.id, findOwn(context, input.id));
          context.services.notes.delete(input.id);
        },
      },
      trash: {
        route: 'GET /trash',
        returns: s.list(note),
        execute: (_, { services }) => [...services.other.values()],
      },
    },
  ],
  'other things of the same shape, with ids of their own': [
    {
      tag: {
        route: 'POST /tags',
        required: { title },
        returns: note,
        execute: (input, { services: { other } }) =>
          other.set(other.size + 1, { ...input, id: other.size + 1 }).get(other.size),
      },
      tags: {
        route: 'GET /tags',
        returns: s.list(note),
        execute: (_, { services }) => [...services.other.values()],
      },
    },
  ],
  'a reply that names a user who is not stored': [
    {
      show: {
        returns: undefined,
        execute: (input, context) => ({
          ...findOwn(context, input.id),
          userId: 7,
          user: { id: 7 },
        }),
      },
      user: {
        route: 'GET /users/:id',
        required: { id },
        execute({ id }) {
          if (id > 3) throw new Missing();
          return { id };
        },
      },
    },
  ],
  'a thing that is made later': [
    {
      create: {
        respond: json({ status: 202 }),
        execute: (input, context) => ({ ...store(context, input), id: 1000 }),
      },
    },
  ],
  'a note that the user may make but not read': [
    {
      list: null,
      remove: null,
      create: {
        execute: (input, context) =>
          store({ ...context, user: input.title.length % 2 ? context.user : 'boss' }, input),
      },
    },
  ],
  'seeded things that anybody may read': [
    {
      country: {
        route: 'GET /countries/:id',
        required: { id: id.lookup((n) => (n < 4 ? { id: n } : null), { status: 404 }) },
        execute: (input) => input.id,
      },
    },
  ],
  'a stranger who is invited by name': [invitations(s.oneOf(['ali', 'bob']), (name) => name)],
  'a stranger who is invited by another key': [
    invitations(s.integer({ min: 1, max: 2 }), (n) => ['ali', 'bob'][n - 1]),
  ],
  'a stranger who is invited, and then sees the invitation': [invitedAndListed((user) => user)],
  'a sign-in, which works for whoever has the password': [
    {
      register: {
        route: 'POST /users',
        required: { name: title, password },
        execute: (input, { services }) =>
          services.other.set(input.name, input.password) && { name: input.name },
      },
      signIn: {
        route: 'POST /users/:name/session',
        required: { name: title, password },
        execute(input, { services }) {
          if (services.other.get(input.name) !== input.password) throw new AccessError(401);
        },
      },
    },
  ],
  'a secret that a secret member of "returns" holds': [
    {
      create: { required: { title, password } },
      show: {
        returns: s.object({ required: { id, keys: s.list(s.object({ required: { password } })) } }),
        execute: (input, context) => ({ id: input.id, keys: [findOwn(context, input.id)] }),
      },
    },
  ],
  'a page that has the words which a secret may be': [
    {
      create: { required: { title, password }, optional: { key: password } },
      page: { route: 'GET /page', execute: () => 'password constructor hasOwnProperty toString' },
    },
    { arbitraries: { password: fc.constant('password') } },
  ],
  'a session cookie that is set again': [
    {
      signIn: {
        route: 'POST /session',
        execute: () => randomUUID(),
        returns: null,
        respond: json({ cookies: (_, { result }) => ({ sid: { value: result } }) }),
      },
      renew: {
        route: 'PUT /session',
        required: { sid: s.uuid().secret().from('cookie') },
        execute: ({ sid }) => sid,
        returns: null,
        respond: json({ cookies: (_, { result }) => ({ sid: { value: result } }) }),
      },
    },
  ],
  'a PUT that makes a thing under a name that anybody may take': [
    {
      put: {
        route: 'PUT /pages/:slug',
        required: { slug: s.uuid(), title },
        execute(input, { services: { other }, user }) {
          if ((other.get(input.slug) ?? user) !== user) throw new AccessError(403);
          other.set(input.slug, user);
        },
      },
    },
  ],
  'a reply that has other things beside the notes': [
    {
      create: {
        returns: undefined,
        execute: (input, context) => ({
          folder: { id: 77, title: 'a' },
          note: shown(store(context, input)),
        }),
      },
      list: {
        returns: undefined,
        execute: (_, context) => ({ folders: [{ id: 1, title: 'a' }], notes: ownNotes(context) }),
      },
    },
  ],
  'a list whose items have other ids than its DELETE takes': [
    {
      list: {
        returns: undefined,
        execute: (_, context) =>
          ownNotes(context).map(({ id }, index) => ({ id: index + 1, note: { id } })),
      },
      show: null,
    },
  ],
  'a GET that gives a list for a name': [
    {
      create: {
        route: 'POST /rooms/:room',
        required: { room: s.oneOf(['a', 'b']), title },
        returns: undefined,
      },
      room: {
        route: 'GET /rooms/:room',
        required: { room: s.oneOf(['a', 'b']) },
        execute: (input, context) => ownNotes(context).filter(({ room }) => room === input.room),
      },
    },
  ],
  'a PATCH that moves a thing to another parent': [
    {
      list: null,
      remove: null,
      create: { route: 'POST /shelves/:shelf/notes', required: { shelf, title } },
      show: { route: 'GET /shelves/:shelf/notes/:id', required: { shelf, id }, execute: onShelf },
      move: {
        route: 'PATCH /shelves/:shelf/notes/:id',
        required: { shelf, id, toShelf: shelf },
        returns: note,
        execute: (input, context) =>
          Object.assign(onShelf(input, context), { shelf: input.toShelf }),
      },
    },
  ],
  'a PUT that changes one language of a thing': [
    {
      show: { optional: { language: s.oneOf(['fr']) } },
      translate: {
        route: 'PUT /notes/:id',
        required: { id, title, language: s.oneOf(['fr']) },
        returns: note,
        execute: (input, context) => ({ ...findOwn(context, input.id), title: input.title }),
      },
    },
  ],
  'a reply that is repeated under an idempotency key': [
    {
      create: {
        required: { title, once: s.uuid().from('header') },
        execute(input, context) {
          const [key, { other }] = [context.user + input.once, context.services];
          return other.get(key) ?? other.set(key, store(context, input)).get(key);
        },
      },
    },
  ],
  'an audit log, and a list that can include what was deleted': [
    {
      create: {
        execute(input, context) {
          const made = store(context, input);
          return context.services.other.set(made.id, made).get(made.id);
        },
      },
      log: {
        route: 'GET /history',
        returns: s.list(note),
        execute: (_, context) => ownNotes(context, 'other'),
      },
      list: {
        optional: { all: s.boolean() },
        execute: ({ all }, context) => ownNotes(context, all ? 'other' : 'notes'),
      },
    },
  ],
  'a DELETE that is done later': [
    {
      remove: {
        returns: undefined,
        respond: json({ status: 202 }),
        execute: (input, context) => findOwn(context, input.id),
      },
    },
  ],
  'a flag that goes back to its default': [
    {
      set: {
        route: 'PUT /flags/:flag',
        required: { flag, title },
        execute: (input, { services, user }) =>
          void services.other.set(user + input.flag, input.title),
      },
      get: {
        route: 'GET /flags/:flag',
        required: { flag },
        execute: ({ flag }, { services, user }) => ({
          flag,
          title: services.other.get(user + flag) ?? 'the default is too long',
        }),
      },
      reset: {
        route: 'DELETE /flags/:flag',
        required: { flag },
        execute: ({ flag }, { services, user }) => void services.other.delete(user + flag),
      },
    },
  ],
  'the last four characters of a secret': [
    {
      create: {
        required: { title, password },
        returns: undefined,
        execute: (input, context) => ({
          ...shown(store(context, input)),
          end: input.password.slice(-4),
        }),
      },
    },
  ],
  'a page that has its own address, with a secret in that': [
    {
      reset: {
        route: 'GET /reset/:token',
        required: { token: s.uuid().secret() },
        execute: ({ token }) => `/reset/${token}`,
      },
    },
  ],
  'a stranger who joins with a secret token': [
    {
      ...invitations(s.oneOf(['ali']), (name) => name),
      token: {
        route: 'POST /notes/:id/tokens',
        required: { id },
        returns: s.object({ required: { token: s.uuid().secret() } }),
        execute(input, context) {
          const token = randomUUID();
          context.services.other.set(token, findOwn(context, input.id));
          return { token };
        },
      },
      join: {
        route: 'POST /tokens/:token',
        required: { token: s.uuid().secret() },
        execute: ({ token }, { services, user }) =>
          void (find({ notes: services.other }, token).guests = [user]),
      },
      guests: {
        route: 'GET /notes/:id/guests',
        required: { id },
        execute(input, context) {
          const { guests, owner } = find(context.services, input.id);
          if (!guests?.length || ![owner, ...guests].includes(context.user)) throw new Missing();
          return guests.length;
        },
      },
    },
  ],
  'a stranger who is an instance, and is invited by a member of that': [
    invitedAndListed((user) => user.name),
    { user: new Person('zoe'), stranger: new Person('bob') },
  ],
  'results that are cyclic, or throw when they are read': [
    {
      cyclic: {
        execute() {
          const result = {};
          for (let index = 0; index < 50; index++) result[index] = result;
          return result;
        },
      },
      hostile: { execute: () => ({ inner: new Proxy({}, { ownKeys: () => expect.fail() }) }) },
    },
  ],
  'a public GET, listed as shared': [
    { show: { execute: (input, { services }) => find(services, input.id) } },
    { shared: ['show'] },
  ],
};

describe('with steps, checkEngine() raises no false alarm for', () => {
  for (const [design, [changes, options]] of Object.entries(SOUND)) {
    it(design, async () => {
      const error = await errorOf(changes, { runs: 100, ...options });
      expect(error?.message).to.equal(undefined);
    });
  }

  it('random specs, whose values all stay valid', () =>
    forAllAsync(
      [anySpec({ files: true })],
      async (recipe) => {
        const a = { ...build(recipe), route: 'POST /a', execute: () => ({ ok: true }) };
        const engine = new Engine({ endpoints: { a } });
        const options = { services, seed: 1, runs: 8, excused: ['a'] };
        // A sequence of one call has no earlier values.
        const { a: counts } = await checkEngine(engine, { ...options, steps: 1 });
        expect(counts.returned).to.equal(counts.runs);
        await checkEngine(engine, { ...options, steps: 5, stranger: 'bob' });
      },
      15,
    ));
});
