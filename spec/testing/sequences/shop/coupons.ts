import { date, integer, object, unseal, variant } from 'safe-input';
import { Conflict, created, ownShop } from './app.ts';
import { couponCode, findCoupon } from './fields.ts';

const discount = variant('kind', {
  percent: object({ required: { percent: integer({ min: 1, max: 100 }) } }),
  fixed: object({ required: { amountCents: integer({ min: 1, max: 100_000 }) } }),
});
const expiresOn = date().nullable();
const couponView = object({ required: { code: couponCode, discount, expiresOn } });

const oneCoupon = ownShop.group({
  prefix: '/coupons/:coupon',
  required: { coupon: couponCode.lookup(findCoupon, { status: 404 }) },
});

export const issue = ownShop.endpoint({
  route: 'POST /coupons',
  required: { code: couponCode, discount },
  optional: { expiresOn },
  returns: couponView,
  respond: created,
  execute({ code: typed, discount, expiresOn }, { services: { coupons, home, bug } }) {
    const code = typed.toUpperCase();
    if (coupons.holds(bug === 'couponCheckedBeforeUppercase' ? typed : code)) {
      throw new Conflict('That code is in use');
    }
    const coupon = coupons.insert(code, { code, discount: unseal(discount), expiresOn });
    return { ...coupon, location: `${home}/coupons/${code}` };
  },
});

export const show = oneCoupon.endpoint({
  route: 'GET /',
  returns: couponView,
  execute: ({ coupon }) => coupon,
});

export const withdraw = oneCoupon.endpoint({
  route: 'DELETE /',
  returns: null,
  execute({ coupon }, { services: { coupons, orders } }) {
    coupons.delete(coupon.code);
    for (const order of orders.all()) if (order.coupon === coupon.code) order.coupon = null;
  },
});
