import * as s from 'safe-input';
import { defineApp, formFlow, json, logging } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { listener } from 'safe-input/node';
import { exact } from './exact.js';

export interface User {
  name: string;
}

export const app = defineApp<{ count: number }, User>();
const post = s.object({
  required: { id: s.bigInteger(), at: s.dateTime(), state: s.oneOf(['draft', 'live']) },
  optional: { note: s.line() },
});

export const write = app.endpoint({
  advices: [logging(), app.authorize((user) => user.name !== '')],
  required: { id: s.integer() },
  returns: post,
  respond: json({
    headers: (shown) => ({ date: exact<s.ValueOf<typeof post>>()(shown).at.toUTCString() }),
  }),
  async execute({ id }, { services, user }) {
    exact<number>()(services.count);
    exact<User>()(user);
    return { id: BigInt(id), at: new Date(), state: 'draft', hash: 'x' };
  },
});

export const read = app.endpoint({
  required: { id: s.integer() },
  execute: (_, { user }) => exact<User | undefined>()(user),
  respond: formFlow({
    view: String,
    redirect: '/',
    initial: ({ id }, { services }) => id + services.count,
  }),
});

export const engine = app.engine({ endpoints: { write, read }, services: { count: 1 } });
exact<string>()((await engine.as({ name: 'Zoë' }).write({ id: 1 })).hash);
listener(engine, { caller: ({ url }) => ({ user: url ? { name: url } : undefined }) });

// @ts-expect-error the services are lacking
app.engine({ endpoints: { write } });
// @ts-expect-error or of another type
app.engine({ endpoints: { write }, services: { count: '1' } });
// @ts-expect-error the hook gives another kind of user
handler(engine, { caller: () => ({ user: 'zoe' }) });
// @ts-expect-error and so does this one
listener(engine, { caller: async () => ({ user: 7 }) });
// @ts-expect-error and this caller
engine.as('zoe');
// @ts-expect-error the result lacks a member
s.endpoint({ returns: post, execute: () => ({ id: 1n }) });
// @ts-expect-error or has one of another type
s.endpoint({ returns: post, execute: async () => ({ id: 1n, at: 'now', state: 'live' }) });
// @ts-expect-error a nullable member must still be there
s.endpoint({ returns: s.object({ required: { a: s.line().nullable() } }), execute: () => ({}) });
