import { expect } from 'chai';
import * as s from 'safe-input';
import { defineApp, formFlow, json, mapError } from 'safe-input/engine';
import { de } from 'safe-input/locales';
import { openApi } from 'safe-input/openapi';
import { checkEngine } from 'safe-input/testing';
import { inMemory } from '../support/engines.ts';
import { inEveryEngineAdapter } from '../support/every-adapter.ts';
import { FORM } from '../support/requests.ts';

const as400 = mapError(s.InputError, 400, 'Check your input', { headers: { 'x-why': 'input' } });
const save = { route: 'POST /', required: { age: s.integer() }, execute: () => 1 };

inEveryEngineAdapter('mapError(InputError)', (serve) => {
  it('changes the status and the detail of a 422, and keeps its issues', async () => {
    const post = async (errors) => (await serve(save, { errors })).send('POST /');
    const [usual, mapped] = [await post([]), await post([mapError(Error, 503, 'No'), as400])];
    expect([usual.status, mapped.status, mapped.headers['x-why']]).to.deep.equal([
      422,
      400,
      'input',
    ]);
    const changed = { status: 400, title: 'Bad Request', detail: 'Check your input' };
    expect(mapped.body).to.deep.equal({ ...usual.body, ...changed });
  });

  it('leaves every other status alone', async () => {
    const missing = s.integer().lookup(() => undefined, { status: 404 });
    for (const [more, type, status] of [
      [{ verify: () => false }, FORM, 401],
      [{ required: { age: missing } }, FORM, 404],
      [{ limits: { bytes: 2 } }, FORM, 413],
      [{}, 'font/woff', 415],
    ]) {
      const { send } = await serve({ ...save, ...more }, { errors: [as400] });
      expect((await send('POST /', { type, body: 'age=1' })).status).to.equal(status);
    }
  });
});

describe('mapError(InputError)', () => {
  const post = (it, errors = [as400]) => inMemory({ endpoints: { it }, errors }).send('POST /');

  it('is not what a mapper of all errors does', async () => {
    const always = () => ({ status: 503, message: 'No' });
    expect((await post(save, [mapError(Error, 503, 'No'), always])).status).to.equal(422);
  });

  it("has its detail in the caller's language", async () => {
    const errors = [mapError(s.InputError, 400, { en: 'No', de: 'Nein' })];
    const { send } = inMemory({ endpoints: { save }, errors, languages: { de } });
    const { body } = await send('POST /', undefined, { 'accept-language': 'de' });
    expect(body.detail).to.equal('Nein');
  });

  it("holds beside a responder's messages, and for a form", async () => {
    const respond = json({ messages: { required: 'is needed' } });
    const { body } = await post({ ...save, respond });
    expect([body.status, body.detail, body.errors[0].detail]).to.deep.equal([
      400,
      'Check your input',
      'is needed',
    ]);
    const keeping = mapError(s.InputError, 400, ({ message }) => message);
    expect((await post({ ...save, respond }, [keeping])).body.detail).to.equal('age is needed');
    const form = formFlow({ redirect: '/', view: ({ errors }) => errors.age });
    expect(await post({ ...save, respond: form })).to.include({ status: 400, body: 'is required' });
  });

  it("shows in OpenAPI, where a group's comes first", async () => {
    const group = defineApp().group({ errors: [mapError(s.InputError, 409, 'No')] });
    const endpoints = { save, inner: group.endpoint({ ...save, route: 'PUT /' }) };
    const { engine, send } = inMemory({ endpoints, errors: [as400] });
    const { post: outer, put: inner } = openApi(engine, { title: '', version: '' }).paths['/'];
    expect(outer.responses).to.have.keys('200', '204', '400', '413', '415', 'default');
    expect(outer.responses[400].description).to.include('missing');
    expect(inner.responses).to.have.keys('200', '204', '400', '409', '413', '415', 'default');
    expect((await send('PUT /')).status).to.equal(409);
    await checkEngine(engine, { runs: 5 });
  });
});
