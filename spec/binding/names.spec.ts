import { expect } from 'chai';
import * as s from 'safe-input';
import { inMemory } from '../support/engines.ts';
import { FORM, JSON_TYPE, faults, parse, read } from '../support/requests.ts';

describe('a declared name with brackets', () => {
  const optional = {
    'page[size]': s.integer().default(20),
    'page[number]': s.integer(),
    'ids[]': s.list(s.integer()),
  };
  const wanted = { 'page[size]': 1, 'page[number]': null, 'ids[]': [1, 2] };
  const sent = 'page[size]=1&ids[]=1&ids[]=2';

  it('is read as it is written, in a query, a form, an object and JSON', () => {
    expect(read(FORM, sent, { optional })).to.deep.equal(wanted);
    const query = parse(FORM, '').with({ method: 'GET', query: sent });
    expect(s.unseal(query.validate({ optional }))).to.deep.equal(wanted);
    expect(read(JSON_TYPE, JSON.stringify(wanted), { optional })).to.deep.equal(wanted);
    const nested = { required: { o: s.object({ optional }) } };
    expect(read(FORM, 'o[page][size]=1&o[ids][]=1&o[ids][]=2', nested).o).to.deep.equal(wanted);
  });

  it('has its issues under that name, and hides no other key', () => {
    expect(faults(FORM, 'page[size]=x&page[x]=1', { optional })).to.deep.equal([
      'page[size] format',
      'page unexpected',
    ]);
  });

  it('leaves the other keys to a field that takes them', () => {
    const required = {
      'f[a]': s.text(),
      f: s.record(s.text()),
      id: s.text(),
      one: s.text().from('body:one[]'),
    };
    expect(read(FORM, 'f[a]=1&f[b]=2&id=3&one[]=4', { required })).to.deep.equal({
      'f[a]': '1',
      f: { b: '2' },
      id: '3',
      one: '4',
    });
  });

  it('is alike for a dot, where dots nest', () => {
    const parser = s.formParser({ dots: true });
    expect(
      parse(FORM, 'hub.mode=a', { parser }).validate({ required: { 'hub.mode': s.text() } })[
        'hub.mode'
      ],
    ).to.equal('a');
  });
});

describe('a name that can never match', () => {
  const mistakes = [
    [{ required: { a: s.text().from('header:x-meta-*') } }, 'no wildcards'],
    [{ required: { a: s.text().from('header:x meta') } }, 'no header has'],
    [{ required: { a: s.text().from('query:a[][b]') } }, 'no query has'],
    [{ required: { 'a=': s.text().from('cookie') } }, 'no cookie has'],
    [
      { route: 'GET /:enterprise-team', required: { 'enterprise-team': s.text() } },
      ':enterprise_team',
    ],
  ];
  for (const [spec, message] of mistakes) {
    it(`is a SpecError: ${message}`, () =>
      expect(() => s.endpoint(spec)).to.throw(s.SpecError, message));
  }
});

describe('a catch-all parameter', () => {
  for (const pattern of ['**:key', ':key+', ':key*']) {
    it(`keeps its slashes in ${pattern}`, async () => {
      const required = { bucket: s.text(), key: s.text() };
      const { send } = inMemory({
        endpoints: {
          get: { route: `GET /:bucket/${pattern}`, required, execute: ({ key }) => [key] },
          own: { route: 'GET /b/own', execute: () => ['own route'] },
        },
      });
      for (const key of ['dir/', 'a//b', '/a', 'a/b//', 'a%20/']) {
        expect((await send(`GET /b/${key}`)).body).to.deep.equal([decodeURIComponent(key)]);
      }
      expect((await send('GET /b/own/')).body).to.deep.equal(['own route']);
      expect((await send('GET //a')).status).to.equal(404);
    });
  }
});
