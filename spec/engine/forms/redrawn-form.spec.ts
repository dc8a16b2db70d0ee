import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { Engine, authorize, formFlow } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { forAllAsync } from '../../support/property.ts';
import { anySpec, build } from '../../support/random-specs.ts';
import { FORM, JSON_TYPE, XML, times } from '../../support/requests.ts';

/** The form that a caller who is not signed in gets back. Text is sent as a form, and data as JSON. */
async function redrawn(spec, sent, textType = FORM) {
  let form;
  const respond = formFlow({ view: (given) => ((form = given), ''), redirect: '/' });
  const it = { ...spec, route: 'POST /', advices: [authorize()], respond, execute: () => 0 };
  const [type, body] =
    typeof sent === 'string' ? [textType, sent] : [JSON_TYPE, JSON.stringify(sent)];
  const init = { method: 'POST', headers: { 'content-type': type }, body };
  const reply = await handler(new Engine({ endpoints: { it } }))(new Request('http://a/', init));
  expect(reply.status).to.equal(401);
  return form;
}

const listsOf = async (v, sent, limits) => ({
  ...(await redrawn({ required: { v }, limits }, sent)).lists,
});

describe('a form that is drawn again', () => {
  const row = s.object({ required: { n: s.integer() } });
  const card = s.object({ required: { name: s.text(), pin: s.text().secret() } });
  const bank = s.object({ required: { iban: s.text() } });
  const pay = s.variant('by', { card, other: s.object({ rest: s.text() }) });
  const paged = s.object({ required: { 'page[size]': s.integer() } });

  it('shows no secret that XML has under another name', async () => {
    const v = s.object({
      required: { pin: s.text().secret().xml({ name: 'PIN' }) },
      rest: s.text(),
    });
    const body = '<o><n>1</n><v><PIN>1234</PIN></v></o>';
    const { lists } = await redrawn({ required: { n: s.text(), v } }, body, XML);
    expect({ ...lists }).to.deep.equal({ n: ['1'] });
  });

  const cases = {
    'nothing under a single value': [s.line(), { v: { a: [{ b: 1 }] } }, {}],
    'each value of a repeated name': [s.line(), 'v=a&v=b', { v: ['a', 'b'] }],
    'no undeclared member': [row, 'v[n]=1&v[m]=2', { 'v[n]': ['1'] }],
    'rows from JSON': [
      s.list(row),
      { v: [{ n: 1 }, { n: 2 }] },
      { 'v[0][n]': ['1'], 'v[1][n]': ['2'] },
    ],
    'a lone row with no number': [s.list(row), 'v[n]=1', { 'v[n]': ['1'] }],
    'a declared name with brackets': [
      paged,
      'v[page][size]=1&v[page][x]=2',
      { 'v[page][size]': ['1'] },
    ],
    'any key of open data': [s.anyJson(), 'v[a][b]=1', { 'v[a][b]': ['1'] }],
    'no key that a name cannot hold': [s.record(s.text()), { v: { 'a][b': '1', '': '2' } }, {}],
    "every branch's inputs": [
      s.variant('by', { row, bank }),
      'v[by]=row&v[n]=1&v[iban]=DE',
      { 'v[by]': ['row'], 'v[n]': ['1'], 'v[iban]': ['DE'] },
    ],
    'no secret of the chosen branch, though another takes any name': [
      pay,
      'v[by]=card&v[name]=Zoë&v[pin]=1&v[pni]=1',
      { 'v[by]': ['card'], 'v[name]': ['Zoë'] },
    ],
    'a name that is secret only in another branch': [
      pay,
      'v[by]=other&v[pin]=1',
      { 'v[by]': ['other'], 'v[pin]': ['1'] },
    ],
    'nothing of an unknown branch, beside a secret': [pay, 'v[by]=crad&v[pin]=1', {}],
    'no secret of an object that was wrapped in a list': [
      s.object({ required: { pin: s.text().secret() }, rest: s.anyJson() }),
      { v: [{ pin: '1' }] },
      {},
    ],
    'the declared members of rows whose others are secret': [
      s.list(s.object({ required: { n: s.text() }, rest: s.text().secret() })),
      'v[0][n]=1&v[0][pin]=2',
      { 'v[0][n]': ['1'] },
    ],
    'nothing of a secret row with no number': [s.list(row.secret()), 'v[n]=1', {}],
    'no secret of a row from JSON': [
      s.list(card),
      { v: [{ name: 'a', pin: '1' }] },
      { 'v[0][name]': ['a'] },
    ],
    'no JSON text that holds a secret': [card, 'v={"pin":"1"}', {}],
    'nothing of alternatives with a secret': [s.anyOf([card, s.anyJson()]), 'v[pni]=1', {}],
    'nothing of a secret group': [row.secret(), 'v[n]=1', {}],
  };
  for (const [name, [field, sent, wanted]] of Object.entries(cases)) {
    it(`has ${name}`, async () => expect(await listsOf(field, sent)).to.deep.equal(wanted));
  }

  it('has at most as many values as a form may send', async () => {
    const limits = { parameters: 3 };
    expect(await listsOf(s.list(s.integer()), { v: [1, 2, 3, 4] }, limits)).to.deep.equal({
      v: ['1', '2', '3'],
    });
    expect(await listsOf(s.anyJson(), { v: { a: 1, b: 2, c: 3, d: 4 } }, limits)).to.have.keys(
      'v[a]',
      'v[b]',
      'v[c]',
    );
  });

  it('has at most as many bytes of names and values as a form may send', async () => {
    const v = { ['é'.repeat(20)]: times(10, () => ({ a: 1 })), z: 'fits' };
    const lists = await listsOf(s.anyJson(), { v }, { bytes: 160 });
    // Each row has a name of 49 bytes, and a value of one.
    expect(Object.values(lists).flat()).to.deep.equal(['1', '1', '1', 'fits']);
  });

  it('counts the bytes of a text, and not its characters', async () => {
    const v = { long_name: ['éé', 'éé', 'éé', 'éé'] };
    const lists = await listsOf(s.anyJson(), { v }, { bytes: 60 });
    expect(lists['v[long_name]']).to.have.length(3);
  });

  it('has all of a form that is just within the limits', async () => {
    const limits = { parameters: 2, bytes: 'v=abc&v=def'.length };
    expect(await listsOf(s.list(s.text()), 'v=abc&v=def', limits)).to.deep.equal({
      v: ['abc', 'def'],
    });
  });

  it('can be drawn whole, whatever JSON was sent for whatever spec', () =>
    forAllAsync([anySpec(), fc.jsonValue({ maxDepth: 4 })], async (recipe, value) => {
      const spec = build(recipe);
      const names = Object.keys({ ...spec.required, ...spec.optional });
      const form = await redrawn(spec, Object.fromEntries(names.map((name) => [name, value])));
      const draw = (name) => {
        expect([form.input(name).name, form.label(name)]).to.include(name);
        expect(form.options(name)).to.be.an('array');
        form.rows(name).forEach(draw);
      };
      names.forEach(draw);
    }));

  it('finds the inputs of a recursive union once, and not once for each way to them', async () => {
    const wrapper = (name) => s.object({ optional: { a: s.lazy(() => v), [name]: s.text() } });
    const v = s.anyOf([s.integer(), wrapper('b'), wrapper('c'), wrapper('d')]);
    const name = `v${'[a]'.repeat(30)}[b]`;
    const form = await redrawn({ required: { v } }, `${name}=x`);
    expect(form.input(name)).to.include({ type: 'text', value: 'x' });
  });

  it('has the rows of nested lists, each under its own', async () => {
    const v = s.list(s.object({ required: { parts: s.list(row) } }));
    const sent = 'v[0][parts][0][n]=1&v[0][parts][10][n]=2&v[1][parts][3][n]=3';
    const { rows } = await redrawn({ required: { v } }, sent);
    expect(rows('v').map((name) => rows(`${name}[parts]`))).to.deep.equal([
      ['v[0][parts][0]', 'v[0][parts][10]'],
      ['v[1][parts][3]'],
    ]);
  });
});
