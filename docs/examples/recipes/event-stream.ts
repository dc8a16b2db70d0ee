import { on, type EventEmitter } from 'node:events';
import { decimal, endpoint, line, object } from 'safe-input';
import { events } from 'safe-input/engine';

interface Price {
  symbol: string;
  price: string;
}

export function priceStream(market: EventEmitter<{ price: [Price] }>) {
  return endpoint({
    route: 'GET /prices/:symbol',
    required: { symbol: line() },
    returns: object({ required: { symbol: line(), price: decimal({ scale: 2 }) } }),
    async *execute({ symbol }, { signal }) {
      // The signal ends the wait, and removes the listener, when the client leaves.
      const emitted: AsyncIterable<Price[]> = on(market, 'price', { signal });
      for await (const [price] of emitted) {
        if (price?.symbol === symbol) yield price;
      }
    },
    respond: events({ event: 'price' }),
  });
}
