import { assertKnownOptions, assertOption } from '../../errors/options.js';
import type {
  AnyBody,
  Outcome,
  Reply,
  Responder,
  StreamingResponder,
} from '../../pipeline/contracts.js';
import { PresentedItems } from '../../pipeline/presented-items.js';
import { andThen, type Awaitable } from '../../support/awaitable.js';
import { isBlob } from '../../support/built-ins.js';
import { isFunction } from '../../support/plain.js';
import { isStreamable, iterable, pull, type Next, type Puller } from '../../support/streams.js';
import { about, type About } from './outcome.js';
import { EVENTS_TYPE, resultAsJson } from './problem.js';
import {
  failureOf,
  failureReply,
  noContent,
  successReply,
  textFrom,
  type Callback,
  type ReplyOptions,
} from './options.js';

export interface EventsOptions<Item, Whole = Item> extends Pick<
  ReplyOptions<unknown>,
  'headers' | 'cookies' | 'messages'
> {
  /** The name that a client listens for. Without one, it is a `message`. */
  readonly event?: string | Callback<Item, string | undefined, Whole>;
  /** What a client that reconnects sends as `Last-Event-ID`. */
  readonly id?: Callback<Item, string | number | bigint | undefined, Whole>;
  /** Milliseconds of silence before a comment is sent, so that proxies keep the connection. Default 15,000; 0 for none. */
  readonly heartbeat?: number;
}

type ItemOf<Result> = Result extends AsyncIterable<infer Item> ? Item : Result;

const HEADERS = {
  'content-type': EVENTS_TYPE,
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Sends what an async generator yields as server-sent events, each as JSON and through `returns`.
 *
 * @example
 * respond: events({ event: 'price', id: (price) => price.sequence })
 */
export function events<Result = unknown, Whole = unknown>(
  options?: EventsOptions<ItemOf<Result>, ItemOf<Whole>>,
): Responder<Result, unknown, unknown, AnyBody, Whole>;
export function events(options: EventsOptions<unknown> = {}): StreamingResponder {
  assertKnownOptions('events()', options, [
    'event',
    'id',
    'heartbeat',
    'headers',
    'cookies',
    'messages',
  ]);
  const { heartbeat = 15_000 } = options;
  assertOption(
    heartbeat >= 0 && heartbeat <= LONGEST_TIMER_MS,
    'events(): heartbeat is a number of milliseconds',
  );
  const respond = (outcome: Outcome): Awaitable<Reply<AnyBody>> => {
    if (!outcome.ok) return failureReply(options, outcome);
    const { result } = outcome;
    // With this, a browser stops reconnecting.
    if (result === undefined) return successReply(options, outcome, noContent());
    assertOption(
      isStreamable(result) && !isBlob(result),
      'events() sends what an async generator yields',
    );
    const presented =
      result instanceof PresentedItems ? result : new PresentedItems(result, (item) => item);
    const write = (item: unknown): Awaitable<string> =>
      eventText(options, presented.present(item), about(outcome, { result: item }));
    const texts = new PresentedItems(presented.whole, write);
    const body = {
      [Symbol.asyncIterator]: () => withHeartbeat(pull(texts), heartbeat)[Symbol.asyncIterator](),
    };
    return successReply(options, outcome, { status: 200, headers: HEADERS, body });
  };
  return Object.assign(respond, {
    success: { status: 200, mediaType: EVENTS_TYPE },
    failure: failureOf(options),
  });
}

function eventText(
  { event, id }: EventsOptions<unknown>,
  shown: unknown,
  whole: About,
): Awaitable<string> {
  assertOption(shown !== undefined, 'An event needs data; yield null for none');
  const data = `data: ${resultAsJson(shown)}\n\n`;
  return andThen(isFunction(event) ? event(shown, whole) : event, (name) =>
    andThen(id?.(shown, whole), (ownId) => line('event', name) + line('id', ownId) + data),
  );
}

function line(name: string, value: unknown): string {
  if (value === undefined || value === null) return '';
  const text = textFrom(value, `The ${name} of an event`);
  assertOption(!/[\r\n\0]/.test(text), `The ${name} of an event must be one line`);
  return `${name}: ${text}\n`;
}

function withHeartbeat(source: Puller, interval: number): AsyncIterable<string> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let waiting: Promise<Next> | undefined;
  let wake: ((next?: Next) => void) | undefined;
  let isReady = false;
  return iterable({
    async next() {
      if (waiting === undefined) {
        // One listener for each event, however many heartbeats go by before it.
        const onSettled = (): void => {
          isReady = true;
          wake?.();
        };
        (waiting = source.next()).then(onSettled, onSettled);
      }
      if (!isReady) {
        await new Promise((resolve) => {
          wake = resolve;
          if (interval > 0) timer = setTimeout(resolve, interval);
        });
        clearTimeout(timer);
      }
      if (!isReady) return { value: ':\n\n' };
      const ready = waiting;
      [waiting, isReady] = [undefined, false];
      return ready;
    },
    cancel() {
      source.cancel();
      wake?.();
    },
  });
}
