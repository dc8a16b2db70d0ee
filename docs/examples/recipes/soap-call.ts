import XMLBuilder from 'fast-xml-builder';
import { boolean, integer, line, list, object, oneOf, record, xmlParser } from 'safe-input';
import { defineApp } from 'safe-input/engine';
import type { Responder } from 'safe-input/engine';

const app = defineApp();

const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
const SHOP = 'urn:example:shop';

const builder = new XMLBuilder({ ignoreAttributes: false });

function envelope(status: number, content: unknown) {
  const body = builder.build({ 's:Envelope': { '@_xmlns:s': SOAP, 's:Body': content } });
  return { status, headers: { 'content-type': 'text/xml; charset=utf-8' }, body };
}

/** SOAP 1.1 sends every Fault with the status 500, and says in its code who is to blame. */
const soap: Responder = (outcome) => {
  if (outcome.ok) return envelope(200, outcome.result);
  const { status, title, detail = title, errors = [] } = outcome.problem;
  const isNotUnderstood = errors.some(({ code }) => code === 'not_understood');
  const code = isNotUnderstood ? 'MustUnderstand' : status < 500 ? 'Client' : 'Server';
  return envelope(500, { 's:Fault': { faultcode: `s:${code}`, faultstring: detail } });
};

const NEXT = 'http://schemas.xmlsoap.org/soap/actor/next';
const inSoap = { namespace: SOAP };

/** This service knows no header, so it must refuse one that it is told to understand. */
const anyHeader = object({
  optional: { actor: line().default(NEXT).xml(inSoap), mustUnderstand: boolean().xml(inSoap) },
  rules: [
    {
      fields: ['actor', 'mustUnderstand'],
      test: ({ actor, mustUnderstand }) => actor !== NEXT || !mustUnderstand,
      message: 'is set on a header that is not known here',
      code: 'not_understood',
    },
  ],
  unknown: 'ignore',
  ignore: ['#text'],
}).nullable();

/** Clients put this attribute on the envelope, the body or the call. */
const ignore = ['encodingStyle'];

const call = object({
  required: { sku: line({ min: 1 }).xml({ name: 'SKU' }) },
  optional: { count: integer({ min: 1 }).default(1).xml({ name: 'Count' }) },
  ignore,
});

export const getPrice = app.endpoint({
  route: 'POST /soap',
  parsers: [xmlParser({ root: 'Envelope' })],
  required: {
    '#namespace': oneOf([SOAP]),
    Body: object({ required: { GetPrice: call.xml({ namespace: SHOP }) }, ignore }).xml(inSoap),
  },
  optional: { Header: record(list(anyHeader)).xml(inSoap) },
  ignore,
  execute: ({ Body: { GetPrice } }) => ({
    GetPriceResponse: { '@_xmlns': SHOP, SKU: GetPrice.sku, Cents: GetPrice.count * 450 },
  }),
  respond: soap,
});
