import { setImmediate } from 'node:timers/promises';

const FATAL_EVENTS = ['unhandledRejection', 'uncaughtException'];

/** Runs `work`, and gives the errors that would have ended the process in the meantime. */
export async function fatalErrorsOf(work) {
  const fatal = [];
  const note = (error) => fatal.push(error);
  const earlier = FATAL_EVENTS.map((event) => process.listeners(event));
  for (const event of FATAL_EVENTS) process.removeAllListeners(event).on(event, note);
  try {
    await work();
    await setImmediate();
  } finally {
    FATAL_EVENTS.forEach((event, index) => {
      process.off(event, note);
      for (const listener of earlier[index]) process.on(event, listener);
    });
  }
  return fatal;
}
