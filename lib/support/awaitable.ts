export type Awaitable<T> = T | Promise<T>;

/** Awaiting only what needs it saves each step of a request a trip through the microtask queue. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const { then }: { readonly then?: unknown } = value;
  return typeof then === 'function';
}
