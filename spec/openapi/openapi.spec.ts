import { Validator } from '@seriousme/openapi-schema-validator';
import { expect } from 'chai';
import * as s from 'safe-input';
import { Engine, json } from 'safe-input/engine';
import { openApi } from 'safe-input/openapi';
import { sample } from '../support/property.ts';
import { anySpec, build } from '../support/random-specs.ts';

function documentOf(specs) {
  const entries = Object.entries(specs).map(([name, spec]) => [
    name,
    { ...spec, execute: () => 0 },
  ]);
  return openApi(new Engine({ endpoints: Object.fromEntries(entries) }), {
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
    expect(typesOf(paths['/posts'].post)).to.have.length(5);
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
