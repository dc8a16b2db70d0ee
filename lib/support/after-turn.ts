const globals: { readonly setImmediate?: (callback: () => void) => unknown } = globalThis;

// Taken now, so that a test's fake timers do not stop a stream.
const schedule = globals.setImmediate ?? setTimeout;

/** Calls back once the event loop has done its other work. */
export function afterTurn(callback: () => void): void {
  schedule(callback);
}
