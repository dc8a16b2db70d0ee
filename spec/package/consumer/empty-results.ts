// A result may be undefined beside `returns` only if the responder lists a 204.
import * as s from 'safe-input';
import { defineApp, events, json, view } from 'safe-input/engine';

const app = defineApp();
const returns = s.object({ required: { id: s.integer() } });
const required = { id: s.integer() };

declare function find(id: number): Promise<{ id: bigint; hash: string } | undefined>;
declare function watch(): AsyncGenerator<{ id: number }>;

export const shown = app.endpoint({
  required,
  returns,
  respond: json({ statuses: [200, 204] }),
  execute: ({ id }) => find(id),
});

export const created = s.endpoint({
  required,
  returns,
  execute: ({ id }) => (id > 0 ? { id } : undefined),
  respond: json({ status: 201, statuses: [201, 204], headers: (row) => ({ id: `${row?.id}` }) }),
});

declare const findAny: () => Promise<{ id: number } | undefined>;

export const withoutParameters = app.endpoint({
  returns,
  execute: findAny,
  respond: json({ statuses: [200, 204] }),
});

export const inline = app.endpoint({
  returns,
  respond: json({ statuses: [200, 204] }),
  execute: async () => await findAny(),
});

export const page = app.endpoint({
  returns,
  respond: view(({ id }) => id.toFixed(), { statuses: [200, 204] }),
  execute: findAny,
});

export const watched = app.endpoint({
  required,
  returns,
  execute: ({ id }) => (id > 0 ? watch() : undefined),
  respond: events({ data: ({ id }) => id.toFixed() }),
});

export const always = app.endpoint({
  required,
  returns,
  respond: json({ statuses: [200] }),
  // @ts-expect-error no 204 is listed
  execute: ({ id }) => find(id),
});

// @ts-expect-error nor without any statuses
app.endpoint({ returns, respond: json({ status: 201 }), execute: findAny });

// @ts-expect-error nor by the default responder
app.endpoint({ required, returns, execute: ({ id }) => find(id) });

app.endpoint({
  returns,
  respond: json({ statuses: [200, 204] }),
  // @ts-expect-error what is returned must still fit
  execute: () => (Math.random() > 0.5 ? { id: true } : undefined),
});

declare const row: {
  at: `${number}-${string}`;
  seconds: bigint;
  span: { toPostgres(): string; toISOString(): string };
  opens: Date;
  live: '0' | '1';
  more: { count: bigint };
};

export const fromDrivers = app.endpoint({
  returns: s.object({
    required: {
      at: s.dateTime(),
      seconds: s.dateTime({ format: 'unix' }),
      span: s.duration(),
      opens: s.time(),
      live: s.boolean(),
      more: s.anyJson(),
    },
  }),
  execute: () => row,
});
