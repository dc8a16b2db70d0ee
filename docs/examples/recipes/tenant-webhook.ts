import { createHmac, timingSafeEqual } from 'node:crypto';
import { jsonParser, text } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp<Services>();

export interface Services {
  readonly secretOf: (tenant: string) => Promise<string | undefined>;
}

/** It throws at a bad signature, as Stripe's `webhooks.constructEvent` does. */
function assertSigned(bytes: Uint8Array, signature: string, secret: string): void {
  const wanted = createHmac('sha256', secret).update(bytes).digest();
  if (!timingSafeEqual(Buffer.from(signature, 'hex'), wanted)) throw new Error('Bad signature');
}

export const tenantHook = app.endpoint({
  route: 'POST /hooks/:tenant',
  parsers: [jsonParser()],
  async verify(raw, { headers, params, services }) {
    // Outside the `try`, so that a store that is down gives a 500, and the sender tries again.
    const secret = await services.secretOf(params.tenant ?? '');
    if (secret === undefined) return false;
    try {
      assertSigned(raw.bytes, headers['x-signature'] ?? '', secret);
      return true;
    } catch {
      return false;
    }
  },
  unknown: 'ignore',
  required: { tenant: text(), event: text() },
  execute: ({ tenant, event }) => ({ tenant, event }),
});
