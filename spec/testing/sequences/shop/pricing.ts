import { Unacceptable } from './app.ts';
import { INT4_MAX, Table, int4 } from './database.ts';

/** Gives one row for each product, with the title and price that it has now. */
export function priceLines(lines, bug) {
  const rows = new Table();
  for (const { product, quantity } of lines) {
    const earlier = bug === 'repeatedOrderLine' ? undefined : rows.find(product.slug);
    const { slug, title, priceCents } = product;
    if (earlier) earlier.quantity += quantity;
    else rows.insert(slug, { product, title, priceCents, quantity });
  }
  return rows.all();
}

function discountOn(subtotal, { kind, percent, amountCents }, bug) {
  if (kind === 'fixed') {
    return bug === 'discountExceedsSubtotal' ? amountCents : Math.min(amountCents, subtotal);
  }
  const exact = (subtotal * percent) / 100;
  return bug === 'percentNotRounded' ? exact : Math.round(exact);
}

export function totalsOf(rows, coupon, bug) {
  const subtotal = rows.reduce((sum, row) => sum + row.priceCents * row.quantity, 0);
  if (bug !== 'totalOverflowsColumn' && subtotal > INT4_MAX) {
    throw new Unacceptable('The order is too large');
  }
  const discountCents = coupon ? discountOn(subtotal, coupon.discount, bug) : 0;
  return { subtotalCents: int4(subtotal), discountCents, totalCents: subtotal - discountCents };
}
