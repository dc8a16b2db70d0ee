import {
  boolean,
  date,
  decimal,
  email,
  endpoint,
  integer,
  line,
  list,
  multiline,
  object,
  oneOf,
  uuid,
} from 'safe-input';

const item = object({
  required: {
    sku: line({ min: 1, max: 32 }),
    quantity: integer({ min: 1, max: 999 }),
    price: decimal({ scale: 2, min: 0 }),
  },
  optional: { gift: boolean().default(false) },
});

export const order = endpoint({
  required: {
    id: uuid(),
    customer: object({ required: { name: line({ min: 1, max: 100 }), email: email() } }),
    lines: list(item, { min: 1 }),
  },
  optional: {
    currency: oneOf(['EUR', 'USD', 'GBP']).default('EUR'),
    deliverOn: date(),
    note: multiline({ max: 500 }),
  },
});
