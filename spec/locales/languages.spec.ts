import { expect } from 'chai';
import express from 'express';
import Fastify from 'fastify';
import { SpecError, endpoint, line } from 'safe-input';
import { Engine, asIs, authorize, formFlow, json, mapError, view } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { route } from 'safe-input/fastify';
import { problemResponse, readInput } from 'safe-input/fetch';
import { de, en, fr, pt } from 'safe-input/locales';
import { inMemory } from '../support/engines.ts';

const GERMAN = { 'accept-language': 'de' };
const REQUIRED = 'Diese Angabe ist erforderlich';
const required = { name: line().label({ en: 'Name', de: 'Nachname' }) };

function serving(more, options, caller) {
  const it = endpoint({ route: 'POST /a', required, execute: () => 1, ...more });
  const languages = { de, fr, 'pt-BR': pt };
  return inMemory({ endpoints: { it }, languages, ...options }, { caller }).send;
}

describe("an engine's languages", () => {
  const chosen = {
    de: 'de',
    'DE-at': 'de',
    'fr;q=0.5, de;q=0.8': 'de',
    'fr, de': 'fr',
    'sv, fr;q=0.1': 'fr',
    'en-US, de;q=0.9': 'en',
    'de;q=0, fr;q=0.1': 'fr',
    'de-AT, de;q=0': 'en',
    'en;q=0, *': 'de',
    'de;q=0.1, *': 'en',
    pt: 'pt-BR',
    'pt-PT': 'pt-BR',
    dea: 'en',
    'constructor, __proto__;q=1,;;': 'en',
    '': 'en',
  };
  for (const [header, language] of Object.entries(chosen)) {
    it(`answer "${header}" in ${language}`, async () => {
      const { headers } = await serving()('POST /a', {}, { 'accept-language': header });
      expect(headers).to.include({ 'content-language': language, vary: 'Accept-Language' });
    });
  }

  const chosenAmong = [
    ['zh-CN zh-TW', 'zh-HK, zh-TW;q=0.9', 'zh-TW'],
    ['zh-CN zh-TW', 'zh-HK, zh-CN;q=0.9', 'zh-CN'],
    ['zh-CN zh-TW', 'zh-HK, zh;q=0.9, en;q=0.8', 'zh-TW'],
    ['zh-CN zh-TW', 'zh-HK', 'zh-TW'],
    ['zh-CN zh-TW', 'zh-Hant, en;q=0.5', 'zh-TW'],
    ['zh-CN zh-TW', 'ZH-hant-tw, en;q=0.5', 'zh-TW'],
    ['zh-CN zh-TW', 'zh-Hans;q=0, zh', 'zh-TW'],
    ['zh-TW zh-CN', 'zh', 'zh-CN'],
    ['zh-TW zh-CN', 'zh-SG', 'zh-CN'],
    ['zh-TW', 'zh', 'zh-TW'],
    ['zh', 'zh-Hant', 'en'],
    ['zh', 'zh-TW', 'en'],
    ['zh', 'zh-TW, zh;q=0.9', 'zh'],
    ['zh', 'zh-Hans-CN, en;q=0.5', 'zh'],
    ['zh zh-Hant', 'zh-TW, en;q=0.5', 'zh-Hant'],
    ['sr sr-Latn', 'sr-ME', 'sr-Latn'],
    ['pt-BR pt-PT', 'pt-AO, pt-PT;q=0.9', 'pt-PT'],
    ['de-DE fr', 'de-CH, fr;q=0.9', 'fr'],
    ['de-DE fr', 'de-CH, de;q=0.9, fr;q=0.8', 'de-DE'],
    ['de-DE fr', 'de-CH, *;q=0.1', 'de-DE'],
    ['de-DE fr', 'de-CH;q=0.1, *', 'en'],
    ['de-DE fr', 'de-CH;q=0', 'en'],
    ['de-AT de', 'de', 'de'],
    ['de de-AT', 'de-AT-x-tirol', 'de-AT'],
    ['de de-AT', 'de-AT;q=0.5, de', 'de'],
    ['de', 'de-1, de-;q=0.5, x-de, i-klingon', 'de'],
    ['en-GB', 'en-AU', 'en'],
  ];
  for (const [tags, header, language] of chosenAmong) {
    it(`answer "${header}" in ${language}, among ${tags}`, async () => {
      const languages = Object.fromEntries(tags.split(' ').map((tag) => [tag, de]));
      const send = serving({}, { languages });
      const { headers } = await send('POST /a', {}, { 'accept-language': header });
      expect(headers['content-language']).to.equal(language);
    });
  }

  it("go by the script of the caller's own language too", async () => {
    const languages = { 'zh-CN': de, 'zh-TW': de };
    const send = serving({}, { languages }, () => ({ language: 'zh_HK' }));
    expect((await send('POST /a', {})).headers['content-language']).to.equal('zh-TW');
  });

  it('give whole sentences in English if they include en', async () => {
    const send = serving({}, { languages: { en, de } });
    for (const headers of [{}, { 'accept-language': 'en-GB' }, { 'accept-language': 'sv' }]) {
      const { body } = await send('POST /a', {}, headers);
      expect(body.detail).to.equal('Name: This field is required');
    }
  });

  it("take the caller's own language first, if they have it", async () => {
    for (const [language, wanted] of [
      ['fr-CA', 'fr'],
      ['en', 'en'],
      ['sv', 'de'],
      [null, 'de'],
      [7, 'de'],
    ]) {
      const { headers } = await serving({}, {}, () => ({ language }))('POST /a', {}, GERMAN);
      expect(headers['content-language']).to.equal(wanted);
    }
  });

  const messages = { required: 'is wanted' };
  const responders = {
    json: json({ status: 201, messages }),
    asIs: asIs(),
    view: view(String, { error: ({ detail }) => detail }),
    formFlow: formFlow({ view: ({ errors }) => errors.name, redirect: '/', messages }),
    'of our own': ({ error }) => ({ status: 422, headers: {}, body: error.message }),
  };
  for (const [name, respond] of Object.entries(responders)) {
    it(`hold under the responder ${name}`, async () => {
      const { body, headers } = await serving({ respond })('POST /a', {}, GERMAN);
      expect(body.detail ?? body).to.include(REQUIRED);
      expect(headers['content-language']).to.equal('de');
    });
  }

  it("put an app's English under a responder's, and say nothing of a result", async () => {
    const languages = { en: { required: 'is needed' } };
    expect((await serving({}, { languages })('POST /a', {})).body.detail).to.equal(
      'Name is needed',
    );
    const send = serving({ respond: json({ messages }) }, { languages });
    expect((await send('POST /a', {})).body.detail).to.equal('Name is wanted');
    expect((await send('POST /a', { name: 'a' })).headers).not.to.have.any.keys(
      'vary',
      'content-language',
    );
  });

  it("word the engine's own refusals", async () => {
    const crash = () => Promise.reject(new Error('Secret'));
    const replies = await Promise.all([
      serving({ advices: [authorize()] })('POST /a', {}, GERMAN),
      serving({ advices: [authorize(() => false)] }, {}, () => ({ user: 1 }))(
        'POST /a',
        {},
        GERMAN,
      ),
      serving()('GET /b', undefined, GERMAN),
      serving()('GET /a', undefined, GERMAN),
      serving()('POST /a', { a: 1 }, { ...GERMAN, 'content-type': 'a/b' }),
      serving({ execute: crash })('POST /a', { name: 'a' }, GERMAN),
    ]);
    const starts = replies.map(({ status, body }) => `${status} ${body.detail.slice(0, 12)}`);
    expect(starts).to.deep.equal([
      '401 Bitte melden',
      '403 Dazu sind Si',
      '404 Unter dieser',
      '405 Diese Adress',
      '415 Dieses Daten',
      '500 Etwas ist sc',
    ]);
    for (const { headers } of replies) expect(headers['content-language']).to.equal('de');
  });

  it('word a mapped error, under the label of its field', async () => {
    const errors = [
      mapError(
        RangeError,
        409,
        { en: 'is taken', de: 'Vergeben' },
        { field: 'name', code: 'duplicate' },
      ),
      mapError(TypeError, 409, () => ({ en: 'Full', de: 'Voll' })),
    ];
    const detail = async (Type, headers) => {
      const send = serving({ execute: () => Promise.reject(new Type()) }, { errors });
      return (await send('POST /a', { name: 'a' }, headers)).body.detail;
    };
    expect(await detail(RangeError, GERMAN)).to.equal('Nachname: Vergeben');
    expect(await detail(RangeError)).to.equal('Name is taken');
    expect(await detail(TypeError, GERMAN)).to.equal('Voll');
  });

  it('label an empty form', async () => {
    const respond = formFlow({
      view: (form) => `${form.language} ${form.label('name')}`,
      redirect: '/',
    });
    const { body, headers } = await serving({ respond }, {}, () => ({ language: 'de' }))('GET /a');
    expect([body, headers.vary]).to.deep.equal(['de Nachname', 'Accept-Language']);
  });

  it('must be a map by language tag', () => {
    for (const languages of [[de], de, { de: 'de' }]) {
      expect(() => new Engine({ endpoints: {}, languages })).to.throw(SpecError, 'languages');
    }
  });
});

