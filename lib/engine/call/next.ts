/**
 * What an advice gets from `next()` while the rest of the call may still fail. It notes whether the
 * advice ever looks at it. A real subclass of Promise would make a whole request a fifth dearer.
 */
export class Next implements Promise<unknown> {
  declare catch: Promise<unknown>['catch'];
  declare finally: Promise<unknown>['finally'];
  declare readonly [Symbol.toStringTag]: string;
  isFollowed = false;

  constructor(private readonly work: Promise<unknown>) {}

  then<Fulfilled = unknown, Rejected = never>(
    onFulfilled?: ((value: unknown) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((reason: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    this.isFollowed = true;
    return this.work.then(onFulfilled, onRejected);
  }

  static {
    // Promise's own `catch` and `finally` go through `then`.
    Object.setPrototypeOf(this.prototype, Promise.prototype);
  }
}
