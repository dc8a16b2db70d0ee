import { defineApp, json, mapError } from 'safe-input/engine';

export const app = defineApp();
export const created = json({ status: 201 });

export class Conflict extends Error {}
export class BadCredentials extends Error {}

export const errors = [
  mapError(Conflict, 409, ({ message }) => message),
  mapError(BadCredentials, 401, ({ message }) => message),
];
