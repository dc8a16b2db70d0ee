// Closing a socket with unread data resets it, and the client then never sees its 413. So the rest
// of an oversized body is read and thrown away for a while.

export const LONGEST_DRAIN_MS = 10_000;

const LONGEST_LINGER_MS = 1000;
const QUIET_MS = 100;
const MOST_CHUNKS = 20_000;

export function closesAfterReply(connectionHeader: string | undefined): boolean {
  return /close/i.test(connectionHeader ?? '');
}

/** Holds a reply back while its client is still sending, since the connection closes with it. */
export class Linger {
  readonly over: Promise<undefined>;
  private readonly deadline = Date.now() + LONGEST_LINGER_MS;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private resolve: ((nothing: undefined) => void) | undefined;

  constructor() {
    this.over = new Promise((resolve) => (this.resolve = resolve));
    this.extend();
  }

  readonly extend = (): void => {
    clearTimeout(this.timer);
    if (Date.now() > this.deadline) this.end();
    else this.timer = setTimeout(this.end, QUIET_MS);
  };

  readonly end = (): void => {
    clearTimeout(this.timer);
    this.resolve?.(undefined);
  };
}

export async function drain(body: ReadableStream<Uint8Array>, linger?: Linger): Promise<void> {
  const reader = body.getReader();
  const deadline = Date.now() + LONGEST_DRAIN_MS;
  try {
    for (let chunks = 0; chunks < MOST_CHUNKS && Date.now() < deadline; chunks++) {
      if ((await reader.read()).done) return;
      linger?.extend();
    }
    await reader.cancel();
  } catch {
    // The client went away, which ends the body just as well.
  } finally {
    linger?.end();
  }
}
