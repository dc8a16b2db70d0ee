import { initTRPC } from '@trpc/server';
import { email, object } from 'safe-input';

const t = initTRPC.create();

export const router = t.router({
  subscribe: t.procedure
    .input(object({ required: { email: email() } }))
    .mutation(({ input }) => ({ subscribed: input.email })),
});
