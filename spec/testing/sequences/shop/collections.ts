import { list, object } from 'safe-input';
import { json } from 'safe-input/engine';
import { ownShop } from './app.ts';
import { productView, slug, title } from './fields.ts';

const collectionView = object({ required: { slug, title, products: list(productView) } });

const existing = slug.lookup((key, { collections }) => collections.find(key), { status: 404 });

function findMember(key, { products, shops, bug }) {
  const own = products.find(key);
  if (own || bug !== 'collectionTakesForeignProduct') return own;
  return shops
    .all()
    .map(({ tenant }) => tenant.products.find(key))
    .find(Boolean);
}

const present = (collection, services) => ({
  ...collection,
  products: collection.members
    .map((key) => findMember(key, services))
    .sort((one, other) => one.priceCents - other.priceCents),
});

export const save = ownShop.endpoint({
  route: 'PUT /collections/:collection',
  required: {
    collection: slug,
    title,
    products: list(slug.lookup(findMember), { max: 50, unique: true }),
  },
  returns: collectionView,
  respond: json({
    status: (_body, { result }) => (result.isNew ? 201 : 200),
    statuses: [200, 201],
    headers: (_body, { result }) => (result.isNew ? { location: result.location } : {}),
  }),
  execute({ collection: slug, title, products }, { services }) {
    const isNew = !services.collections.holds(slug);
    const members = products.map((product) => product.slug);
    const saved = services.collections.upsert(slug, { slug, title, members });
    return { ...present(saved, services), isNew, location: `${services.home}/collections/${slug}` };
  },
});

export const show = ownShop.endpoint({
  route: 'GET /collections/:collection',
  required: { collection: existing },
  returns: collectionView,
  execute: ({ collection }, { services }) => present(collection, services),
});
