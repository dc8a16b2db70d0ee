import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { AccessError, asIs, formFlow, json } from 'safe-input/engine';
import { EndpointCheckError } from 'safe-input/testing';
import { Missing, errorOf, find, findOwn, id, note, store, title } from './notes.ts';

const password = s.text({ min: 8, max: 20 }).secret();
const withPassword = { required: { title, password } };
const anyones = (input, { services }) => find(services, input.id);
const crash = () => {
  throw new Error('Crash');
};

class Entity {
  #id = randomUUID();
  constructor({ notes }) {
    notes.set(this.#id, this);
  }
  get id() {
    return this.#id;
  }
}

/** Comments inside notes. `isInside` says whether a comment may be reached through a note. */
function comments(isInside) {
  return {
    comment: {
      route: 'POST /notes/:id/comments',
      required: { id, title },
      returns: note,
      execute(input, context) {
        const { other, last } = context.services;
        const made = { title: input.title, note: findOwn(context, input.id).id, id: ++last.id };
        return other.set(made.id, made).get(made.id);
      },
    },
    showComment: {
      route: 'GET /notes/:id/comments/:comment',
      required: { id, comment: id },
      returns: note,
      execute(input, context) {
        const found = context.services.other.get(input.comment);
        if (!found || !isInside(found, input.id, context)) throw new Missing();
        return found;
      },
    },
  };
}

const bySlug = (slugOf) => ({
  list: null,
  remove: null,
  create: {
    returns: s.object({ required: { slug: s.text(), title } }),
    execute(input, { services }) {
      const slug = slugOf(input.title);
      if (services.notes.has(slug)) throw new Missing();
      return services.notes.set(slug, { ...input, slug }).get(slug);
    },
  },
  show: {
    route: 'GET /notes/:note',
    required: { note: s.text({ min: 1 }) },
    returns: s.object({ required: { slug: s.text(), title } }),
    execute: (input, { services }) => find(services, input.note),
  },
});

/** What is wrong; the changes that make it so; the message; and the endpoints of the shortest sequence. */
const FAULTS = {
  'a crash behind an id': [
    {
      show: {
        execute: (input, context) =>
          findOwn(context, input.id).title.length > 5 ? crash() : findOwn(context, input.id),
      },
    },
    '"show" failed',
    'create show',
  ],
  'a crash at a repeated call': [
    {
      pin: {
        route: 'POST /notes/:id/pin',
        required: { id },
        execute(input, context) {
          const found = findOwn(context, input.id);
          found.pinned = found.pinned ? crash() : true;
        },
      },
    },
    '"pin" failed',
    'create pin pin',
  ],
  'a crash behind a sign-in': [
    {
      register: {
        route: 'POST /users',
        required: { email: s.email(), password },
        returns: null,
        execute: (input, { services }) => services.other.set(input.email, input.password),
      },
      signIn: {
        route: 'POST /session',
        required: { email: s.email(), password, remember: s.boolean() },
        execute(input, { services }) {
          if (services.other.get(input.email) !== input.password) throw new AccessError(401);
          crash();
        },
      },
    },
    '"signIn" failed',
    'register signIn',
  ],
  'a duplicate in another case': [
    {
      create: {
        required: { title: s.line({ min: 8, max: 20, pattern: /^[a-z]+$/i }) },
        execute(input, context) {
          const titles = [...context.services.notes.values()].map((one) => one.title);
          if (titles.includes(input.title)) throw new Missing();
          if (titles.some((one) => one.toUpperCase() === input.title.toUpperCase())) crash();
          return store(context, input);
        },
      },
    },
    '"create" failed',
    'create create',
    { runs: 200 },
  ],
  'a crash at what refers to a deleted thing': [
    {
      create: { execute: (input, context) => (context.services.last.note = store(context, input)) },
      latest: {
        route: 'GET /latest',
        execute: (_, { services: { last, notes } }) =>
          last.note ? notes.get(last.note.id).title : '',
      },
    },
    '"latest" failed',
    'create remove latest',
  ],
  'a DELETE that removes nothing': [
    { list: null, remove: { execute: (input, context) => findOwn(context, input.id) } },
    '"show" still gives what "remove" has removed',
    'create remove show',
  ],
  'a deleted thing in its list': [
    { show: null, remove: { execute: (input, context) => findOwn(context, input.id) } },
    '"list" still gives what "remove" has removed',
    'create remove list',
  ],
  'a thing inside a deleted one': [
    comments((comment, noteId) => comment.note === noteId),
    '"showComment" still gives what "remove" has removed',
    'create comment showComment remove showComment',
    { stranger: undefined, runs: 200 },
  ],
  'a wrong id in the reply': [
    { create: { execute: (input, context) => ({ ...store(context, input), id: 1000 }) } },
    '"show" cannot read what "create" has just named',
    'create show',
  ],
  'a name that its GET refuses': [
    {
      create: {
        returns: undefined,
        execute: (input, context) => ({ id: -store(context, input).id }),
      },
    },
    '"show" cannot read what "create" has just named',
    'create show',
  ],
  'a name for which its GET gives null': [
    {
      create: { execute: (input, context) => ({ ...store(context, input), id: 1000 }) },
      show: {
        returns: note.nullable(),
        execute: ({ id }, { services }) => services.notes.get(id) ?? null,
      },
    },
    '"show" cannot read what "create" has just named',
    'create show',
    { stranger: undefined },
  ],
  'a DELETE that removes nothing, with an arbitrary for the id': [
    { list: null, remove: { execute: (input, context) => findOwn(context, input.id) } },
    '"show" still gives what "remove" has removed',
    'create remove show',
    { arbitraries: { id: fc.integer({ min: 1, max: 3 }) } },
  ],
  "a crash at what the stranger has added to the user's thing": [
    {
      visit: {
        route: 'POST /notes/:id/visits',
        required: { id },
        execute: (input, { services, user }) => (find(services, input.id).visitor = user),
      },
      show: {
        execute(input, context) {
          const found = findOwn(context, input.id);
          return (found.visitor ?? found.owner) === found.owner ? found : crash();
        },
      },
    },
    '"show" failed',
    'create visit show',
    { shared: ['visit'], runs: 100 },
  ],
  'a crash behind an id that is a number in the reply and text in the path': [
    {
      list: null,
      remove: null,
      create: {
        execute: (input, context) => ((context.services.last.id += 91_234), store(context, input)),
      },
      show: {
        required: { id: s.text() },
        execute: (input, { services }) => find(services, Number(input.id)) && crash(),
      },
    },
    '"show" failed',
    'create show',
  ],
  'a crash behind an id that an entity gives through a getter': [
    {
      list: null,
      remove: null,
      create: {
        route: undefined,
        returns: undefined,
        execute: (_, { services }) => new Entity(services),
      },
      show: {
        route: undefined,
        required: { id: s.uuid() },
        execute: (input, { services }) => find(services, input.id) && crash(),
      },
    },
    '{ id: result1.id }',
    'create show',
  ],
  'a missing owner check, though the users have a value in common that is sent': [
    {
      create: { required: { title, language: s.oneOf(['en']) } },
      show: { execute: anyones },
    },
    '"show" did not refuse the stranger',
    'create show',
    { user: { id: 'zoe', language: 'en' }, stranger: { id: 'bob', language: 'en' } },
  ],
  "a missing owner check, though many other calls happen to send the stranger's id": [
    {
      ...Object.fromEntries(
        Array.from({ length: 40 }, (_, index) => [
          `rate${index}`,
          { required: { stars: s.integer({ min: 2, max: 2 }) }, execute: () => undefined },
        ]),
      ),
      show: { execute: anyones },
    },
    '"show" did not refuse the stranger',
    'create show',
    { user: 1, stranger: 2, steps: 40, runs: 100 },
  ],
  'a secret that is escaped in JSON': [
    { create: { required: { title, password }, returns: undefined } },
    '"create" gave back the secret "password" in its body',
    'create',
    { arbitraries: { password: fc.constant('say "when"') } },
  ],
  'a secret that is escaped in a URL': [
    {
      create: {
        ...withPassword,
        respond: json({
          headers: (_, { result }) => ({ link: encodeURIComponent(result.password) }),
        }),
      },
    },
    '"create" gave back the secret "password" in the header "link"',
    'create',
    { arbitraries: { password: fc.constant('say when') } },
  ],
  "a secret on a form's page": [
    {
      create: {
        ...withPassword,
        route: 'POST /new',
        respond: formFlow({
          load: (_, { services }) => [...services.notes.values()].map((one) => one.password),
          view: ({ data }) => data.join(),
          redirect: '/',
        }),
      },
    },
    '"create" gave back the secret "password" in its body',
    'create',
  ],
  'a wrong Location': [
    { create: { respond: json({ headers: (made) => ({ location: `/notes/${made.id + 1}` }) }) } },
    '"show" cannot read what "create" has just named in its Location',
    'create show',
  ],
  'an empty slug': [
    bySlug((text) => text.toLowerCase().replace(/[^a-z]/g, '')),
    '"show" cannot read what "create" has just named',
    'create show',
    { stranger: undefined },
  ],
  'a change that is not stored': [
    {
      change: {
        route: 'PATCH /notes/:id',
        required: { id, title },
        returns: note,
        execute: (input, context) => ({ ...findOwn(context, input.id), ...input }),
      },
    },
    '"show" gives another "title" than "change" has just stored: "',
    'create change show',
  ],
  'a search that has a deleted thing': [
    {
      create: {
        execute(input, context) {
          const made = store(context, input);
          return context.services.other.set(made.id, made).get(made.id);
        },
      },
      search: {
        route: 'GET /search',
        returns: s.object({ required: { hits: s.list(note) } }),
        execute: (_, { services, user }) => ({
          hits: [...services.other.values()].filter(({ owner }) => owner === user),
        }),
      },
    },
    '"show" cannot read what "search" has just named',
    'create remove search show',
    { runs: 200 },
  ],
  'a secret in a later reply': [
    { create: withPassword, show: { returns: undefined } },
    '"show" gave back the secret "password" in its body',
    'create show',
  ],
  'a secret in a header': [
    {
      create: {
        ...withPassword,
        respond: json({
          headers: (_, { result }) => ({ link: `</?p=${encodeURIComponent(result.password)}>` }),
        }),
      },
    },
    '"create" gave back the secret "password" in the header "link"',
    'create',
  ],
  'a short secret': [
    {
      create: {
        required: { title, pin: s.text({ pattern: /^\d{4}$/ }).secret() },
        returns: undefined,
      },
    },
    '"create" gave back the secret "pin" in its body',
    'create',
  ],
  'a secret in a stream': [
    {
      create: withPassword,
      download: {
        route: 'GET /notes.csv',
        async *execute(_, { services }) {
          yield 'password\n';
          for (const one of services.notes.values()) yield `${one.password}\n`;
        },
        respond: asIs(),
      },
    },
    '"download" gave back the secret "password" in its body',
    'create download',
  ],
  'a secret beside a secret member': [
    {
      create: {
        ...withPassword,
        returns: s.object({ required: { id, token: s.text().secret(), password: s.text() } }),
        execute: (input, context) => store(context, { ...input, token: 'a' }),
      },
    },
    '"create" gave back the secret "password" in its body',
    'create',
  ],
  'a read with no owner check': [
    { show: { execute: anyones } },
    '"show" did not refuse the stranger',
    'create show',
  ],
  'a DELETE with no owner check': [
    {
      remove: {
        execute: (input, context) => context.services.notes.delete(anyones(input, context).id),
      },
    },
    '"remove" did not refuse the stranger',
    'create remove',
  ],
  'an id in the body with no owner check': [
    {
      copy: {
        route: 'POST /copies',
        required: { noteId: id },
        execute: ({ noteId }, { services }) => find(services, noteId).title,
      },
    },
    '"copy" did not refuse the stranger',
    'create copy',
  ],
  'an edit form whose guard is only in execute': [
    {
      edit: {
        route: 'POST /notes/:id/edit',
        required: { id, title },
        execute: (input, context) => void findOwn(context, input.id),
        respond: formFlow({
          initial: (input, { services }) =>
            services.notes.get(input.id) ?? find(services, input.id),
          view: ({ values }) => String(values.title),
          redirect: '/',
        }),
      },
    },
    '"edit" did not refuse the stranger',
    'create edit',
  ],
  'a lookup that forgets the parent': [
    comments((_, noteId, context) => findOwn(context, noteId)),
    '"showComment" did not refuse the stranger',
    'create comment create showComment',
  ],
  'a fault in endpoints that have no routes': [
    {
      create: { route: undefined },
      list: null,
      remove: null,
      show: { route: undefined, execute: anyones },
    },
    '"show" did not refuse the stranger',
    'create show',
  ],
};

describe('with steps, checkEngine() finds', () => {
  for (const [fault, [changes, message, shortest, options]] of Object.entries(FAULTS)) {
    it(fault, async () => {
      for (const seed of [1, 2]) {
        const error = await errorOf(changes, { seed, ...options });
        expect(error, `seed ${seed}`).to.be.instanceOf(EndpointCheckError);
        expect(error.message).to.include(message);
        const called = error.calls.map((line) => /run\("(\w+)"/.exec(line)[1]);
        if (shortest) {
          expect(called.toSorted(), error.message).to.deep.equal(shortest.split(' ').toSorted());
        }
      }
    });
  }
});
