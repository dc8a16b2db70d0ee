import { createHmac } from 'node:crypto';
import { expect } from 'chai';
import { Engine } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { addEntry } from '../../docs/examples/recipes/atom-entry.ts';
import { importSheet } from '../../docs/examples/recipes/csv-import.ts';
import { importStock } from '../../docs/examples/recipes/custom-parser.ts';
import { uploadPhoto } from '../../docs/examples/recipes/file-with-metadata.ts';
import { notification } from '../../docs/examples/recipes/form-with-charset.ts';
import { beacon } from '../../docs/examples/recipes/json-as-text.ts';
import { chatAction } from '../../docs/examples/recipes/json-in-a-field.ts';
import { patchProfile } from '../../docs/examples/recipes/patch.ts';
import { paymentHook } from '../../docs/examples/recipes/signed-webhook.ts';
import { getPrice } from '../../docs/examples/recipes/soap-call.ts';
import { tenantHook } from '../../docs/examples/recipes/tenant-webhook.ts';
import { FORM, JSON_TYPE } from '../support/requests.ts';
import { elementsOf, everyElement } from '../support/xml.ts';

function request(recipe, body, headers) {
  const [method, path] = recipe.route.split(' ');
  const sent = new Request(`http://example.test${path}`, { method, body, headers });
  return handler(new Engine({ endpoints: { recipe }, onError: () => 0 }))(sent);
}

