import * as s from 'safe-input';
import { checkEndpoint, safeInputFor } from 'safe-input/testing';
import { exact } from './exact.js';

const parsed = s.ParsedInput.from({});
const fields = { size: s.integer().default(1), news: s.checkbox(), bio: s.line().nullable() };
const patch = parsed.validate({ optional: s.partial(fields) });

exact<{
  readonly size: number | undefined;
  readonly news: boolean | undefined;
  readonly bio: string | null | undefined;
}>()(patch);
exact<{ size?: number; news?: boolean; bio?: string | null }>()(s.provided(patch));
exact<number>()({ ...{ size: 1 }, ...s.provided(patch) }.size);

const paid = s.object({ required: { cents: s.integer() } });
export const event = s.variant(
  'type',
  { paid },
  { otherwise: s.object({ required: { type: s.text() } }) },
);
export function describe(given: s.ValueOf<typeof event>): string {
  return given.type === 'paid' ? given.cents.toFixed() : given.type.toUpperCase();
}

const required = {
  labels: s.record(s.text(), { key: s.oneOf(['en', 'de']) }),
  counts: s.record(s.integer(), { key: s.text({ max: 9 }) }),
  at: s.dateTime({ format: 'unix' }),
  home: s.object({ required: { city: s.line(), zip: s.line() } }),
};
const input = safeInputFor({ required }, { at: 0, home: { zip: '1' } });
exact<string | undefined>()(input.labels.de);
exact<Readonly<Record<string, number>>>()(input.counts);

await checkEndpoint(
  { required },
  { services: async () => ({ admin: 1 }), user: ({ admin }) => admin.toFixed() },
);
