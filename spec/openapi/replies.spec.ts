import Ajv2020 from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { Engine, asIs, authorize, events, formFlow, json, mapError } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { openApi } from 'safe-input/openapi';
import { validInputs } from 'safe-input/testing';
import { forAllAsync, sample } from '../support/property.ts';
import { anySpec, build, spoilt, unlessImpossible } from '../support/random-specs.ts';

class Taken extends Error {}
const errors = [mapError(Taken, 409, 'is taken', { field: 'v' })];
const documentOf = (engine, more) => openApi(engine, { title: '', version: '', ...more });
const documented = (spec) =>
  documentOf(
    new Engine({ endpoints: { it: { route: 'POST /', execute: () => 0, ...spec } }, errors }),
  );

describe("the document's replies", () => {
  const RESPONDERS = {
    plain: () => json(),
    created: () => json({ status: 201, errorFields: { ok: false } }),
    chosen: () => json({ status: (shown) => (shown ? 200 : 201), statuses: [200, 201] }),
    added: () => json({ successFields: { ok: true, a: 'replaced', at: new Date(0) } }),
    computed: () => json({ successFields: () => ({ took: 1 }) }),
  };

  it('fit every reply of random engines, by Ajv', async () => {
    const statuses = new Set();
    const fields = anySpec({ expressible: true }).map(
      (recipe) => Object.values(recipe.required)[0] ?? { name: 'object', given: [recipe] },
    );
    const choices = [fields, fc.constantFrom(...Object.keys(RESPONDERS)), fc.nat()];
    await forAllAsync(
      choices,
      async (recipe, responder, seed) => {
        const returns = build(recipe);
        let calls = 0;
        const execute = ({ v }) => (++calls === 2 ? Promise.reject(new Taken()) : v);
        const it = {
          route: 'POST /',
          advices: [authorize()],
          required: { v: returns },
          returns,
          execute,
          respond: RESPONDERS[responder](),
        };
        const engine = new Engine({
          endpoints: { it },
          errors,
          onError: (error) => expect.fail(String(error)),
        });
        const { paths, components } = documentOf(engine);
        const ajv = addFormats(new Ajv2020({ strict: false, ownProperties: true }));
        for (const [index, data] of sample(
          unlessImpossible(() => validInputs(it)).chain(spoilt),
          8,
          seed,
        ).entries()) {
          const serve = handler(engine, { caller: () => ({ user: index || undefined }) });
          const init = {
            method: 'POST',
            body: JSON.stringify(data),
            headers: { 'content-type': 'application/json' },
          };
          const reply = await serve(new Request('http://localhost/', init));
          const { schema } =
            paths['/'].post.responses[reply.status].content[reply.headers.get('content-type')];
          const body = await reply.json();
          expect(ajv.validate({ ...schema, components }, body), JSON.stringify(body)).to.equal(
            true,
          );
          statuses.add(reply.status);
        }
      },
      40,
    );
    expect([...statuses]).to.have.members([200, 201, 401, 409, 422]);
  });

  it('name the type of a download, and the items of an event stream', () => {
    const content = (spec) => documented(spec).paths['/'].post.responses[200].content;
    expect(content({ respond: asIs({ mediaType: 'text/csv; header=present' }) })).to.have.keys(
      'text/csv',
    );
    expect(
      content({ respond: events(), returns: s.boolean() })['text/event-stream']['x-itemSchema'],
    ).to.deep.equal({ type: 'boolean' });
  });

  it("have the query of an edit form's GET", () => {
    const respond = formFlow({ view: () => '', redirect: '/', initial: () => ({}) });
    const { get } = documented({
      required: { id: s.integer().from('query'), a: s.text() },
      respond,
    }).paths['/'];
    expect(get.parameters.map(({ name }) => name)).to.deep.equal(['id']);
  });

  it('leave no schema unused', () => {
    const it = {
      route: 'GET /',
      returns: s.text().named('Page'),
      respond: asIs(),
      execute: () => '',
    };
    const engine = new Engine({ endpoints: { it }, errorBody: () => '' });
    expect(
      documentOf(engine, { errorBody: s.text().named('Oops') }).components.schemas,
    ).to.have.keys('Oops');
  });
});
