import { line, list, object } from 'safe-input';
import { Conflict, app, created, ownShop, signedIn } from './app.ts';
import { makeTenant } from './database.ts';
import { cents, currency, slug, title } from './fields.ts';

const shopView = object({ required: { slug, name: title, currency } });

export const open = signedIn.endpoint({
  route: 'POST /shops',
  required: { slug, name: title },
  optional: { currency: currency.default('EUR') },
  returns: shopView,
  respond: created,
  execute({ slug, name, currency }, { services: { shops, storefronts }, user }) {
    if (shops.holds(slug)) throw new Conflict('That address is taken');
    const shop = shops.insert(slug, { slug, name, currency, owner: user, tenant: makeTenant() });
    storefronts.upsert(slug, { name, currency, products: shop.tenant.products });
    return { ...shop, location: `/shops/${slug}` };
  },
});

export const show = ownShop.endpoint({
  route: 'GET /',
  returns: shopView,
  execute: ({ shop }) => shop,
});

export const close = ownShop.endpoint({
  route: 'DELETE /',
  returns: null,
  execute({ shop }, { services: { shops, storefronts, bug } }) {
    shops.delete(shop.slug);
    if (bug !== 'storefrontOutlivesShop') storefronts.delete(shop.slug);
  },
});

/** What customers see, so it needs no sign-in. */
export const storefront = app.endpoint({
  route: 'GET /shops/:shop/storefront',
  required: { shop: slug.lookup((key, { storefronts }) => storefronts.find(key), { status: 404 }) },
  returns: object({
    required: {
      name: title,
      currency,
      offers: list(object({ required: { title: line(), priceCents: cents } })),
    },
  }),
  execute: ({ shop }) => ({ ...shop, offers: shop.products.all() }),
});
