import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import * as s from 'safe-input';
import { findRoute, addRoute, createRouter } from 'rou3';
import { Engine, authorize, json, view } from 'safe-input/engine';
import { openApi } from 'safe-input/openapi';
import { sample } from '../support/property.ts';
import { anySpec, build } from '../support/random-specs.ts';

function documentOf(specs, options, more) {
  const entries = Object.entries(specs).map(([name, spec]) => [
    name,
    { ...spec, execute: () => 0 },
  ]);
  return openApi(new Engine({ endpoints: Object.fromEntries(entries), ...options }), {
    ...more,
    title: 'T',
    version: '1',
  });
}

async function expectValid(document) {
  expect(await new Validator().validate(structuredClone(document))).to.deep.equal({ valid: true });
}

describe('openApi()', () => {
  const comment = s.object({ required: { replies: s.list(s.lazy(() => comment)) } });
  const document = documentOf({
    search: {
      route: 'GET /teams/:team/posts',
      description: 'Finds posts.',
      required: { team: s.integer(), key: s.text().from('header:x-api-key') },
      optional: {
        page: s.integer().default(1).describe('From 1.'),
        ids: s.list(s.integer(), { separator: ',' }),
        sid: s.text().from('cookie'),
        hidden1: s.text().from('env'),
      },
    },
    post: {
      route: 'POST /posts',
      required: { comment, hidden2: s.text().from('user') },
      respond: json({ status: 201 }),
    },
    upload: { route: 'PUT /files/:name?', required: { doc: s.file() } },
    bulk: {
      route: 'POST /bulk',
      parsers: [s.jsonParser()],
      required: { ids: s.list(s.integer()).from('document') },
    },
    hidden3: { required: {} },
  });
  const { paths, components } = document;

  it('passes an independent validator', () => expectValid(document));

  it('lists parameters by source, with defaults and descriptions', () => {
    const { parameters, description, requestBody } = paths['/teams/{team}/posts'].get;
    expect([description, requestBody]).to.deep.equal(['Finds posts.', undefined]);
    expect(parameters.map((one) => `${one.in} ${one.name} ${one.required}`)).to.deep.equal([
      'path team true',
      'header x-api-key true',
      'query page false',
      'query ids false',
      'cookie sid false',
    ]);
    expect(parameters[2].schema).to.include({ default: 1, description: 'From 1.' });
    expect(parameters[3]).to.include({ style: 'form', explode: false });
  });

  it('has a request body for each format that can carry it', () => {
    const typesOf = (operation) => Object.keys(operation.requestBody.content);
    expect(typesOf(paths['/posts'].post)).to.deep.equal([
      'application/json',
      'application/xml',
      'text/xml',
    ]);
    expect(typesOf(paths['/files/{name}'].put)).to.deep.equal(['multipart/form-data']);
    expect(paths['/bulk'].post.requestBody.content).to.have.nested.property(
      'application/json.schema.type',
      'array',
    );
  });

  it('lists a route with an optional parameter both ways', () => {
    expect(paths).to.include.keys('/files', '/files/{name}');
  });

  it('writes recursion by $ref', () => {
    const { $ref } = components.schemas.Schema1.properties.replies.items;
    expect($ref).to.equal('#/components/schemas/Schema1');
  });

  it('lists the success and the problem responses', () => {
    const { responses } = paths['/posts'].post;
    expect(responses).to.have.keys('201', '400', '413', '415', '422', 'default');
    expect(responses[422].content).to.have.keys('application/problem+json');
  });

  it("leaves out the server's own fields, and endpoints with no route", () => {
    expect(JSON.stringify(document)).not.to.include('hidden');
  });

  it('is valid for random specs', () => {
    const specs = sample(anySpec({ files: true }), 60).map((recipe, index) => [
      `endpoint${index}`,
      { ...build(recipe), route: `${index % 2 ? 'GET' : 'POST'} /${index}/:id` },
    ]);
    return expectValid(documentOf(Object.fromEntries(specs)));
  });
});

