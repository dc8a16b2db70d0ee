import XMLBuilder from 'fast-xml-builder';
import { boolean, endpoint, integer, line, list, object, record, xmlParser } from 'safe-input';
import type { Responder } from 'safe-input/engine';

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

/** This service knows no header, so it must refuse one that the sender insists on. */
const anyHeader = object({
  optional: {
    mustUnderstand: boolean()
      .xml({ namespace: SOAP, attribute: true })
      .check((must) => !must, 'is set on a header that is not known here', 'not_understood'),
  },
  unknown: 'ignore',
  ignore: ['#text'],
});

const call = object({
  required: { sku: line({ min: 1 }).xml({ name: 'SKU' }) },
  optional: { count: integer({ min: 1 }).default(1).xml({ name: 'Count' }) },
});

export const getPrice = endpoint({
  route: 'POST /soap',
  parsers: [xmlParser({ root: 'Envelope' })],
  required: {
    Body: object({ required: { GetPrice: call.xml({ namespace: SHOP }) } }).xml({
      namespace: SOAP,
    }),
  },
  optional: { Header: record(list(anyHeader)).xml({ namespace: SOAP }) },
  ignore: ['encodingStyle'],
  execute: ({ Body: { GetPrice } }) => ({
    GetPriceResponse: { '@_xmlns': SHOP, SKU: GetPrice.sku, Cents: GetPrice.count * 450 },
  }),
  respond: soap,
});
