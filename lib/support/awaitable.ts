export type Awaitable<T> = T | Promise<T>;

/** Awaiting only what needs it saves each step of a request a trip through the microtask queue. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const { then }: { readonly then?: unknown } = value;
  return typeof then === 'function';
}

/** Goes on with a value: at once, unless it is a promise. */
export function andThen<Value, Result>(
  value: Awaitable<Value>,
  next: (value: Value) => Awaitable<Result>,
): Awaitable<Result> {
  return isThenable(value) ? Promise.resolve(value).then(next) : next(value);
}

/** Keeps a promise's rejection from ending the process. Whoever awaits it is still told. */
export function keepHandled(value: unknown): void {
  try {
    // Its own `then` is left alone, since that is what runs the query of a query builder.
    if (isThenable(value)) void Promise.prototype.then.call(value, undefined, () => undefined);
  } catch {
    // It is no promise of the runtime's, and only those can end the process.
  }
}

/** For a function that must give a promise, without the cost of being `async`. */
export function rejected(error: unknown): Promise<never> {
  // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- it is passed on as it was thrown
  return Promise.reject(error);
}

/** As `rejected`, for one that our own code will look at. The runtime is slow to track any other. */
export function rejectedAndHandled(error: unknown): Promise<never> {
  let reject: (error: unknown) => void = ignore;
  const promise = new Promise<never>((_, own) => (reject = own));
  promise.then(undefined, ignore);
  reject(error);
  return promise;
}

const ignore = (): undefined => undefined;

/** The promise's value, or undefined if that takes longer than this. */
export function orAfter<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds, undefined);
    void promise.then(resolve, reject).finally(() => {
      clearTimeout(timer);
    });
  });
}
