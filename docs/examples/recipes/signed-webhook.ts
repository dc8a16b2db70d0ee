import { createHmac, timingSafeEqual } from 'node:crypto';
import { integer, jsonParser, object, text } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

export function paymentHook(secret: string) {
  return app.endpoint({
    route: 'POST /hooks/payment',
    parsers: [jsonParser()],
    // Runs on the exact bytes, before anything is parsed.
    verify(raw, { headers }) {
      const wanted = Buffer.from(createHmac('sha256', secret).update(raw.bytes).digest('hex'));
      const given = Buffer.from(headers['x-signature'] ?? '');
      return given.length === wanted.length && timingSafeEqual(given, wanted);
    },
    // The sender adds fields without telling us. Nested objects inherit this.
    unknown: 'ignore',
    required: { event: text(), payment: object({ required: { cents: integer() } }) },
    execute: ({ event, payment }) => ({ event, cents: payment.cents }),
  });
}