const send = async (...given) => (await request(...given)).json();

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

  it('a webhook for several tenants', async () => {
    const secretOf = async (tenant) =>
      tenant === 'down' ? expect.fail() : { a: 'A', b: 'B' }[tenant];
    const serve = handler(
      new Engine({ endpoints: { tenantHook }, services: { secretOf }, onError: () => 0 }),
    );
    const body = '{"event":"paid"}';
    const statusOf = async ([tenant, secret]) => {
      const signature = secret && createHmac('sha256', secret).update(body).digest('hex');
      const headers = { ...as(JSON_TYPE), 'x-signature': signature };
      return (
        await serve(
          new Request(`http://example.test/hooks/${tenant}`, { method: 'POST', body, headers }),
        )
      ).status;
    };
    const sent = [
      ['a', 'A'],
      ['b', 'B'],
      ['b', 'A'],
      ['a', ''],
      ['c', 'A'],
      ['down', 'A'],
    ];
    expect(await Promise.all(sent.map(statusOf))).to.deep.equal([200, 200, 401, 401, 401, 500]);
  });

  describe('an uploaded CSV file', () => {
    function upload(text) {
      const form = new FormData();
      form.append('upload', new File([text], 'stock.csv', { type: 'application/vnd.ms-excel' }));
      return send(importSheet, form);
    }

    it('is read with a byte-order mark, and with commas or semicolons', async () => {
      const rows = [
        { sku: '007', count: 3 },
        { sku: 'a,b;c', count: 0 },
      ];
      expect(await upload('\ufeffsku;count\r\n007;3\r\n"a,b;c";0\r\n\r\n')).to.deep.equal(rows);
      expect(await upload('count, sku\n3,007\r\n0,"a,b;c"')).to.deep.equal(rows);
      for (const empty of ['sku,count\n', '']) expect((await upload(empty)).status).to.equal(422);
    });

    it("has its issues at the spreadsheet's rows", async () => {
      const { errors } = await upload('sku,count\n"two\nlines",1\n\nb,x\n,\n');
      expect(errors.map(({ pointer }) => pointer)).to.deep.equal([
        '#/2/sku',
        '#/4/count',
        '#/5/sku',
        '#/5/count',
      ]);
      expect((await upload('sku,count\na,1\nb')).detail).to.equal(
        'Row 3 must have as many cells as the first',
      );
      expect((await upload('sku,count\na,1\n5" nail,1')).detail).to.equal(
        'Row 3 has a stray quotation mark',
      );
    });

    it('has one issue for a misspelt header', async () => {
      const { errors } = await upload('sku,cuont\na,1\nb,2');
      expect(errors.map(({ detail }) => detail)).to.deep.equal([
        'The first row must name the columns sku, count',
      ]);
    });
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

  describe('a SOAP call', () => {
    const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
    const call = (sku) =>
      `<m:GetPrice xmlns:m="urn:example:shop"><m:SKU>${sku}</m:SKU><m:Count>2</m:Count></m:GetPrice>`;

    /** The status, and the text of each innermost element of the reply by its expanded name. */
    async function replyTo(body, header = '', recipe = getPrice) {
      const envelope = `<e:Envelope xmlns:e="${SOAP}">${header}<e:Body>${body}</e:Body></e:Envelope>`;
      const reply = await request(recipe, envelope, as('text/xml; charset=utf-8'));
      const [root, ...inner] = everyElement(elementsOf(await reply.text()));
      expect(root).to.include({ uri: SOAP, local: 'Envelope' });
      const leaves = inner.filter(({ children }) => typeof children[0] === 'string');
      const texts = leaves.map(({ uri, local, children }) => [
        uri ? `{${uri}}${local}` : local,
        children.join(''),
      ]);
      return { status: reply.status, ...Object.fromEntries(texts) };
    }

    it('is answered, with its text as text', async () => {
      const header =
        '<e:Header><t:Trace xmlns:t="urn:t" e:mustUnderstand="0">7</t:Trace></e:Header>';
      expect(await replyTo(call('&lt;a&gt;&amp;amp;'), header)).to.deep.equal({
        status: 200,
        '{urn:example:shop}SKU': '<a>&amp;',
        '{urn:example:shop}Cents': '900',
      });
    });

    it('is answered with the headers and attributes that clients add', async () => {
      const header = `<e:Header><a xsi:nil="true"/><b e:actor="urn:gateway" e:mustUnderstand="1"/></e:Header>`;
      const encoded = call('a').replace('>', ' e:encodingStyle="urn:encoding">');
      expect(await replyTo(encoded, header)).to.include({ status: 200 });
    });

    it('gets a Fault that says who is to blame', async () => {
      expect(await replyTo(call(''))).to.deep.equal({
        status: 500,
        faultcode: 's:Client',
        faultstring: 'Body.GetPrice.SKU is required',
      });
      expect(await replyTo('<broken>')).to.include({ status: 500, faultcode: 's:Client' });
      expect(await replyTo(call('a').replace('shop', 'other'))).to.include({
        faultcode: 's:Client',
      });
      const header =
        '<e:Header><t:Trace xmlns:t="urn:t" e:mustUnderstand="1">7</t:Trace></e:Header>';
      expect(await replyTo(call('a'), header)).to.include({ faultcode: 's:MustUnderstand' });
      const failing = { ...getPrice, execute: () => Promise.reject(new Error('secret')) };
      const fault = await replyTo(call('a'), '', failing);
      expect(fault).to.include({ status: 500, faultcode: 's:Server' });
      expect(fault.faultstring).not.to.contain('secret');
    });
  });

  it('an Atom entry', async () => {
    const entry = `<entry xmlns="http://www.w3.org/2005/Atom" xmlns:m="http://search.yahoo.com/mrss/" xml:lang="en">
      <m:title>A red leaf</m:title>
      <title type="html">Autumn &amp;amp; after</title>
      <link href="https://blog.example/autumn"/>
      <id>tag:blog.example,2026:1</id>
      <link rel="edit" type="application/atom+xml" href="https://blog.example/edit/1"/>
      <updated>2026-10-01T09:00:00+02:00</updated>
      <m:content url="https://blog.example/leaf.jpg"/>
      <content type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml">It <em>fell</em>.</div></content>
    </entry>`;
    expect(await send(addEntry, entry, as('application/atom+xml;type=entry'))).to.deep.equal({
      id: 'tag:blog.example,2026:1',
      title: { type: 'html', text: 'Autumn &amp; after' },
      updated: '2026-10-01T07:00:00.000Z',
      links: [
        { href: 'https://blog.example/autumn', rel: 'alternate' },
        { href: 'https://blog.example/edit/1', rel: 'edit' },
      ],
      content: { type: 'xhtml', text: null },
      caption: 'A red leaf',
    });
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