describe('the document', () => {
  const operationOf = (spec, ...rest) =>
    Object.values(documentOf({ it: { route: 'POST /', ...spec } }, ...rest).paths).flatMap(
      Object.values,
    )[0];
  const contentOf = (required, more) => operationOf({ required, ...more }).requestBody.content;
  const FORM = 'application/x-www-form-urlencoded';

  it("has each route under paths that lead to it, with rou3's own names", () => {
    const patterns = [
      '/jobs/:id\\:cancel',
      '/a/:x(\\d+|b:c){-:y}?',
      '/f/:name.:ext',
      '/v:n?',
      '/r/**:rest',
      '/o/:id?/edit',
      '/s/*.png',
      '/u/(\\d+)',
      '/p/:more*',
      '/book{s}?',
    ];
    for (const pattern of patterns) {
      const router = createRouter();
      addRoute(router, 'GET', pattern);
      for (const [key, { get }] of Object.entries(
        documentOf({ it: { route: `GET ${pattern}` } }).paths,
      )) {
        const found = findRoute(router, 'GET', key.replace(/\{\w+\}/g, '7'));
        expect(Object.keys(found.params ?? {}), key).to.have.members(
          get.parameters.map(({ name }) => name),
        );
      }
    }
    const { parameters } = operationOf({
      route: 'GET /jobs/:id\\:cancel',
      required: { id: s.integer() },
    });
    expect(parameters.map((one) => one.in)).to.deep.equal(['path']);
  });

  it('keeps two routes that differ only in a constraint', () => {
    const { paths } = documentOf({ a: { route: 'GET /u/:id(\\d+)' }, b: { route: 'GET /u/:id' } });
    expect(
      Object.entries(paths).map(([key, { get }]) => [key, get.parameters[0].schema.pattern]),
    ).to.deep.equal([
      ['/u/{id}', '^(?:\\d+)$'],
      ['/u/{id2}', undefined],
    ]);
  });

  it('offers a form where its styles can spell every field, with no null', () => {
    const form = contentOf({ tags: s.list(s.text()), note: s.text().nullable() })[FORM];
    expect(form.encoding).to.deep.equal({ tags: { style: 'form', explode: true } });
    expect(form.schema.properties.note).to.deep.equal({ type: 'string' });
    expect(contentOf({ rows: s.list(s.object({})) })).not.to.have.property(FORM);
  });

  it('offers XML under its own root, and never has #text as an element', () => {
    const parsers = [s.xmlParser({ root: 'order' })];
    expect(contentOf({ a: s.text() }, { parsers })['text/xml'].schema.xml).to.deep.equal({
      name: 'order',
    });
    const price = s.object({ required: { '#text': s.decimal() } });
    expect(contentOf({ price })).not.to.have.property('text/xml');
    expect(contentOf({ price }, { parsers })['text/xml'].schema.type).to.equal('string');
  });

  it('publishes .xml() as the XML Object, where OpenAPI looks for it', () => {
    const inShop = { name: 'Tag', namespace: 'urn:shop' };
    const { properties } = contentOf({
      id: s.text().nullable().xml({ name: 'ID', attribute: true, namespace: '' }),
      tags: s.list(s.text()).xml(inShop),
      maybe: s.list(s.text()).nullable().xml(inShop),
      ids: s.list(s.text().xml({ namespace: 'urn:id' }), { element: 'id' }).xml({ name: 'Ids' }),
      'no name': s.object({}).named('Thing').xml({ name: 'thing' }),
    })['text/xml'].schema;
    expect(properties.id.xml).to.deep.equal({ name: 'ID', attribute: true });
    expect(properties.tags.items.xml).to.deep.equal(inShop);
    expect(properties.maybe.anyOf[0].items.xml).to.deep.equal(inShop);
    expect(properties.ids.xml).to.deep.equal({ name: 'Ids', wrapped: true });
    expect(properties.ids.items.xml).to.deep.equal({ name: 'id', namespace: 'urn:id' });
    expect(properties['no name']).to.deep.equal({
      $ref: '#/components/schemas/Thing',
      xml: { name: 'thing' },
    });
    expect(
      s.text().xml(inShop)['~standard'].jsonSchema.input({ target: 'draft-07' }),
    ).not.to.have.property('xml');
  });

  it('names the root as the document or the parser does', () => {
    const order = s.object({}).xml({ name: 'Order', namespace: 'urn:shop' }).from('document');
    expect(contentOf({ order })['text/xml'].schema.xml).to.deep.equal({
      name: 'Order',
      namespace: 'urn:shop',
    });
    const parsers = [s.xmlParser({ root: ['A', 'B'] })];
    const either = s.variant('#name', { A: s.object({}), B: s.object({}) }).from('document');
    expect(contentOf({ either }, { parsers })['text/xml'].schema.description).to.contain(
      '<A> or <B>',
    );
    expect(contentOf({ amount: s.text().xml({ name: '#text' }) })).not.to.have.property('text/xml');
  });

  it('has the types of a file, and a nested file as a part of its own', () => {
    const photo = s.file({ types: ['image/png', 'image/gif'] });
    const { schema, encoding } = contentOf({ me: s.object({ required: { photo } }) })[
      'multipart/form-data'
    ];
    expect(schema.properties).to.deep.equal({ 'me[photo]': { type: 'string', format: 'binary' } });
    expect(encoding['me[photo]']).to.deep.equal({ contentType: 'image/png, image/gif' });
  });

  it('has results and inputs under their names', async () => {
    const node = s.object({ optional: { next: s.lazy(() => node) } }).named('Node');
    const document = documentOf({
      it: { route: 'PUT /', required: { node }, returns: s.list(node) },
    });
    const { responses } = document.paths['/'].put;
    expect(responses[200].content['application/json'].schema.items.$ref).to.equal(
      '#/components/schemas/Node',
    );
    expect(document.components.schemas).to.have.keys('Problem', 'Node', 'NodeInput');
    expect(responses).not.to.have.property('204');
    await expectValid(document);
  });

  it('lists no content wherever execute may give none', () => {
    const successes = (spec) =>
      Object.keys(operationOf(spec).responses).filter((status) => status < 300);
    expect([successes({}), successes({ returns: null })]).to.deep.equal([['200', '204'], ['204']]);
  });

  it("has an error's real media type and body", () => {
    const failure = (...given) => operationOf(...given).responses[422].content;
    expect(failure({ respond: view(String, { error: String }) })).to.have.keys('text/html');
    expect(failure({ respond: () => ({}) })).to.equal(undefined);
    const own = failure({}, { errorBody: ({ title }) => title }, { errorBody: s.text() });
    expect(own).to.deep.equal({ 'application/json': { schema: { type: 'string' } } });
  });

  it('has security schemes from authorize(), and from an Authorization field', async () => {
    const scheme = { type: 'apiKey', in: 'cookie', name: 'sid' };
    const document = documentOf({
      a: { route: 'GET /a', advices: [authorize(() => true, { scheme })] },
      b: { route: 'GET /b', optional: { token: s.text().from('header:authorization') } },
    });
    const [a, b] = Object.values(document.paths).map(({ get }) => get);
    expect([a.security, b.security, b.parameters]).to.deep.equal([
      [{ sid: [] }],
      [{ Authorization: [] }, {}],
      [],
    ]);
    expect(a.responses).to.include.keys('401', '403');
    expect(document.components.securitySchemes.sid).to.deep.equal(scheme);
    expect(operationOf({}, { advices: [authorize()] }).security).to.deep.equal([{ bearer: [] }]);
    await expectValid(document);
  });

  it("follows a spec's own members, and the engine's defaults", () => {
    const openapi = { summary: 'S', tags: ['T'], responses: { 409: { description: 'Taken.' } } };
    const required = { id: s.integer().lookup(() => 1, { status: 404 }) };
    const operation = operationOf(
      { openapi, required },
      { defaults: { parsers: [s.jsonParser()] } },
    );
    expect(operation).to.deep.include({ summary: 'S', tags: ['T'] });
    expect(operation.responses).to.include.keys('200', '404', '409');
    expect(operation.requestBody.content).to.have.keys('application/json');
    expect(operationOf({ openapi: false })).to.equal(undefined);
  });
});