describe('languages without an engine', () => {
  const options = { languages: { de } };
  const request = { method: 'POST', headers: GERMAN };
  const own = () => expect.fail('The input is bad');

  async function expectGerman(reply) {
    expect((await reply.json()).detail).to.equal(`Nachname: ${REQUIRED}`);
    expect(reply.headers.get('content-language')).to.equal('de');
    expect(reply.headers.get('vary')).to.equal('Accept-Language');
  }

  it('hold for readInput', async () => {
    const read = readInput(new Request('http://localhost', request), { required }, options);
    await expectGerman(await read.catch(problemResponse));
  });

  it('hold for handle()', async () => {
    const app = express()
      .post('/own', handle({ required }, own, options))
      .post('/execute', handle(endpoint({ required, execute: own }), options));
    const server = app.listen(0, '127.0.0.1');
    await new Promise((resolve) => server.once('listening', resolve));
    try {
      for (const path of ['own', 'execute']) {
        await expectGerman(
          await fetch(`http://127.0.0.1:${server.address().port}/${path}`, request),
        );
      }
    } finally {
      server.close();
    }
  });

  it('hold for route()', async () => {
    const app = Fastify().register(route('POST /', { required }, own, options));
    const { body, headers } = await app.inject({ ...request, url: '/' });
    await expectGerman(new Response(body, { headers }));
    const malformed = { ...GERMAN, 'content-type': 'json' };
    const refused = await app.inject({ ...request, url: '/', headers: malformed, payload: '{}' });
    expect([refused.statusCode, refused.headers['content-language']]).to.deep.equal([415, 'de']);
    expect(refused.json().detail).to.include('Datenformat');
  });
});
