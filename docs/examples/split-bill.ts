import { endpoint, integer, list, text } from 'safe-input';

export const splitBill = endpoint({
  // The bug: nothing here says that there is at least one guest.
  required: { cents: integer({ min: 0 }), guests: list(text({ min: 1 })) },
  execute: ({ cents, guests }) => BigInt(cents) / BigInt(guests.length),
});
