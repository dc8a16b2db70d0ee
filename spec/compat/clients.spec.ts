import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect } from 'chai';
import fc from 'fast-check';
import openapiTS, { astToString } from 'openapi-typescript';
import * as s from 'safe-input';
import { Engine, authorize } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { listener } from 'safe-input/node';
import { openApi } from 'safe-input/openapi';
import { validInputs } from 'safe-input/testing';
import SwaggerClient from 'swagger-client';
import { run } from '../support/programs.ts';
import { serve } from './copies/docs/examples/accounts/server.ts';
import { sample } from './copies/spec/support/property.ts';
import { anySpec, build } from './copies/spec/support/random-specs.ts';
import { env, inHere, node } from './tools.ts';

const FORMATS = {
  'application/json': 'json',
  'application/x-www-form-urlencoded': 'form',
  'multipart/form-data': 'multipart',
};

/** An endpoint that gives its input back, and Swagger UI's own way to call it. */
function published(spec) {
  let arrived;
  const engine = new Engine({
    endpoints: { it: { ...spec, execute: (input) => void (arrived = s.unseal(input)) } },
  });
  const document = openApi(engine, {
    title: '',
    version: '',
    servers: [{ url: 'http://localhost' }],
  });
  const [operation] = Object.values(document.paths).flatMap(Object.values);
  const caller = ({ headers }) => ({ user: headers.get('authorization') });

  async function send(data, type, more) {
    const isParameter = ([name]) => operation.parameters.some((one) => one.name === name);
    const members = Object.entries(data).filter((entry) => !isParameter(entry));
    // It reads each member of a form as JSON if it can, as Swagger UI's inputs hold text.
    const typed = ([name, value]) => [name, hasFile(value) ? value : JSON.stringify(value)];
    const { url, method, headers, body } = SwaggerClient.buildRequest({
      spec: document,
      operationId: 'it',
      parameters: data,
      requestContentType: type,
      requestBody:
        type && Object.fromEntries(FORMATS[type] === 'json' ? members : members.map(typed)),
      ...more,
    });
    if (body instanceof FormData) delete headers['Content-Type'];
    const sent = FORMATS[type] === 'json' ? JSON.stringify(body) : body;
    const reply = await handler(engine, { caller })(
      new Request(url, { method, headers, body: sent }),
    );
    return reply.ok ? arrived : `${url} ${await reply.text()}`;
  }
  const types = Object.keys(operation.requestBody?.content ?? {}).filter((type) => type in FORMATS);
  return { send, types, meant: (data) => engine.run('it', data).then(() => arrived) };
}

const hasFile = (value) => [value].flat().some((item) => item instanceof File);

/** Some values the client changes or cannot write, whatever a document says. */
function canWrite(data, type, inQuery) {
  // OpenAPI has no way to say that a file is in a row or a union.
  if (
    Object.values(data).some(
      (value) => !hasFile(value) && fc.stringify(value).includes('[object File]'),
    )
  ) {
    return false;
  }
  // For an empty list of files, it makes one up.
  if (FORMATS[type] === 'multipart' && JSON.stringify(data).includes('[]')) return false;
  // FormData turns each line break into CRLF.
  if (FORMATS[type] === 'multipart' && /\\[nr]/.test(JSON.stringify(data))) return false;
  // In a parameter that is JSON, it parses each item of a list again, so that [[1]] becomes [1].
  const isLoneItem = (item) => Array.isArray(item) && item.length === 1;
  if (inQuery && Object.values(data).flat().some(isLoneItem)) return false;
  // It leaves an empty parameter out, unless that is plain text.
  return !inQuery || Object.values(data).every((value) => value !== '');
}

function dataFor(spec, format, seed) {
  try {
    return sample(validInputs(spec, { formats: [format] }), 5, seed);
  } catch (error) {
    if (error.message.startsWith('Cannot generate')) return [];
    throw error;
  }
}

