import { mapError, type Advice } from 'safe-input/engine';

class TooManyRequests extends Error {
  constructor(readonly seconds: number) {
    super('Too many requests');
  }
}

/** For the engine's `errors`. */
export const tooManyRequests = mapError(TooManyRequests, 429, 'Please slow down.', {
  headers: ({ seconds }) => ({ 'retry-after': String(seconds) }),
});

/** Counts each address's calls, bad ones too, in one process. Several need a shared store. */
export function rateLimit(most: number, windowMs: number): Advice {
  const counts = new Map<string | undefined, number>();
  let windowEnd = 0;
  return async (call, next) => {
    if (call.http === undefined) return next();
    const now = Date.now();
    if (now >= windowEnd) {
      counts.clear();
      windowEnd = now + windowMs;
    }
    const count = (counts.get(call.ip) ?? 0) + 1;
    counts.set(call.ip, count);
    call.http.setHeader('ratelimit-remaining', Math.max(most - count, 0));
    if (count > most) throw new TooManyRequests(Math.ceil((windowEnd - now) / 1000));
    return next();
  };
}
