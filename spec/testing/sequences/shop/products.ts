import { integer, line, list, object, partial, provided } from 'safe-input';
import { created, ownShop } from './app.ts';
import { varchar } from './database.ts';
import { SLUG_LENGTH, description, price, productView, slug, title } from './fields.ts';
import { firstFree, slugify } from './slugs.ts';

const findProduct = (key, { productCache, products }) =>
  productCache.get(key) ?? products.find(key);

const oneProduct = ownShop.group({
  prefix: '/products/:product',
  required: { product: slug.lookup(findProduct, { status: 404 }) },
});

export const add = ownShop.endpoint({
  route: 'POST /products',
  required: { title, priceCents: price },
  optional: { description },
  returns: productView,
  respond: created,
  execute({ title, priceCents, description }, { services: { products, home, bug } }) {
    const stem = slugify(
      title,
      'product',
      bug === 'slugOutgrowsColumn' ? { length: Infinity } : {},
    );
    const isTaken = (key) =>
      bug === 'archivedSlugReused' ? products.find(key) : products.holds(key);
    const slug = varchar(SLUG_LENGTH, firstFree(stem, isTaken));
    const product = products.insert(slug, { slug, title, priceCents, description });
    return { ...product, location: `${home}/products/${slug}` };
  },
});

export const search = ownShop.endpoint({
  route: 'GET /products',
  optional: {
    q: line({ max: 120 }).default(''),
    maxPriceCents: price,
    limit: integer({ min: 1, max: 100 }).default(25),
  },
  returns: object({ required: { items: list(productView), count: integer({ min: 0 }) } }),
  execute({ q, maxPriceCents, limit }, { services: { products } }) {
    const found = products
      .all()
      .filter(({ title }) => title.toLowerCase().includes(q.toLowerCase()))
      .filter(({ priceCents }) => priceCents <= (maxPriceCents ?? Infinity));
    return { items: found.slice(0, limit), count: found.length };
  },
});

export const show = oneProduct.endpoint({
  route: 'GET /',
  returns: productView,
  execute({ product }, { services: { productCache } }) {
    productCache.set(product.slug, product);
    return product;
  },
});

export const change = oneProduct.endpoint({
  route: 'PATCH /',
  optional: partial({ title, priceCents: price, description }),
  returns: productView,
  execute({ product, title, priceCents, description }, { services: { bug } }) {
    const changes = { title, priceCents, description };
    if (bug === 'retitleChangesSlug' && title) product.slug = slugify(title, 'product');
    return Object.assign(product, bug === 'patchErasesFields' ? changes : provided(changes));
  },
});

export const remove = oneProduct.endpoint({
  route: 'DELETE /',
  returns: null,
  execute({ product }, { services: { productCache, collections, bug } }) {
    // The row stays, since order lines refer to it.
    product.archived = true;
    if (bug !== 'productStaysCached') productCache.delete(product.slug);
    if (bug === 'collectionKeepsDeletedProduct') return;
    for (const collection of collections.all()) {
      collection.members = collection.members.filter((key) => key !== product.slug);
    }
  },
});
