import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine, asIs, json, view } from 'safe-input/engine';
import { openApi } from 'safe-input/openapi';
import { checkEngine } from 'safe-input/testing';
import { inEveryAdapter } from '../support/every-adapter.ts';

const engineOf = (spec) =>
  new Engine({ endpoints: { it: { route: 'POST /', execute: () => 0, ...spec } } });
const documentOf = (spec, options) =>
  openApi(engineOf(spec), { title: '', version: '', ...options });
const operationOf = (spec, options) => documentOf(spec, options).paths['/'].post;
const successesOf = (spec) =>
  Object.keys(operationOf(spec).responses).filter((status) => status < 300);

const BINARY = { schema: { type: 'string', format: 'binary' } };
const row = s.object({ required: { id: s.integer() } });

describe('for generated clients, the document', () => {
  it("has one format for each body under bodies: 'one'", () => {
    const required = { name: s.line() };
    for (const [spec, type] of [
      [{ required }, 'application/json'],
      [{ required, optional: { photo: s.file() } }, 'multipart/form-data'],
      [{ required: { photos: s.list(s.file()) } }, 'multipart/form-data'],
      [{ required, parsers: [s.xmlParser(), s.jsonParser()] }, 'application/xml'],
      [{ required: { it: s.file().from('document') } }, 'application/octet-stream'],
    ]) {
      expect(operationOf(spec, { bodies: 'one' }).requestBody.content).to.have.keys(type);
    }
    expect(Object.keys(operationOf({ required }).requestBody.content)).to.have.length.above(3);
    expect(() => documentOf({}, { bodies: 'first' })).to.throw(s.SpecError, '"bodies"');
  });

  it('says that a file of any type is sent as bytes', () => {
    const { requestBody } = operationOf({ required: { it: s.file().from('document') } });
    expect(requestBody.content).to.deep.equal({ 'application/octet-stream': BINARY });
  });

  it('gives a download a schema', async () => {
    const contentOf = (mediaType) =>
      operationOf({ respond: asIs({ mediaType }) }).responses[200].content;
    expect(contentOf('application/pdf')).to.deep.equal({ 'application/pdf': BINARY });
    expect(contentOf(undefined)).to.deep.equal({ '*/*': BINARY });
    expect(contentOf('text/csv')).to.deep.equal({ 'text/csv': { schema: { type: 'string' } } });
    expect(contentOf('application/json')).to.deep.equal({ 'application/json': {} });
    await checkEngine(engineOf({ respond: asIs(), execute: () => Response.json({}) }), { runs: 2 });
  });

  it('lists the statuses that a responder states', () => {
    expect(successesOf({ respond: asIs({ statuses: [200] }) })).to.deep.equal(['200']);
    const respond = json({ statuses: [200, 204] });
    expect(successesOf({ respond, returns: row })).to.deep.equal(['200', '204']);
    expect(() => json({ status: 201, statuses: [200] })).to.throw(s.SpecError, '"status"');
    expect(() => json({ statuses: [201] })).to.throw(s.SpecError, '"status"');
    expect(() => json({ statuses: [201, 204] })).to.throw(s.SpecError, '"status"');
    expect(successesOf({ respond: json({ statuses: [204] }) })).to.deep.equal(['204']);
    expect(() => json({ statuses: 200 })).to.throw(s.SpecError, 'list');
    expect(() => view(String, { statuses: [204] })).to.throw(s.SpecError, '"status"');
    expect(successesOf({ respond: asIs({ statuses: [206] }) })).to.deep.equal(['206']);
  });

  it('requires the body of a PATCH that must send something', () => {
    const optional = s.partial({ a: s.text(), b: s.text().from('query') });
    const isRequired = (atLeastOne) =>
      operationOf({ optional, rules: [{ atLeastOne, sent: true }] }).requestBody.required;
    expect([isRequired(['a']), isRequired(['a', 'b'])]).to.deep.equal([true, false]);
  });

  it('keeps the schema of a reply that only a wider entry described', () => {
    const noted = { description: 'Noted', headers: {} };
    const { responses } = operationOf({
      returns: row,
      respond: json({ status: () => 200 }),
      openapi: { responses: { 200: noted, 204: noted, 429: noted, 404: { description: 'Ours' } } },
    });
    expect(responses[200]).to.deep.equal({ ...responses['2XX'], ...noted });
    expect(responses[429]).to.deep.equal({ ...responses.default, ...noted });
    expect([responses[204], responses[404]]).to.deep.equal([noted, { description: 'Ours' }]);
  });

  it("merges what a spec says of a reply with that reply's schema", () => {
    const headers = { ETag: { schema: { type: 'string' } } };
    const usual = operationOf({ returns: row }).responses;
    const { schema } = usual[200].content['application/json'];
    const responsesWith = (responses) =>
      operationOf({ returns: row, openapi: { responses } }).responses;
    expect(responsesWith({ 200: { headers }, 422: { description: 'Ours' } })).to.deep.equal({
      ...usual,
      200: { ...usual[200], headers },
      422: { ...usual[422], description: 'Ours' },
    });
    const example = { id: 1 };
    expect(
      responsesWith({ 200: { content: { 'application/json': { example } } } })[200].content,
    ).to.deep.equal({ 'application/json': { schema, example } });
    const other = { description: 'Rows', content: { 'text/csv': {} } };
    const given = { 200: other, 400: { $ref: '#/components/responses/Bad' }, 304: other };
    expect(responsesWith(given)).to.deep.include(given);
  });
});

