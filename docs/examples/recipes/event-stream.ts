import type { EventEmitter } from 'node:events';
import { decimal, line, object } from 'safe-input';
import { defineApp, events } from 'safe-input/engine';

const app = defineApp();

interface Price {
  symbol: string;
  price: string;
}

type Market = EventEmitter<{ price: [Price] }>;

/** An emitter cannot be slowed down, so this is how far a client may fall behind. */
const MOST_WAITING = 1000;

function pricesOf(market: Market, symbol: string): AsyncIterable<Price> {
  let listener: (price: Price) => void;
  const stopListening = () => void market.off('price', listener);
  return new ReadableStream<Price>(
    {
      start(queue) {
        listener = (price) => {
          if (price.symbol !== symbol) return;
          queue.enqueue(price);
          if (queue.desiredSize !== 0) return;
          // The client gets what is waiting, and then the end. A browser connects again.
          stopListening();
          queue.close();
        };
        market.on('price', listener);
      },
      // The client has left.
      cancel: stopListening,
    },
    { highWaterMark: MOST_WAITING },
  );
}

export function priceStream(market: Market) {
  return app.endpoint({
    route: 'GET /prices/:symbol',
    required: { symbol: line() },
    returns: object({ required: { symbol: line(), price: decimal({ scale: 2 }) } }),
    execute: ({ symbol }) => pricesOf(market, symbol),
    respond: events({ event: 'price' }),
  });
}
