import { mapError } from 'safe-input/engine';
import { Conflict, Unacceptable, app } from './app.ts';
import { BUGS } from './bugs.ts';
import * as collections from './collections.ts';
import * as coupons from './coupons.ts';
import { makeServices } from './database.ts';
import * as integrations from './integrations.ts';
import * as orders from './orders.ts';
import * as products from './products.ts';
import * as shops from './shops.ts';
import * as staff from './staff.ts';

export { BUGS };

/** Gives the shop with the one bug of that name, or the sound shop without a name. */
export function makeApp(bug) {
  if (bug !== undefined && !Object.hasOwn(BUGS, bug)) throw new Error(`No such bug: ${bug}`);
  const services = () => makeServices(bug);
  const engine = app.engine({
    endpoints: { shops, products, collections, coupons, orders, staff, integrations },
    services: services(),
    errors: [
      mapError(Conflict, 409, ({ message }) => message),
      mapError(Unacceptable, 422, ({ message }) => message),
    ],
  });
  return {
    engine,
    options: { services, user: 'zoe', stranger: 'bob', shared: ['shops.storefront'] },
  };
}
