import { assertFunction, assertKnownOptions, assertOption } from '../../errors/options.js';
import { problem } from '../../errors/problem.js';
import { EVENTS_TYPE } from '../../http/reply-stream.js';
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
import { isFunction, toJsonText } from '../../support/plain.js';
import { isStreamable, iterable, pull } from '../../support/streams.js';
import { EventFeed, type FeedOptions } from './event-feed.js';
import { about, behind, type About } from './outcome.js';
import { resultAsJson } from './problem.js';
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
  /** An item's text, in place of its JSON. It may have several lines. For undefined, the JSON is sent. */
  readonly data?: Callback<Item, string | undefined, Whole>;
  /** The milliseconds that a browser is to wait before it reconnects. */
  readonly retry?: number;
  /** The name of a last event that carries the problem, if the stream fails after it has begun. */
  readonly errorEvent?: string;
  /** Ends every open stream when it aborts, as for a shutdown. */
  readonly signal?: AbortSignal;
}

type ItemOf<Result> = Result extends AsyncIterable<infer Item> ? Item : Result;

const HEADERS = {
  'content-type': EVENTS_TYPE,
  'cache-control': 'no-cache, no-transform',
  'x-accel-buffering': 'no',
};
/** Or else a server that is closing would wait for the idle connection, and be asked again over it. */
const HEADERS_WITH_SIGNAL = { ...HEADERS, connection: 'close' };
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Sends what an async generator yields as server-sent events, each as JSON and through `returns`.
 *
 * @example
 * respond: events({ event: 'price', id: (price) => price.sequence })
 */
export function events<Result = unknown, Whole = unknown>(
  options?: EventsOptions<ItemOf<Result>, ItemOf<Whole>>,
): Responder<Result, unknown, unknown, AnyBody, Whole, unknown, 200 | 204>;
export function events(options: EventsOptions<unknown> = {}): StreamingResponder {
  assertEventsOptions(options);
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
    const open = (): AsyncIterable<string> =>
      iterable(new EventFeed(pull(texts), feedOptions(options, outcome)));
    const body = { [Symbol.asyncIterator]: () => open()[Symbol.asyncIterator]() };
    const headers = options.signal ? HEADERS_WITH_SIGNAL : HEADERS;
    return andThen(successReply(options, outcome, { status: 200, headers, body }), untransformed);
  };
  return Object.assign(respond, {
    success: {
      status: 200,
      statuses: [200, 204],
      mediaType: EVENTS_TYPE,
      ...(options.data && { hasOwnText: true }),
    },
    failure: failureOf(options),
  });
}

function assertEventsOptions(options: EventsOptions<unknown>): void {
  assertKnownOptions('events()', options, [
    'event',
    'id',
    'data',
    'heartbeat',
    'retry',
    'errorEvent',
    'signal',
    'headers',
    'cookies',
    'messages',
  ]);
  const { data, heartbeat = 0, retry = 0, errorEvent, signal } = options;
  if (data !== undefined) assertFunction(data, 'events(): data');
  assertOption(
    heartbeat >= 0 && heartbeat <= LONGEST_TIMER_MS,
    'events(): heartbeat is a number of milliseconds',
  );
  assertOption(
    Number.isSafeInteger(retry) && retry >= 0,
    'events(): retry is a whole number of milliseconds',
  );
  assertOption(
    errorEvent === undefined || (typeof errorEvent === 'string' && /^[^\r\n\0]+$/.test(errorEvent)),
    'events(): errorEvent is a name of one line',
  );
  assertOption(
    signal === undefined || Object.prototype.toString.call(signal) === '[object AbortSignal]',
    'events(): signal must be an AbortSignal',
  );
}

function feedOptions(options: EventsOptions<unknown>, outcome: Outcome): FeedOptions {
  const { heartbeat = 15_000, retry, errorEvent, signal } = options;
  const answer = behind(outcome)?.answer;
  const problemText = (error: unknown): string =>
    answer?.errorText(error, (failure) => failureReply(options, failure)) ??
    toJsonText(problem(500));
  return {
    opening: retry === undefined ? '' : `retry: ${retry}\n\n`,
    heartbeat,
    lastWords: errorEvent
      ? (error) => line('event', errorEvent) + dataLines(problemText(error))
      : undefined,
    signal,
    // A generator that waits for something stops only if its own signal aborts.
    onStop: () => answer?.exchange.abort(),
  };
}

/** A proxy that compresses the stream would hold its events back. */
function untransformed<Body>(reply: Reply<Body>): Reply<Body> {
  const given = [reply.headers['cache-control'] ?? []].flat().filter(Boolean);
  if (/(?:^|,)\s*no-transform\s*(?:,|$)/i.test(given.join())) return reply;
  const joined = [...given, 'no-transform'].join(', ');
  return { ...reply, headers: { ...reply.headers, 'cache-control': joined } };
}

function eventText(
  { event, id, data }: EventsOptions<unknown>,
  shown: unknown,
  whole: About,
): Awaitable<string> {
  assertOption(shown !== undefined, 'An event needs data; yield null for none');
  return andThen(isFunction(event) ? event(shown, whole) : event, (name) =>
    andThen(id?.(shown, whole), (ownId) =>
      andThen(data?.(shown, whole), (own) => {
        const text =
          own === undefined ? resultAsJson(shown) : textFrom(own, 'The data of an event');
        return line('event', name) + line('id', ownId) + dataLines(text);
      }),
    ),
  );
}

/** Each line of the text gets a field of its own, so that none can pass for another field. */
function dataLines(text: string): string {
  return `data: ${text.replace(/\r\n?|\n/g, '\ndata: ')}\n\n`;
}

function line(name: string, value: unknown): string {
  if (value === undefined || value === null) return '';
  const text = textFrom(value, `The ${name} of an event`);
  assertOption(!/[\r\n\0]/.test(text), `The ${name} of an event must be one line`);
  return `${name}: ${text}\n`;
}