describe('a discriminator', () => {
  const card = s.object({ required: { last4: s.text() } });
  const cash = s.object({});
  const schemasOf = (field) =>
    documentOf({ returns: field, required: { field } }).components.schemas;
  const to = (name) => `#/components/schemas/${name}`;

  it('leads each tag of a named variant to a schema, as a result and as an input', async () => {
    const branches = { card: card.named('Card').describe('A card'), 'in cash': s.lazy(() => cash) };
    const payment = s.variant('kind', branches).named('Payment');
    const schemas = schemasOf(payment);
    expect(schemas.Payment).to.deep.equal({
      anyOf: [{ $ref: to('Card'), description: 'A card' }, { $ref: to('Payment_in_cash') }],
      discriminator: {
        propertyName: 'kind',
        mapping: { card: to('Card'), 'in cash': to('Payment_in_cash') },
      },
    });
    expect(schemas.Payment_in_cash.required).to.deep.equal(['kind']);
    expect(schemas.PaymentInput.discriminator.mapping.card).to.equal(to('CardInput'));
    const { valid, errors } = await new Validator().validate(documentOf({ returns: payment }));
    expect(valid, JSON.stringify(errors)).to.equal(true);
  });

  it('is there for named branches too', () => {
    const returns = s.variant('kind', { card: card.named('Card'), cash: cash.named('Cash') });
    const { schema } = operationOf({ returns }).responses[200].content['application/json'];
    expect(schema.discriminator.mapping).to.deep.equal({ card: to('Card'), cash: to('Cash') });
  });

  it('is left out where it would be wrong', () => {
    for (const field of [
      s.variant('kind', { card }, { otherwise: cash }).named('It'),
      s.variant('kind', { 1: card }, { tag: s.integer() }).named('It'),
      s.variant('kind', { card }).coerce().named('It'),
      s.variant('kind', { card: card.coerce() }).named('It'),
      s.variant('kind', { card: card.named('Card'), cash }),
    ]) {
      expect(JSON.stringify(documentOf({ required: { field } }))).not.to.include('discriminator');
    }
  });
});

inEveryAdapter('a listed 204', (serve) => {
  it('answers an undefined result, in spite of "returns" and "status"', async () => {
    const respond = json({ status: 201, statuses: [201, 204] });
    const statusFor = async (result) =>
      (await (await serve({ returns: row, respond, execute: () => result })).send('GET /')).status;
    expect([await statusFor({ id: 1 }), await statusFor(undefined)]).to.deep.equal([201, 204]);
  });

  it('draws no page', async () => {
    const respond = view(({ id }) => `${id}`, { statuses: [200, 204] });
    const { send } = await serve({ returns: row, respond, execute: () => undefined });
    expect((await send('GET /')).status).to.equal(204);
  });

  it('leaves the choice of a page to a "status" callback', async () => {
    const replyWith = async (status, template) => {
      const respond = view(template, { status: () => status, statuses: [200, 204] });
      return (await serve({ respond, execute: () => undefined })).send('GET /');
    };
    expect((await replyWith(204, ({ id }) => `${id}`)).status).to.equal(204);
    expect(await replyWith(200, () => 'None')).to.include({ status: 200, body: 'None' });
  });
});
