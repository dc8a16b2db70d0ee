import assert from 'node:assert/strict';
import * as s from 'safe-input';
import { AccessError, defineApp, mapError } from 'safe-input/engine';
import { checkEngine } from 'safe-input/testing';

export class Missing extends Error {}

export const app = defineApp();
export const id = s.integer({ min: 1 });
export const title = s.line({ min: 1, max: 20 });
export const note = s.object({ required: { id, title } });

export const services = () => ({ notes: new Map(), last: { id: 0 }, other: new Map() });

export function find({ notes }, wanted) {
  if (!notes.has(wanted)) throw new Missing();
  return notes.get(wanted);
}

export function findOwn({ services, user }, wanted) {
  const found = find(services, wanted);
  if (found.owner !== user) throw new AccessError(403);
  return found;
}

export function store({ services: { notes, last }, user }, values) {
  const made = { ...values, id: ++last.id, owner: user };
  notes.set(made.id, made);
  return made;
}

const SOUND = {
  create: {
    route: 'POST /notes',
    required: { title },
    returns: note,
    execute: (input, context) => store(context, input),
  },
  list: {
    route: 'GET /notes',
    returns: s.list(note),
    execute: (_, { services, user }) =>
      [...services.notes.values()].filter(({ owner }) => owner === user),
  },
  show: {
    route: 'GET /notes/:id',
    required: { id },
    returns: note,
    execute: (input, context) => findOwn(context, input.id),
  },
  remove: {
    route: 'DELETE /notes/:id',
    required: { id },
    returns: null,
    execute: (input, context) => context.services.notes.delete(findOwn(context, input.id).id),
  },
};

/** A sound app for notes. Each change is merged into its endpoint, adds one, or removes it. */
export function notesApp(changes = {}, more = {}) {
  const endpoints = Object.entries({ ...SOUND, ...changes })
    .filter(([, change]) => change !== null)
    .map(([name, change]) => [name, app.endpoint({ ...SOUND[name], ...change })]);
  const errors = [mapError(Missing, 404, 'Not found')];
  return app.engine({ endpoints: Object.fromEntries(endpoints), errors, ...more });
}

export const QUICK = { services, user: 'zoe', stranger: 'bob', steps: 10, runs: 40, seed: 1 };

/** Gives the error of a check, or undefined if it passes. */
export const errorOf = (changes, options) =>
  checkEngine(notesApp(changes), { ...QUICK, ...options }).then(
    () => undefined,
    (error) => error,
  );

const AsyncFunction = (async () => undefined).constructor;

/** Runs an error's calls as the test that they are meant to be pasted into. */
export function runPasted(calls, engine) {
  const test = new AsyncFunction('assert', 'engine', 'user', 'stranger', calls.join('\n'));
  return test(assert, engine, 'zoe', 'bob');
}
