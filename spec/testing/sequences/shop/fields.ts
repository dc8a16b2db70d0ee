import { integer, line, multiline, object, oneOf } from 'safe-input';

export const SLUG_LENGTH = 64;

export const slug = line({ min: 1, max: SLUG_LENGTH, pattern: /^[a-z0-9]+(-[a-z0-9]+)*$/ });
export const title = line({ min: 1, max: 120 });
export const currency = oneOf(['EUR', 'GBP', 'USD']);
export const price = integer({ min: 0, max: 10_000_000 });
export const cents = integer({ min: 0 });
export const couponCode = line({ min: 3, max: 20, pattern: /^[A-Za-z0-9]+$/ });
export const description = multiline({ max: 2000 }).nullable();

export const productView = object({
  required: { slug, title, priceCents: price },
  optional: { description },
});

/** Customers type codes in any case, so they are stored in capitals. */
export const findCoupon = (code, { coupons }) => coupons.find(code.toUpperCase());