describe('what swagger-client builds from our document', () => {
  it('arrives as the same value, over random specs', async () => {
    // A person types a local spelling, which the generators do not give. OpenAPI cannot describe
    // a union that may be a file.
    const recipes = anySpec({ files: true }).filter(
      (recipe) => !/"locale"|"anyOf".*"file"/.test(JSON.stringify(recipe)),
    );
    const counts = { query: 0, json: 0, form: 0, multipart: 0 };
    for (const [seed, recipe] of sample(recipes, 300 * (process.env.SCALE ?? 1)).entries()) {
      const inQuery = seed % 3 === 0 && !JSON.stringify(recipe).includes('"file"');
      const spec = { ...build(recipe), route: inQuery ? 'GET /' : 'POST /' };
      const { send, types, meant } = published(spec);
      for (const type of inQuery ? [undefined] : types) {
        for (const data of dataFor(spec, FORMATS[type] ?? 'form', seed)) {
          if (!canWrite(data, type, inQuery)) continue;
          const [got, wanted] = [await send(data, type), await meant(data)];
          expect(comparable(got), fc.stringify([type, recipe, data, got])).to.deep.equal(
            comparable(wanted),
          );
          counts[FORMATS[type] ?? 'query']++;
        }
      }
    }
    expect(Math.min(...Object.values(counts)), JSON.stringify(counts)).to.be.above(200);
  });

  it('is understood in the path, headers and cookies', async () => {
    const point = s.object({ required: { x: s.integer() } });
    const required = {
      id: s.text(),
      ids: s.list(s.integer()),
      'x-tags': s.list(s.line()).from('header'),
      'x-at': point.from('header'),
      sid: s.text().from('cookie'),
      q: s.text(),
      price: s.number({ locale: 'de' }),
      either: s.anyOf([point, s.object({ required: { y: s.integer() } })]),
    };
    const data = {
      id: 'a/b c:é',
      ids: [1, 2],
      'x-tags': ['a', 'b'],
      'x-at': { x: 1 },
      sid: 'a b;',
      q: '',
      either: { y: 2 },
    };
    const { send } = published({ route: 'GET /jobs/:ids/:id\\:cancel', required });
    expect(await send({ ...data, price: '1,5' })).to.deep.equal({ ...data, price: 1.5 });
  });

  it('has a file of either type, beside nested data', async () => {
    const rows = s.list(s.object({ required: { n: s.integer() } }));
    const required = { photo: s.file({ types: ['image/png', 'image/gif'] }), rows };
    const { send, types } = published({ route: 'POST /', required });
    const got = await send(
      { photo: new File(['x'], 'a', { type: 'image/gif' }), rows: [{ n: 1 }] },
      types[0],
    );
    expect([types.length, got.photo.type, got.rows]).to.deep.equal([1, 'image/gif', [{ n: 1 }]]);
  });

  it('signs in by the published scheme', async () => {
    const { send } = published({
      route: 'GET /',
      advices: [authorize()],
      required: { me: s.text().from('user') },
    });
    expect(
      await send({}, undefined, { securities: { authorized: { bearer: 't' } } }),
    ).to.deep.equal({ me: 'Bearer t' });
  });
});

function comparable(value) {
  if (value instanceof File) return [value.name, value.type, value.size];
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, comparable(item)]));
}

describe('a client by openapi-typescript and openapi-fetch', () => {
  const tsc = inHere('node_modules/typescript/bin/tsc');
  const flags = '--strict --noEmit --skipLibCheck --module nodenext --types node'.split(' ');

  it('compiles with typed results, and calls the accounts app', async () => {
    const { server, url, admin } = await serve(0);
    try {
      const document = await (await fetch(`${url}/openapi.json`)).json();
      const types = await openapiTS(document, { defaultNonNullable: false });
      writeFileSync(inHere('copies/accounts-api.d.ts'), astToString(types));
      expect(await node(tsc, ...flags, 'fixtures/accounts-client.ts')).to.equal('');
      const { tour } = await import('./fixtures/accounts-client.ts');
      expect(await tour(url, admin)).to.deep.equal([
        'Garden has 3 seats',
        'Kitchen, Workshop, Garden',
        401,
        'not_found',
      ]);
    } finally {
      server.close().closeAllConnections();
    }
  });

  it("works as the manual shows, and only with the manual's flag", async function () {
    this.timeout(180_000);
    const page = readFileSync(inHere('../../docs/reference/openapi.md'), 'utf8');
    const folder = inHere('copies/typed-client');
    mkdirSync(folder, { recursive: true });
    for (const [, code, name] of page.matchAll(/^```\w+\n(\/\/ (\w+\.ts)\n[^]*?)^```/gm)) {
      writeFileSync(`${folder}/${name}`, code);
    }
    const { engine } = await import('./copies/typed-client/tasks.ts');
    const document = openApi(engine, { title: 'Tasks', version: '1' });
    writeFileSync(`${folder}/openapi.json`, JSON.stringify(document));

    const inFolder = (...words) => run(process.execPath, words, { cwd: folder, env });
    async function compileAfter(words) {
      const made = await inFolder(inHere('node_modules/openapi-typescript/bin/cli.js'), ...words);
      expect(made.status, made.out + made.err).to.equal(0);
      return (await inFolder(tsc, ...flags, 'client.ts')).out;
    }
    const words = /^npx openapi-typescript (.*)/m.exec(page)[1].split(' ');
    const withoutFlag = words.filter((word) => word !== '--default-non-nullable=false');
    expect(await compileAfter(withoutFlag)).to.include("'minutes' is missing");
    expect(await compileAfter(words)).to.equal('');

    const { addTea } = await import('./copies/typed-client/client.ts');
    const server = createServer(listener(engine)).listen(0, '127.0.0.1');
    try {
      await once(server, 'listening');
      expect(await addTea(`http://127.0.0.1:${server.address().port}`)).to.equal(
        'Tea in 10 minutes',
      );
    } finally {
      server.close().closeAllConnections();
    }
  });
});
