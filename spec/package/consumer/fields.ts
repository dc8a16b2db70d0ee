import * as t from 'io-ts';
import * as s from 'safe-input';
import { z } from 'zod';
import { exact } from './exact.js';

enum Colour {
  Red = 'red',
  Green = 'green',
}

class Money {
  constructor(readonly cents: number) {}
}

interface Tree {
  readonly children: readonly Tree[];
}
const tree: s.Field<Tree> = s.object({ required: { children: s.list(s.lazy(() => tree)) } });

// Any field can be annotated by its value alone.
export const annotated: [s.Field<boolean>, s.Field<Money | null>, s.Field<{ readonly at: Date }>] =
  [
    s.embeddedJson(s.checkbox()),
    s.integer().nullable().into(Money).default(null).from('context'),
    s.object({ required: { at: s.dateTime() } }),
  ];

// Exported, so that the compiler must be able to name its type in a declaration file.
export const spec = {
  required: {
    name: s.text(),
    big: s.bigInteger(),
    at: s.dateTime(),
    doc: s.file(),
    colour: s.oneOf(Colour),
    rows: s.list(s.object({ required: { n: s.integer() }, optional: { m: s.decimal() } })),
    counts: s.record(s.number()),
    pay: s.variant('type', {
      card: s.object({ required: { last: s.text() } }),
      cash: s.object({}),
    }),
    either: s.anyOf([s.integer(), s.text()]),
    inner: s.embeddedJson(s.boolean()),
    cleared: s
      .text()
      .nullify()
      .map((text) => text.length),
    price: s.integer().into(Money),
    found: s.integer().lookup((id, prices: Map<number, Money>) => Promise.resolve(prices.get(id))),
    codec: t.array(t.string),
    zod: s.field(z.string().transform(Number)),
    tree,
  },
  optional: {
    age: s.integer(),
    plan: s.oneOf(['free', 'pro'], { labels: { free: { en: 'Free' } } }).default('free'),
    box: s.checkbox(),
    patch: s.text().nullable().default(undefined),
  },
};

declare const parsed: s.ParsedInput;
export const input = await parsed.validateAsync(spec, new Map());

exact<s.SafeInput<typeof spec>>()(input);
exact<string>()(input.name);
exact<bigint>()(input.big);
exact<Date>()(input.at);
exact<File>()(input.doc);
exact<Colour.Red | Colour.Green>()(input.colour);
exact<readonly { readonly n: number; readonly m: string | null }[]>()(input.rows);
exact<Readonly<Record<string, number>>>()(input.counts);
exact<{ readonly type: 'card'; readonly last: string } | { readonly type: 'cash' }>()(input.pay);
exact<number | string>()(input.either);
exact<boolean>()(input.inner);
exact<number | null>()(input.cleared);
exact<Money>()(input.price);
exact<Money>()(input.found);
exact<string[]>()(input.codec);
exact<number>()(input.zod);
exact<Tree>()(input.tree);
exact<number | null>()(input.age);
exact<'free' | 'pro'>()(input.plan);
exact<boolean>()(input.box);
exact<string | null | undefined>()(input.patch);
exact<unknown>()(parsed.unvalidated);
exact<{ n: number; m: string | null }[]>()(s.unseal(input).rows);

export const copy = s.unseal(input);
export const generic = <Item extends s.Field<unknown>>(item: Item) => s.list(item, { max: 9 });

export const result = parsed.tryValidate({ required: { a: s.text() } });
if (result._tag === 'Right') exact<{ readonly a: string }>()(result.right);
else exact<s.InputError>()(result.left);
