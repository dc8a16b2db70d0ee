import * as s from 'safe-input';
import { defineApp } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { exact } from './exact.js';

declare function valueOf<F>(field: F): s.ValueOf<F>;

type Tree = { readonly k: 'leaf' } | { readonly k: 'node'; readonly children: readonly Tree[] };
export const tree: s.Field<Tree> = s.variant('k', {
  leaf: s.object({}),
  node: s.object({ required: { children: s.list(s.lazy(() => tree)) } }),
});

type Chain = { readonly v: 1; readonly next: Chain | null } | { readonly v: 2 };
export const chain: s.Field<Chain> = s.variant(
  'v',
  { 1: s.object({ optional: { next: s.lazy(() => chain) } }), 2: s.object({}) },
  { tag: s.integer() },
);

type Sku = string & { readonly brand: 'sku' };
const isSku = (text: string): text is Sku => text.startsWith('SKU-');
const sku = s.text().check(isSku, 'is no SKU');

exact<Sku>()(valueOf(sku));
exact<Sku | null>()(valueOf(s.text().nullable().check(isSku, 'is no SKU')));
exact<Sku | null>()(valueOf(sku.nullable().default('SKU-1')));
exact<string>()(valueOf(s.text().check((text) => text.length > 1, 'is short')));
exact<Readonly<Record<Sku, number>>>()(valueOf(s.record(s.integer(), { key: sku })));
exact<Readonly<Partial<Record<'a' | 'b', number>>>>()(
  valueOf(s.record(s.integer(), { key: s.oneOf(['a', 'b']) })),
);

interface Services {
  readonly secrets: ReadonlyMap<string, string>;
}

defineApp<Services>().endpoint({
  verify: (_raw, { params, services }) =>
    exact<Services>()(services).secrets.has(params.tenant ?? ''),
});
handle({ required: {}, verify: (_raw, { params }) => params.tenant === 'a' }, () => 0);

const hook = s.endpoint({
  verify: (_raw, { params, services }: Required<s.RequestHead<Services>>) =>
    services.secrets.has(params.tenant ?? ''),
  execute: (input, { services }: { services: { other: number } }) => [input, services.other],
});

// Code that calls it by itself need not give the route's parameters or the services.
void hook.verify?.(new s.RawInput(''), { method: 'POST', url: '/', headers: {} });
