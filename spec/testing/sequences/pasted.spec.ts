import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { expect } from 'chai';
import * as s from 'safe-input';
import { json } from 'safe-input/engine';
import { rejection } from '../../support/requests.ts';
import {
  errorOf,
  find,
  findOwn,
  id,
  note,
  notesApp,
  runPasted,
  services,
  store,
  title,
} from './notes.ts';

/** With a GET that keeps what it has read, and a Location that leads to it. */
const cached = (isFixed, idField, newId) => ({
  list: null,
  create: {
    returns: s.object({ required: { made: s.object({ required: { id: idField } }) } }),
    respond: json({ headers: ({ made }) => ({ location: `/notes/${made.id}` }) }),
    execute(input, { services, user }) {
      const made = { ...input, id: newId(services), owner: user };
      services.notes.set(made.id, made);
      return { made };
    },
  },
  show: {
    required: { id: idField },
    returns: s.object({ required: { title } }),
    execute(input, context) {
      const { other } = context.services;
      return other.get(input.id) ?? other.set(input.id, findOwn(context, input.id)).get(input.id);
    },
  },
  remove: {
    required: { id: idField },
    execute(input, context) {
      context.services.notes.delete(findOwn(context, input.id).id);
      if (isFixed) context.services.other.delete(input.id);
    },
  },
});

const alone = { stranger: undefined };

/** Each app, with and without its fault. */
const APPS = {
  'a deleted thing in its list': [
    (isFixed) => ({
      show: null,
      ...(!isFixed && { remove: { execute: (input, context) => findOwn(context, input.id) } }),
    }),
  ],
  'a change that is not stored': [
    (isFixed) => ({
      change: {
        route: 'PATCH /notes/:id',
        required: { id, title },
        returns: note,
        execute: (input, context) =>
          Object.assign(
            isFixed ? findOwn(context, input.id) : { ...findOwn(context, input.id) },
            input,
          ),
      },
    }),
  ],
  'a GET that gives null for what was just made': [
    (isFixed) => ({
      show: {
        returns: note.nullable(),
        execute(input, { services }) {
          const found = services.notes.get(input.id);
          return found && (isFixed || found.title.length < 15) ? found : null;
        },
      },
    }),
    alone,
  ],
  'a number that came by way of a Location': [
    (isFixed) => cached(isFixed, id, ({ last }) => ++last.id),
    alone,
  ],
  'a random id that came by way of a Location': [
    (isFixed) => cached(isFixed, s.uuid(), () => randomUUID()),
    alone,
  ],
  'an id that is a random number in the reply and text in the path': [
    (isFixed) => ({
      list: null,
      remove: null,
      create: {
        execute(input, context) {
          context.services.last.id += parseInt(randomUUID().slice(0, 6), 16);
          return store(context, input);
        },
      },
      show: {
        required: { id: s.text({ min: 1 }) },
        execute(input, context) {
          const found = findOwn(context, Number(input.id));
          assert(isFixed);
          return found;
        },
      },
    }),
  ],
  'a read with no owner check': [
    (isFixed) => ({
      ...(!isFixed && { show: { execute: (input, { services }) => find(services, input.id) } }),
    }),
  ],
  'a DELETE that succeeds for any id, and has no owner check': [
    (isFixed) => ({
      remove: {
        execute({ id }, { services: { notes }, user }) {
          if (!isFixed || notes.get(id)?.owner === user) notes.delete(id);
        },
      },
    }),
  ],
  'a PATCH that succeeds for any id, and has no owner check': [
    (isFixed) => ({
      change: {
        route: 'PATCH /notes/:id',
        required: { id, title },
        returns: null,
        execute(input, { services: { notes }, user }) {
          const found = notes.get(input.id);
          if (found && (!isFixed || found.owner === user)) found.title = input.title;
        },
      },
    }),
  ],
};

describe('the listed calls fail until the app is fixed, for', () => {
  for (const [fault, [changesIf, options]] of Object.entries(APPS)) {
    it(fault, async () => {
      const engineIf = (isFixed) => notesApp(changesIf(isFixed), { services: services() });
      expect((await errorOf(changesIf(true), options))?.message).to.equal(undefined);
      const { calls, message } = await errorOf(changesIf(false), options);
      expect(calls, message).to.have.length.below(6);
      await runPasted(calls, engineIf(true));
      expect(await rejection(runPasted(calls, engineIf(false))), message).to.be.instanceOf(Error);
    });
  }
});
