import { expect } from 'chai';
import { formParser, integer, list, object, text, unseal } from 'safe-input';
import { FORM, parse, refusal } from '../support/requests.ts';

const read = (body, sources, spec) => unseal(parse(FORM, body).with(sources).validate(spec));
const faults = (...request) =>
  refusal(() => read(...request)).issues.map(
    ({ source, path, code }) => `${source} ${path.join('.')} ${code}`,
  );

describe('sources', () => {
  const spec = { required: { id: integer(), q: text() } };

  it('place a field in the path, else in the query or the body by the method', () => {
    const wanted = { id: 7, q: 'x' };
    for (const method of ['GET', 'head', 'DELETE']) {
      expect(read('', { method, path: { id: '7' }, query: '?q=x' }, spec)).to.deep.equal(wanted);
    }
    expect(read('q=x', { method: 'POST', path: { id: '7' } }, spec)).to.deep.equal(wanted);
  });

  it('refuse a field from any other place, and say where it belongs', () => {
    expect(faults('id=8', { method: 'POST', path: { id: '7' }, query: 'q=x' }, spec)).to.deep.equal(
      ['body q required', 'body id misplaced', 'query q misplaced'],
    );
  });

  it('take the first of a chain that is present, even if it is empty', () => {
    const login = { required: { who: text().from('query:email', 'query:username', 'body') } };
    expect(read('who=c', { query: 'username=b&email=' }, login).who).to.equal('');
    expect(read('who=c', { query: { username: 'b' } }, login).who).to.equal('b');
    expect(read('who=c', {}, login).who).to.equal('c');
    expect(faults('', {}, login)).to.deep.equal(['query email required']);
  });

  it("follow the spec's own order", () => {
    const ordered = { ...spec, sources: ['query', 'body'] };
    const query = new URLSearchParams({ id: '1' });
    expect(read('id=2&q=x', { query }, ordered)).to.deep.equal({ id: 1, q: 'x' });
  });

  it("let no other source replace the route's parameter, unless the spec ranks the path", () => {
    const sent = ['id=2&q=x', { path: { id: '1' } }];
    expect(faults(...sent, { ...spec, sources: ['body'] })).to.deep.equal(['body id misplaced']);
    expect(read(...sent, { ...spec, sources: ['body', 'path'] }).id).to.equal(2);
  });

  it('match header names in any case, with - and _ alike', () => {
    const keyed = { required: { x_api_key: integer().from('header') } };
    for (const header of [{ 'X-Api-Key': '1' }, new Headers({ 'x-api-key': '1', other: 'x' })]) {
      expect(read('', { header }, keyed)).to.deep.equal({ x_api_key: 1 });
    }
    const both = { 'x-api-key': '1', x_api_key: '2' };
    expect(faults('', { header: both }, keyed)).to.deep.equal(['header x_api_key several']);
  });

  it("decode the wanted cookie, and mind no other program's", () => {
    const session = { required: { id: text().from('cookie:sid') } };
    expect(read('', { header: { cookie: 'ad=%E9; sid=a%20b' } }, session).id).to.equal('a b');
    expect(faults('', { cookie: 'sid=%E9' }, session)).to.deep.equal(['cookie  bad_bytes']);
  });

  const trusted = {
    required: {
      port: integer().from('env:PORT'),
      tenant: text().from('context'),
      peer: text().from('ip'),
      me: object({ required: { id: integer() } }).from('user'),
    },
  };
  const server = {
    env: { PORT: '80', HOME: '/' },
    context: { tenant: 't' },
    ip: '192.0.2.1',
    user: { id: 1, name: 'Zoë' },
  };

  it("read the server's own values", () => {
    const wanted = { port: 80, tenant: 't', peer: '192.0.2.1', me: { id: 1 } };
    expect(read('', server, trusted)).to.deep.equal(wanted);
  });

  it("never let a client supply one of the server's values", () => {
    expect(faults('tenant=x', { ...server, context: {}, query: 'peer=x' }, trusted)).to.deep.equal([
      'context tenant required',
      'body tenant unexpected',
      'query peer unexpected',
    ]);
  });

  it('read a query as forms are read, and blame it for its faults', () => {
    const filter = object({ required: { ids: list(integer()) } });
    const search = { required: { filter }, parsers: [formParser({ dots: true })] };
    const sent = { method: 'GET', query: 'filter.ids=1' };
    expect(read('', sent, search)).to.deep.equal({ filter: { ids: [1] } });
    expect(faults('', { ...sent, query: 'a=1&a[b]=2' }, search)).to.deep.equal(['query  bad_name']);
  });

  it('are added to a new ParsedInput', () => {
    const parsed = parse(FORM, 'q=x');
    expect(
      parsed
        .with({ path: { id: '1' } })
        .with({ method: 'PUT' })
        .validate(spec).id,
    ).to.equal(1);
    expect(parsed.tryValidate(spec).left.missing).to.deep.equal(['id']);
  });

  it('lose no field that the method placed elsewhere, though unknown keys are ignored', () => {
    const loose = { optional: { q: text(), own: text().from('header') }, unknown: 'ignore' };
    expect(faults('q=x', { method: 'DELETE' }, loose)).to.deep.equal(['body q misplaced']);
    expect(faults('', { method: 'POST', query: 'q=x' }, loose)).to.deep.equal([
      'query q misplaced',
    ]);
    const both = { method: 'POST', query: 'q=y&own=z&other=1' };
    expect(read('q=x', both, loose)).to.deep.equal({ q: 'x', own: null });
  });

  it('split a list in a header or a path segment at its commas', () => {
    const inHeader = (value, options) =>
      read('', { header: { v: value } }, { required: { v: list(text(), options).from('header') } })
        .v;
    expect(inHeader('a, b ,,\t"c, d"')).to.deep.equal(['a', 'b', '"c, d"']);
    expect(inHeader(['a,b', 'c'])).to.deep.equal(['a', 'b', 'c']);
    expect(inHeader('a; b,c', { separator: ';' })).to.deep.equal(['a', 'b,c']);
    const inPath = (v) => read('', { path: { v } }, { required: { v: list(text()) } }).v;
    expect(inPath('a, b')).to.deep.equal(['a', ' b']);
    expect(inPath(['a,b', 'c'])).to.deep.equal(['a,b', 'c']);
  });
});

