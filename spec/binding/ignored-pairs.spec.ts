import { gzipSync } from 'node:zlib';
import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { readInput } from 'safe-input/fetch';
import { forAll } from '../support/property.ts';
import { FORM, MULTIPART, latin1, parts } from '../support/requests.ts';

const page = { page: s.integer() };
const LISTED = { required: page, ignore: [/^utm_/] };
const LENIENT = { required: page, unknown: 'ignore' };

/** Pairs that no parser can read, under the name `utm_x`. */
const BROKEN = [
  'utm_x=caf%E9',
  'utm_x[=1',
  'utm_x%E9=1',
  'utm_x[][a]=1',
  'utm_x=1&utm_x[a]=2',
  'utm_x[__proto__]=1',
  `utm_x${'[a]'.repeat(400)}=1`,
];

const inQuery = (spec, query) => {
  const { left, right } = s.ParsedInput.from({}).with({ method: 'GET', query }).tryValidate(spec);
  return left?.status ?? s.unseal(right);
};

const inBody = (spec, type, body, options) => {
  const init = { method: 'POST', headers: { 'content-type': type }, body };
  return readInput(new Request('http://localhost/', init), spec, options).then(
    s.unseal,
    ({ status }) => status,
  );
};

/** The same pairs as parts, with their escapes undone. */
const asParts = (pairs) =>
  latin1(
    parts(
      ...pairs
        .split('&')
        .map((pair) => unescape(pair).split('='))
        .map(([name, value]) => [`name="${name}"`, value]),
    ),
  );

async function everywhere(spec, pairs) {
  const outcome = inQuery(spec, pairs);
  expect(await inBody(spec, FORM, pairs), `a form: ${pairs}`).to.deep.equal(outcome);
  expect(await inBody(spec, MULTIPART, asParts(pairs)), `parts: ${pairs}`).to.deep.equal(outcome);
  return outcome;
}

describe('a pair that the spec ignores', () => {
  it('cannot refuse a request', async () => {
    for (const spec of [LISTED, LENIENT]) {
      for (const pair of BROKEN) {
        expect(await everywhere(spec, `${pair}&page=2`), pair).to.deep.equal({ page: 2 });
      }
    }
    expect(inQuery(LENIENT, 'page=2&=&=1&]=1')).to.deep.equal({ page: 2 });
    expect(inQuery({ required: page, ignore: ['a[b]'] }, 'page=2&a[b]=%E9')).to.deep.equal({
      page: 2,
    });
  });

  it('may be inside a field', async () => {
    const row = s.object({ required: page, ignore: ['note'] });
    const spec = { required: { rows: s.list(s.anyOf([row, s.object({ unknown: 'ignore' })])) } };
    expect(await everywhere(spec, 'rows[0][page]=2&rows[0][note]=%E9')).to.deep.equal({
      rows: [{ page: 2 }],
    });
    expect(await everywhere(spec, 'rows[0][page]=2&rows[0][other]=%E9')).to.equal(400);
  });

  it('keeps its row in its place, whatever its bytes are', async () => {
    const spec = { required: { rows: s.list(s.object({ optional: page })) }, unknown: 'ignore' };
    const rows = [{ page: null }, { page: 2 }];
    expect(await everywhere(spec, 'rows[0][x]=%E9&rows[1][page]=2')).to.deep.equal({ rows });
  });

  it('may be in a body that is one field', async () => {
    const whole = (inner, others) => ({
      required: { v: s.object(inner).from('document') },
      ...others,
    });
    for (const spec of [whole(LISTED), whole({ required: page }, { ignore: ['utm_x'] })]) {
      expect(await inBody(spec, FORM, 'page=2&utm_x=%E9')).to.deep.equal({ v: { page: 2 } });
      expect(await inBody(spec, FORM, 'page=%E9')).to.equal(400);
    }
  });

  it('may come from other middleware', async () => {
    const data = new FormData();
    for (const name of ['page', 'utm_x[']) data.append(name, '2');
    for (const parsed of [data, new URLSearchParams(data), Object.fromEntries(data)]) {
      const request = new Request('http://localhost/', {
        method: 'POST',
        body: new URLSearchParams(data),
      });
      await request.text();
      expect(await readInput(request, LISTED, { parsedBody: () => parsed })).to.deep.equal({
        page: 2,
      });
    }
  });

  it('changes nothing, whatever it is made of', () => {
    const pieces = fc.constantFrom(
      '[',
      ']',
      '.',
      '=',
      '%E9',
      '%',
      '%C3',
      '+',
      'a',
      '__proto__',
      '0',
    );
    forAll([fc.array(fc.array(pieces), { maxLength: 4 })], (pairs) => {
      const query = ['page=2', ...pairs.map((one) => `utm_${one.join('')}`)].join('&');
      const dotted = { ...LISTED, parsers: [s.formParser({ dots: true })] };
      for (const spec of [LISTED, LENIENT, dotted]) {
        expect(inQuery(spec, query)).to.deep.equal({ page: 2 });
      }
    });
  });
});

describe('a pair that is read or unexpected', () => {
  it('is refused as before', async () => {
    for (const pair of BROKEN.slice(0, -1)) {
      expect(await everywhere({ required: page }, `page=2&${pair}`), pair).to.equal(400);
    }
    const optional = {
      ...page,
      größe: s.text(),
      'a[b]': s.text(),
      map: s.record(s.text()),
      open: s.object({ rest: s.text() }),
      strict: s.object({ unknown: 'reject' }),
    };
    for (const pair of [
      'page=%E9',
      'page[=2',
      '[page]=2',
      'gr%F6%DFe=1',
      'a[b]=%E9',
      'map[x]=%E9',
      'open[x]=%E9',
      'strict[x]=%E9',
    ]) {
      expect(await everywhere({ optional, unknown: 'ignore' }, pair), pair).to.equal(400);
    }
  });

  it('is so if one alternative refuses what another would pass over', () => {
    const inner = s.object({});
    const [strict, lenient] = ['reject', 'ignore'].map((unknown) =>
      s.object({ optional: { inner }, unknown }),
    );
    expect(inQuery({ optional: { v: s.anyOf([strict, lenient]) } }, 'v[inner][x]=%E9')).to.equal(
      400,
    );
    expect(inQuery({ optional: { v: lenient } }, 'v[inner][x]=%E9')).to.deep.equal({
      v: { inner: {} },
    });
  });

  it('is so if the body is no form at all', async () => {
    for (const body of ['{"tags":["a"]}', '[{"page":1}]', gzipSync('page=2')]) {
      expect(await inBody({ optional: page, unknown: 'ignore' }, FORM, body)).to.equal(400);
    }
  });

  it('is so by the name and the setting of its own place', async () => {
    const spec = { optional: { n: s.text().from('query:count') }, unknown: { query: 'ignore' } };
    expect(inQuery(spec, 'count=%E9')).to.equal(400);
    expect(inQuery(spec, 'n=%E9')).to.deep.equal({ n: null });
    expect(await inBody(spec, FORM, 'other=%E9')).to.equal(400);
    expect(inQuery({ required: { utm_id: s.text() }, ignore: [/^utm_/] }, 'utm_id=%E9')).to.equal(
      400,
    );
  });
});
