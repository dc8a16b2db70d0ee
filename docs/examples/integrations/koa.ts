import Koa from 'koa';
import { bodyParser } from '@koa/bodyparser';
import { InputError, email } from 'safe-input';
import { readInput } from 'safe-input/node';

const subscribe = { required: { email: email() } };

export const app = new Koa()
  .use(async (ctx, next) => {
    try {
      await next();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      ctx.status = error.status;
      ctx.body = error.toProblem();
      ctx.type = 'application/problem+json';
    }
  })
  .use(bodyParser())
  .use(async (ctx) => {
    // In an app without a body parser, leave parsedBody out.
    const input = await readInput(ctx.req, subscribe, { parsedBody: () => ctx.request.body });
    ctx.body = { subscribed: input.email };
  });