describe('undeclared keys', () => {
  const required = { a: text() };

  it('may be ignored by a pattern, which a declared name wins over', () => {
    const spec = { required: { ...required, utm_id: text() }, ignore: [/^utm_/g] };
    const sources = { query: 'utm_source=x&utm_medium=y' };
    expect(read('a=1&utm_id=2&utm_z=', sources, spec)).to.deep.equal({ a: '1', utm_id: '2' });
    expect(faults('a=1&utm_id=2&b=', { query: 'utm_id=3' }, spec)).to.deep.equal([
      'body b unexpected',
      'query utm_id misplaced',
    ]);
  });

  it('that a pattern ignores are in the JSON Schema', () => {
    const schemaOf = (ignore) =>
      object({ required, ignore })['~standard'].jsonSchema.input({ target: 'draft-07' });
    expect(schemaOf([/^x-/])).to.deep.include({
      patternProperties: { '^x-': {} },
      additionalProperties: false,
    });
    expect(schemaOf([/^x-/i])).not.to.have.property('additionalProperties');
  });

  it('may be ignored in the query alone, or in the body alone', () => {
    const sources = { method: 'POST', query: '/login&utm_source=x' };
    expect(faults('a=1&b=', sources, { required, unknown: { query: 'ignore' } })).to.deep.equal([
      'body b unexpected',
    ]);
    expect(faults('a=1&b=', sources, { required, unknown: { body: 'ignore' } })).to.deep.equal([
      'query /login unexpected',
      'query utm_source unexpected',
    ]);
  });

  it('inside an object follow the choice for its source', () => {
    const spec = { required: { o: object({ required }) }, unknown: { query: 'ignore' } };
    expect(read('', { method: 'GET', query: 'o[a]=1&o[b]=' }, spec)).to.deep.equal({
      o: { a: '1' },
    });
    expect(faults('o[a]=1&o[b]=', {}, spec)).to.deep.equal(['body o.b unexpected']);
    expect(() => read('', {}, { required, unknown: { qeury: 'ignore' } })).to.throw('"query"?');
  });
});

describe('JSON text for a nested field', () => {
  const rows = list(object({ required: { n: integer() } }));
  const spec = { required: { rows: rows.from('query'), words: list(text()) } };

  it('is read where brackets would be, and is typed', () => {
    expect(read('words=["a"]', { query: 'rows=[{"n":1}]' }, spec)).to.deep.equal({
      rows: [{ n: 1 }],
      words: ['["a"]'],
    });
    expect(faults('', { query: 'rows=[{"n":"1"}]' }, spec)).to.deep.equal(['query rows.0.n type']);
    expect(faults('', { query: 'rows=[{' }, spec)).to.deep.equal(['query rows.0 type']);
  });
});
