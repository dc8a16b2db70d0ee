import {
  boolean,
  date,
  decimal,
  email,
  endpoint,
  integer,
  list,
  object,
  oneOf,
  text,
  uuid,
} from 'safe-input';

const line = object({
  required: {
    sku: text({ min: 1, max: 32 }),
    quantity: integer({ min: 1, max: 999 }),
    price: decimal({ scale: 2 }),
  },
  optional: { gift: boolean().default(false) },
});

export const order = endpoint({
  required: {
    id: uuid(),
    customer: object({ required: { name: text({ min: 1, max: 100 }), email: email() } }),
    lines: list(line, { min: 1 }),
  },
  optional: {
    currency: oneOf(['EUR', 'USD', 'GBP']).default('EUR'),
    deliverOn: date(),
    note: text({ max: 500 }),
  },
});
