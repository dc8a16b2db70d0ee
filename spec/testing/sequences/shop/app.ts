import { AccessError, defineApp, json } from 'safe-input/engine';
import { slug } from './fields.ts';

export class Conflict extends Error {}
export class Unacceptable extends Error {}

export const app = defineApp();

export const signedIn = app.group({ advices: [app.authorize()] });

export const anyShop = signedIn.group({
  prefix: '/shops/:shop',
  required: { shop: slug.lookup((key, { shops }) => shops.find(key), { status: 404 }) },
});

export function requireOwner(shop, user) {
  if (shop.owner !== user) throw new AccessError(403);
}

/** Provides the shop's own tables, so that no lookup inside can reach another tenant. */
export const ownShop = anyShop.group({
  provide({ shop }, { user }) {
    requireOwner(shop, user);
    return { ...shop.tenant, home: `/shops/${shop.slug}` };
  },
});

/** Answers 201, and sends the result's `location` as a header. */
export const created = json({
  status: 201,
  headers: (_body, { result }) => ({ location: result.location }),
});
