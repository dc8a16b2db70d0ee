// npx tsx docs/examples/planted-bug.ts
import { endpoint, integer, list, text } from 'safe-input';
import { EndpointCheckError, checkEndpoint } from 'safe-input/testing';

const splitBill = endpoint({
  // The bug: nothing here says that there is at least one guest.
  required: { cents: integer({ min: 0 }), guests: list(text({ min: 1 })) },
  execute: ({ cents, guests }) => BigInt(cents) / BigInt(guests.length),
});

try {
  await checkEndpoint(splitBill, { seed: 1 });
} catch (error) {
  if (!(error instanceof EndpointCheckError)) throw error;
  console.log(error.message);
}
