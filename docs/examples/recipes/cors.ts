import type { RequestListener } from 'node:http';
import cors from 'cors';

/** Wraps `listener(engine)`. In Express, put `app.use(cors(...))` before `mount(engine)` instead. */
export function withCors(origin: string, serve: RequestListener): RequestListener {
  const allow = cors({ origin: [origin] });
  return (request, response) => {
    // It answers a preflight itself, and leaves its headers on every other reply.
    allow(request, response, () => {
      serve(request, response);
    });
  };
}
