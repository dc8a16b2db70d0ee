import { date, integer, line, list, object } from 'safe-input';
import { Unacceptable, anyShop, created, ownShop, requireOwner } from './app.ts';
import { cents, couponCode, findCoupon, slug, title } from './fields.ts';
import { priceLines, totalsOf } from './pricing.ts';

const orderNumber = line({ max: 20, pattern: /^SO-[0-9]+$/ });

const orderLine = object({
  required: {
    product: slug.lookup((key, { products }) => products.find(key)),
    quantity: integer({ min: 1, max: 999 }),
  },
});

const lineView = object({
  required: { product: slug.nullable(), title, priceCents: cents, quantity: integer({ min: 1 }) },
});

const orderView = object({
  required: {
    number: orderNumber,
    orderedOn: date(),
    lines: list(lineView),
    coupon: couponCode.nullable(),
    subtotalCents: cents,
    discountCents: cents,
    totalCents: cents,
  },
});

/** A line outlives its product, but no longer links to it. */
const present = (order) => ({
  ...order,
  lines: order.lines.map((row) => ({
    ...row,
    product: row.product.archived ? null : row.product.slug,
  })),
});

export const place = ownShop.endpoint({
  route: 'POST /orders',
  required: { orderedOn: date(), lines: list(orderLine, { min: 1, max: 20 }) },
  optional: { coupon: couponCode.lookup(findCoupon) },
  returns: orderView,
  respond: created,
  execute({ orderedOn, lines, coupon }, { services: { orders, home, bug } }) {
    if (coupon?.expiresOn && coupon.expiresOn < orderedOn) {
      throw new Unacceptable('The coupon has expired');
    }
    const rows = priceLines(lines, bug);
    // Orders are never deleted, so the count gives a new id.
    const id = orders.all().length + 1;
    const number = `SO-${1000 + id}`;
    const order = orders.insert(number, {
      id,
      number,
      orderedOn,
      lines: rows,
      coupon: coupon?.code ?? null,
      ...totalsOf(rows, coupon, bug),
    });
    const key = bug === 'orderLocationUsesRowId' ? id : number;
    return { ...present(order), location: `${home}/orders/${key}` };
  },
});

export const show = ownShop.endpoint({
  route: 'GET /orders/:order',
  required: { order: orderNumber.lookup((key, { orders }) => orders.find(key), { status: 404 }) },
  returns: orderView,
  execute: ({ order }) => present(order),
});

const reports = anyShop.group({
  prefix: '/reports',
  provide({ shop }, { user, services: { bug } }) {
    if (bug !== 'reportSkipsOwnerCheck') requireOwner(shop, user);
    return { orders: shop.tenant.orders };
  },
});

export const sales = reports.endpoint({
  route: 'GET /sales',
  optional: { from: date(), to: date() },
  returns: object({
    required: { count: integer({ min: 0 }), revenueCents: cents, averageCents: cents },
  }),
  execute({ from, to }, { services: { orders, bug } }) {
    const found = orders
      .all()
      .filter(({ orderedOn }) => (!from || orderedOn >= from) && (!to || orderedOn <= to));
    const revenueCents = found.reduce((sum, order) => sum + order.totalCents, 0);
    const divisor = bug === 'averageOfNoOrders' ? found.length : Math.max(found.length, 1);
    return { count: found.length, revenueCents, averageCents: Math.round(revenueCents / divisor) };
  },
});
