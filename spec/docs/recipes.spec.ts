import { createHmac } from 'node:crypto';
import { expect } from 'chai';
import { Engine } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { importStock } from '../../docs/examples/recipes/custom-parser.ts';
import { uploadPhoto } from '../../docs/examples/recipes/file-with-metadata.ts';
import { notification } from '../../docs/examples/recipes/form-with-charset.ts';
import { beacon } from '../../docs/examples/recipes/json-as-text.ts';
import { chatAction } from '../../docs/examples/recipes/json-in-a-field.ts';
import { patchProfile } from '../../docs/examples/recipes/patch.ts';
import { paymentHook } from '../../docs/examples/recipes/signed-webhook.ts';
import { FORM, JSON_TYPE } from '../support/requests.ts';

async function send(recipe, body, headers) {
  const [method, path] = recipe.route.split(' ');
  const request = new Request(`http://example.test${path}`, { method, body, headers });
  return (await handler(new Engine({ endpoints: { recipe } }))(request)).json();
}

const as = (type) => ({ 'content-type': type });

describe('recipes', () => {
  it('a signed webhook', async () => {
    const body = '{ "event": "paid", "payment": { "cents": 5, "new": 1 }, "new": 2 }';
    const signature = createHmac('sha256', 'key').update(body).digest('hex');
    const headers = { ...as(JSON_TYPE), 'x-signature': signature };
    const hook = paymentHook('key');
    expect(await send(hook, body, headers)).to.deep.equal({ event: 'paid', cents: 5 });
    expect((await send(hook, `${body} `, headers)).status).to.equal(401);
    expect((await send(hook, body, as(JSON_TYPE))).status).to.equal(401);
  });

  it('JSON sent as text/plain', async () => {
    const data = { page: '/é', milliseconds: 7 };
    expect(await send(beacon, JSON.stringify(data))).to.deep.equal(data);
  });

  it('JSON inside a form field', async () => {
    const post = (data) => send(chatAction, new URLSearchParams({ payload: JSON.stringify(data) }));
    expect(await post({ user: 'u', actions: [] })).to.deep.equal({ user: 'u', actions: [] });
    expect((await post({ user: 'u' })).errors[0].pointer).to.equal('#/payload/actions');
  });

  it('a form that names its own charset', async () => {
    const body = 'name=Zo%EB&charset=windows-1252';
    expect(await send(notification, body, as(FORM))).to.deep.equal({ name: 'Zoë' });
  });

  it('a file with JSON metadata', async () => {
    const json = '{"title":"é","tags":["a"]}';
    for (const metadata of [json, new Blob([json], { type: JSON_TYPE })]) {
      const form = new FormData();
      form.append('photo', new File(['abc'], 'a.png', { type: 'image/png' }));
      form.append('metadata', metadata);
      expect(await send(uploadPhoto, form)).to.deep.equal({ title: 'é', tags: ['a'], bytes: 3 });
    }
  });

  it('a PATCH that tells absent from null', async () => {
    const patch = (body) => send(patchProfile, body, as(JSON_TYPE));
    expect(await patch('{"name":"Z"}')).to.deep.equal({ name: 'Z', nickname: 'Zo' });
    expect(await patch('{"nickname":null}')).to.deep.equal({ name: 'Zoë', nickname: null });
    expect((await patch('{"name":null}')).status).to.equal(422);
  });

  it('a custom parser', async () => {
    const post = (body) => send(importStock, body, as('text/tab-separated-values'));
    expect(await post('sku\tcount\r\n007\t3\r\n')).to.deep.equal([{ sku: '007', count: 3 }]);
    expect(await post('sku\tcount\n007')).to.include({
      status: 400,
      detail: 'Line 2 must have 2 columns',
    });
  });
});
