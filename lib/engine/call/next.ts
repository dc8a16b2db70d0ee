/** The promise that an advice gets from `next()`. It notes whether the advice ever looks at it. */
class Next extends Promise<unknown> {
  isFollowed = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  // For a subclass, `await` goes through this method too.
  override then<Fulfilled = unknown, Rejected = never>(
    onFulfilled?: ((value: unknown) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((reason: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    this.isFollowed = true;
    return super.then(onFulfilled, onRejected);
  }
}

/**
 * The outcome of `work`, for an advice that may look at it late, or never. A failure that it has not
 * looked at once `advice()` has settled goes to `onIgnored`, and does not end the process.
 */
export function forAdvice(
  work: Promise<unknown>,
  advice: () => unknown,
  onIgnored: (error: unknown) => void,
): Promise<unknown> {
  const next: Next = new Next((resolve, reject) => {
    work.then(resolve, (error: unknown) => {
      const reportIfIgnored = (): void => {
        if (!next.isFollowed) onIgnored(error);
      };
      void Promise.prototype.then.call(next, undefined, () =>
        Promise.resolve(advice()).then(reportIfIgnored, reportIfIgnored),
      );

      reject(error);
    });
  });
  return next;
}
