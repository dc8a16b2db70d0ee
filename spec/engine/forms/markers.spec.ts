import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { commandLog, formFlow } from 'safe-input/engine';
import { inMemory } from '../../support/engines.ts';
import { control, openForm, pairsOf } from '../../support/forms.ts';
import { forAllAsync } from '../../support/property.ts';
import { anySpec, build } from '../../support/random-specs.ts';
import { rejection } from '../../support/requests.ts';

const inputs =
  (...names) =>
  (form) =>
    names.map((name) => control(form, name));

/** A view's own checkbox, whatever `input()` would say. */
const box = (form, name, checked, value = 'on') => ({
  attributes: { name, type: 'checkbox', value, checked },
  hidden: form.hidden(name),
});

const rowsOf =
  (name, ...columns) =>
  (form) => [
    { hidden: form.hidden(name) },
    ...form
      .rows(name, { spare: 1 })
      .flatMap((row) => (columns.length > 0 ? columns.map((one) => `${row}[${one}]`) : row))
      .map((one) => control(form, one)),
  ];

const one = (field, x, draw = inputs('x')) => openForm({ optional: { x: field } }, { x }, draw);
const either = (a, b) =>
  s.variant('kind', { a: s.object({ optional: { z: a } }), b: s.object({ optional: { z: b } }) });
const boxes = s.object({ required: { a: s.checkbox(), b: s.checkbox() } });

describe('with markers, an untouched form keeps', () => {
  const kept = {
    'null in optional text': [s.text(), null],
    'the empty text beside it': [s.text(), ''],
    'null beside a default': [s.integer().nullable().default(5), null],
    'the empty text beside a default': [s.text().default('a'), ''],
    'an empty list beside a default': [s.list(s.oneOf(['a'])).default(['a']), []],
    'a null list': [s.list(s.oneOf(['a'])), null],
    'a choice that a list has twice': [s.list(s.oneOf(['a', 'b'])), ['b', 'a', 'b']],
    'a group of unticked boxes': [boxes, { a: false, b: false }, inputs('x[a]', 'x[b]')],
    'no such group': [boxes, null, inputs('x[a]', 'x[b]')],
    'false in a partial box': [s.checkbox().default(undefined), false],
    'line feeds': [s.text(), '\na\n\nb'],
    'line breaks of every kind': [s.text(), 'a\r\nb\rc\nd'],
    'a NUL': [s.text(), 'a\0b'],
    'blank items': [s.list(s.text().nullable()), ['', null, 'a'], rowsOf('x')],
    'a row of unticked boxes': [s.list(boxes), [{ a: false, b: false }], rowsOf('x', 'a', 'b')],
    'the items of a list with a separator': [
      s.list(s.line(), { separator: ',' }),
      ['a', 'b'],
      rowsOf('x'),
    ],
    'an item that holds the separator': [
      s.list(s.line(), { separator: ',' }),
      ['a,b', 'c'],
      rowsOf('x'),
    ],
    'digits that are text': [s.anyOf([s.integer(), s.line()]), '12'],
    'a number behind text': [s.anyOf([s.line(), s.integer()]), 12],
    'text that looks like JSON': [s.anyOf([s.list(s.list(s.integer())), s.line()]), '[[1]]'],
    'a group that holds only blank items with a separator': [
      s.object({ required: { a: s.list(s.line().nullify(), { separator: ',' }) } }),
      { a: [null, null] },
      rowsOf('x[a]'),
    ],
    'a list that a lenient object would take': [
      s.object({
        required: { a: s.anyOf([s.object({}), s.list(s.integer())]) },
        unknown: 'ignore',
      }),
      { a: [1] },
      rowsOf('x[a]'),
    ],
    'a local decimal in coerced JSON': [
      s.embeddedJson(s.list(s.decimal({ locale: 'de' })).coerce()),
      ['1.234'],
    ],
    'a single value beside a list that would take it': [
      s.anyOf([s.bigInteger(), s.list(s.anyJson())]),
      5n,
    ],
    'no choice, where another branch has a single one': [
      either(s.list(s.oneOf(['p'])), s.oneOf(['p'])),
      { kind: 'a', z: null },
      inputs('x[kind]', 'x[z]'),
    ],
    'no choice, where another branch has other choices': [
      either(s.list(s.oneOf(['p'])), s.list(s.oneOf(['q']))),
      { kind: 'a', z: [] },
      inputs('x[kind]', 'x[z]'),
    ],
    'several choices, where another branch has other choices': [
      either(s.list(s.oneOf(['p', 'q'])), s.list(s.oneOf(['r']))),
      { kind: 'a', z: ['q', 'p'] },
      inputs('x[kind]', 'x[z]'),
    ],
    'a time that only the clock tells from a list of one': [
      s.anyOf([s.list(s.dateTime({ max: 'now' })), s.dateTime()]).coerce(),
      new Date('2999-01-01T00:00:00Z'),
    ],
    'a key named toString beside a decimal': [
      s.anyOf([s.decimal(), s.list(s.record(s.integer()))]),
      [{ toString: 1 }],
      rowsOf('x', 'toString'),
    ],
    'the types in anyJson()': [s.anyJson(), { a: 1, b: '1', c: null, d: true }, rowsOf('x')],
    'keys that no name can hold': [
      s.record(s.line()),
      { 'a]': '1', '': '2', '\n': '3' },
      rowsOf('x'),
    ],
  };
  for (const [name, [field, stored, draw]] of Object.entries(kept)) {
    it(name, async () => {
      expect(await (await one(field, stored, draw)).save()).to.deep.equal({ x: stored });
    });

    it(`${name}, also after a POST that failed`, async () => {
      const spec = { required: { n: s.integer() }, optional: { x: field } };
      const both = (form) => [control(form, 'n'), ...(draw ?? inputs('x'))(form)];
      const page = await openForm(spec, { n: 1, x: stored }, both);
      expect(await page.save({ n: 'x' })).to.equal(undefined);
      expect(await page.save({ n: '2' })).to.deep.equal({ n: 2, x: stored });
    });
  }

  it('a value whose name has a dot, under a parser that splits there', async () => {
    const optional = { 'a.b': s.text(), map: s.record(s.line()) };
    const spec = { optional, parsers: [s.formParser({ dots: true })] };
    const draw = (form) => [control(form, 'a.b'), ...rowsOf('map')(form)];
    const stored = { 'a.b': null, map: { 'c.d': '1' } };
    const page = await openForm(spec, stored, draw);
    expect(await page.save()).to.deep.equal(stored);
    expect(await page.save({ 'a.b': 'new' })).to.include({ 'a.b': 'new' });
  });

  it('a whole document, which is given no marker as a member', async () => {
    const spec = { required: { all: s.record(s.text().nullable()).from('document') } };
    const page = await openForm(spec, { all: { a: null, b: '' } }, inputs('a', 'b'));
    expect(await page.save()).to.deep.equal({ all: { a: null, b: '' } });
  });
});

describe('with markers, a changed form', () => {
  const changed = async (field, x, changes, draw) =>
    (await (await one(field, x, draw)).save(changes)).x;

  it('does not bring a default back when every box is unticked', async () => {
    const tags = s.list(s.oneOf(['a', 'b'])).default(['a']);
    const asBoxes = (form) => ['a', 'b'].map((value) => box(form, 'x', true, value));
    expect(await changed(tags, ['a', 'b'], { x: [] }, asBoxes)).to.deep.equal([]);
    expect(await changed(tags, ['b'], { x: [] })).to.deep.equal([]);
    const on = { a: true, b: false };
    expect(
      await changed(boxes.default(on), on, { 'x[a]': [] }, inputs('x[a]', 'x[b]')),
    ).to.deep.equal({
      a: false,
      b: false,
    });
    const own = (form) => [box(form, 'x', true)];
    expect(await changed(s.checkbox().default(true), true, { x: [] }, own)).to.equal(false);
  });

  it('takes an unticked box in a new row as it is shown', async () => {
    const row = s.object({
      required: { n: s.integer() },
      optional: { on: s.checkbox().default(true) },
    });
    const draw = (form) => [control(form, 'x[0][n]'), box(form, 'x[0][on]', false)];
    expect(await changed(s.list(row), [], { 'x[0][n]': '1' }, draw)).to.deep.equal([
      { n: 1, on: false },
    ]);
  });

  it('makes a nullable input null when it is cleared, and leaves text empty', async () => {
    expect(await changed(s.integer().nullable().default(5), 7, { x: '' })).to.equal(null);
    expect(await changed(s.integer().default(5), 7, { x: '' })).to.equal(5);
    expect(await changed(s.text().nullable().default('a'), 'b', { x: '' })).to.equal('');
  });

  it('adds a filled row, and removes a cleared one', async () => {
    const changes = { 'x[0]': '', 'x[2]': 'c' };
    expect(await changed(s.list(s.text()), ['a', 'b'], changes, rowsOf('x'))).to.deep.equal([
      'b',
      'c',
    ]);
    const row = s.object({
      required: { n: s.integer(), on: s.checkbox() },
      optional: { note: s.text() },
    });
    const rows = [1, 2].map((n) => ({ n, on: false, note: null }));
    const draw = rowsOf('x', 'n', 'on', 'note');
    expect(await changed(s.list(row), rows, { 'x[0][n]': '' }, draw)).to.deep.equal([rows[1]]);
    const byKey = { a: rows[0], b: rows[1] };
    expect(await changed(s.record(row), byKey, { 'x[a][n]': '' }, draw)).to.deep.equal({
      b: rows[1],
    });
    const removedByScript = (form) =>
      draw(form).filter((one) => !one.attributes?.name.startsWith('x[0]'));
    expect(await changed(s.list(row), rows, {}, removedByScript)).to.deep.equal([rows[1]]);
  });

  it('clears an optional group whose text is cleared', async () => {
    const group = s.object({ required: { a: s.line({ min: 1 }) }, optional: { b: s.text() } });
    const draw = inputs('x[a]', 'x[b]');
    expect(await changed(group, { a: 'a', b: null }, { 'x[a]': '' }, draw)).to.equal(null);
  });

  it('removes a cleared row that could not be blank, though it has no text', async () => {
    const row = s.object({
      required: { days: s.list(s.oneOf(['a']), { min: 1 }), on: s.checkbox() },
    });
    const changes = { 'x[0][days]': [], 'x[0][on]': [] };
    const rows = [{ days: ['a'], on: true }];
    expect(await changed(s.list(row), rows, changes, rowsOf('x', 'days', 'on'))).to.deep.equal([]);
  });

  it('does not take a cleared group for its default', async () => {
    const group = s.object({ required: { a: s.line() } }).default({ a: 'default' });
    expect(await changed(group, { a: 'a' }, { 'x[a]': '' }, inputs('x[a]'))).to.deep.equal({
      a: '',
    });
  });

  it('is refused if one blank input stands for a whole container', async () => {
    const row = s.object({ required: { n: s.integer() } });
    for (const [field, x] of [
      [s.record(s.line()), { a: '1' }],
      [row, { n: 1 }],
      [s.list(row), [{ n: 1 }]],
    ]) {
      expect(await (await one(field, x)).save()).to.equal(undefined);
    }
  });

  it('has the label and the issue of a key that its name cannot hold', async () => {
    const page = await one(s.record(s.integer()), { 'a[b]': 1 }, rowsOf('x'));
    const [name] = page.form.rows('x');
    await page.save({ [name]: 'one' });
    expect([page.form.label(name), Object.keys(page.form.errors)]).to.deep.equal(['a[b]', [name]]);
  });

  it('keeps the alternative of a box that is ticked', async () => {
    const flagged = (n) => s.object({ required: { n, on: s.checkbox() } });
    const field = s.anyOf([flagged(s.integer()), flagged(s.line())]);
    const draw = inputs('x[n]', 'x[on]');
    expect(await changed(field, { n: '1', on: false }, { 'x[on]': 'on' }, draw)).to.deep.equal({
      n: '1',
      on: true,
    });
  });

  it('reports an issue at its row, though one before it was cleared', async () => {
    const page = await one(s.list(s.integer()), [1, 2], rowsOf('x'));
    await page.save({ 'x[0]': '', 'x[1]': 'two' });
    expect(page.form.errors).to.have.keys('x', 'x[1]');
  });

  it('gives new lines the breaks that were stored', async () => {
    expect(await changed(s.text(), 'a\nb', { x: 'a\nb\nc' })).to.equal('a\nb\nc');
    expect(await changed(s.text(), 'a\r\nb\nc', { x: 'a\nb' })).to.equal('a\r\nb');
  });

  it('reads text that no longer fits its stored type as any other', async () => {
    expect(await changed(s.anyOf([s.integer(), s.oneOf(['1'])]), '1', { x: '5' })).to.equal(5);
    expect(await changed(s.anyOf([s.line(), s.integer()]), 1, { x: '1.5' })).to.equal('1.5');
    const page = await one(s.anyJson(), { a: 1, b: 2 }, rowsOf('x'));
    expect((await page.save({ 'x[a]': 'one' })).x).to.deep.equal({ a: 'one', b: 2 });
    expect(await page.save({ 'x[a]': '12345678901234567890' })).to.equal(undefined);
  });

  describe('of a variant', () => {
    const pay = s.variant('by', {
      card: s.object({
        required: { number: s.line({ min: 1 }), saved: s.checkbox() },
        optional: { note: s.text() },
      }),
      bank: s.object({ required: { iban: s.line({ min: 1 }), note: s.text() } }),
      other: s.object({ rest: s.text() }),
    });
    const card = { by: 'card', number: '4111', saved: true, note: null };
    const draw = inputs('x[by]', 'x[number]', 'x[saved]', 'x[note]', 'x[iban]');
    const toBank = { 'x[by]': 'bank', 'x[iban]': 'DE1' };

    it("takes another branch, while the old one's inputs are still filled", async () => {
      expect(await changed(pay, card, toBank, draw)).to.deep.equal({
        by: 'bank',
        iban: 'DE1',
        note: '',
      });
      expect(await changed(pay, card, { 'x[by]': 'other' }, draw)).to.deep.equal({ by: 'other' });
    });

    it('does so where both have a member of one name', async () => {
      const branch = (v, inner) =>
        s.object({ optional: { v, o: s.object({ optional: { [inner]: s.line() } }) } });
      const field = s.variant('kind', { a: branch(s.text(), 'p'), b: branch(s.integer(), 'q') });
      const all = inputs('x[kind]', 'x[v]', 'x[o][p]', 'x[o][q]');
      const changes = { 'x[kind]': 'b', 'x[o][q]': 'new' };
      for (const union of [field, s.anyOf([field, s.integer()])]) {
        const stored = { kind: 'a', v: union === field ? '' : null, o: { p: 'old' } };
        expect(await changed(union, stored, changes, all)).to.deep.equal({
          kind: 'b',
          v: null,
          o: { q: 'new' },
        });
      }
    });

    it('shows a member that is secret only in another branch', async () => {
      const branch = (v) => s.object({ required: { v } });
      const field = s.variant('kind', { a: branch(s.text().secret()), b: branch(s.text()) });
      const stored = { kind: 'b', v: 'public' };
      expect(await changed(field, stored, {}, inputs('x[kind]', 'x[v]'))).to.deep.equal(stored);
    });

    it('does so after a POST that failed, too', async () => {
      const page = await one(pay, card, draw);
      await page.save({ 'x[by]': 'bank' });
      expect(page.form.errors).to.have.keys('x[iban]');
      expect((await page.save(toBank)).x).to.include({ iban: 'DE1' });
    });

    it('still reports what was typed into a branch that is not chosen', async () => {
      const page = await one(pay, card, draw);
      await page.save({ 'x[iban]': 'DE1' });
      expect(page.form.errors).to.have.keys('x[iban]');
    });
  });
});

describe('with markers, a secret or a file', () => {
  const secret = s.text().secret();

  it('is not provided when it is left alone', async () => {
    const optional = s.partial({
      token: secret.nullable(),
      photo: s.file().nullable(),
      scans: s.list(s.file()),
      login: s.object({ required: { pin: secret } }).nullable(),
    });
    const draw = inputs('token', 'photo', 'scans', 'login[pin]');
    for (const stored of [{}, { token: 'old', photo: null, login: { pin: '1' } }]) {
      const page = await openForm({ optional }, stored, draw);
      expect(s.provided(await page.save())).to.deep.equal({});
      expect(s.provided(await page.save({ token: 'new' }))).to.deep.equal({ token: 'new' });
    }
  });

  it('is kept when the other inputs of its partial group are cleared', async () => {
    const members = { host: s.line(), tls: s.checkbox(), pw: secret.nullable() };
    const optional = s.partial({ smtp: s.object({ optional: s.partial(members) }).nullable() });
    const draw = (form) => [
      ...inputs('smtp[host]', 'smtp[pw]')(form),
      box(form, 'smtp[tls]', true),
    ];
    const page = await openForm({ optional }, { smtp: { host: 'a', tls: true, pw: 'old' } }, draw);
    const saved = await page.save({ 'smtp[host]': '', 'smtp[tls]': [] });
    expect(s.provided(saved)).to.deep.equal({ smtp: { host: '', tls: false } });
  });

  it('in a default is neither shown nor lost', async () => {
    const login = s
      .object({ required: { user: s.line(), pw: secret } })
      .default({ user: 'a', pw: 'b' });
    const hidden = s.object({ optional: { n: s.integer().default(1) } }).secret();
    const spec = { required: { hidden }, optional: { login } };
    const page = await openForm(spec, undefined, inputs('login[user]', 'login[pw]'));
    expect({ ...page.form.values }).to.deep.equal({});
    expect((await page.save()).login).to.deep.equal({ user: 'a', pw: 'b' });
  });

  it('must be given again if it is required, and is never made empty', async () => {
    const required = { password: secret, codes: s.list(secret), on: s.checkbox().secret() };
    const page = await openForm({ required }, { codes: ['1'] }, inputs('password', 'codes', 'on'));
    expect(await page.save()).to.equal(undefined);
    expect(page.form.errors).to.have.keys('password', 'codes', 'on');
  });

  it('of several lines is an empty textarea', async () => {
    for (const [field, x] of [
      [s.multiline().secret(), undefined],
      [secret, 'a\nb'],
    ]) {
      expect((await one(field, x)).form.input('x')).to.deep.equal({ name: 'x', value: '' });
    }
  });

  it('does not take its row with it, whatever the list does with text and blanks', async () => {
    const row = s.object({ optional: { scan: s.file(), n: s.integer() } });
    const field = s.list(row.coerce({ blanks: 'form' }), { separator: ',' });
    const stored = [{ scan: new File(['a'], 'a'), n: null }];
    const page = await one(field, stored, rowsOf('x', 'scan', 'n'));
    expect(await page.save()).to.deep.equal({ x: [{ scan: null, n: null }] });
  });

  it('withholds a value that another alternative would take without it', async () => {
    const scanned = s.object({ required: { title: s.line(), scan: s.file() } });
    const x = { title: 'Deed', scan: new File(['a'], 'a') };
    // Only in a form is an absent list empty.
    for (const required of [{}, { tags: s.list(s.line()) }]) {
      const field = s.anyOf([scanned, s.object({ required, unknown: 'ignore' })]);
      const page = await openForm({ optional: s.partial({ x: field }) }, { x }, inputs('x[title]'));
      expect(await page.save()).to.deep.equal({ x: undefined });
    }
  });
});

describe('a marker', () => {
  it('holds no value', async () => {
    const optional = { a: s.text(), b: s.anyJson(), c: s.text().secret() };
    const stored = { a: 'private\nprivate', b: { key: ['private', 4711] }, c: 'private' };
    const { controls } = await openForm({ optional }, stored, (form) =>
      Object.keys(optional).map((name) => ({ hidden: form.hidden(name) })),
    );
    expect(JSON.stringify(controls)).to.not.match(/private|4711/);
  });

  it('tells no more of a secret than that it has several lines', async () => {
    const markerOf = async (x) => (await one(s.text().secret(), x)).form.hidden('x');
    expect(await markerOf('a\nb\r\nc\nd')).to.deep.equal(await markerOf('e\nf'));
  });

  it('lets a browser send a required input that holds null', async () => {
    const page = await openForm(
      { required: { x: s.integer().nullable() } },
      { x: null },
      inputs('x'),
    );
    expect(page.form.input('x')).to.not.have.property('required');
    expect(await page.save()).to.deep.equal({ x: null });
  });

  it('is read only by a form that has no field of that name', async () => {
    const [{ name }] = (await one(s.text(), '')).form.hidden('x');
    const page = await openForm({ required: { [name]: s.text() } }, undefined, () => []);
    expect(await page.post([[name, 'own']])).to.deep.equal({ [name]: 'own' });
    const { send } = inMemory({ endpoints: { it: { route: 'POST /', execute: () => 1 } } });
    expect((await send('POST /', { [name]: '/x:null' })).status).to.equal(422);
  });

  it('keeps any key of a record in a multipart form, which escapes some characters itself', async () => {
    const keys = ['a\rb', 'a\nb', 'a%22b', 'a%0Ab', '["]', '[~5B]', '"', 'a%41'];
    const x = Object.fromEntries(keys.map((key, index) => [key, index]));
    let pairs, saved;
    const view = (form) => void (pairs = pairsOf(rowsOf('x')(form)));
    const edit = {
      route: 'POST /',
      required: { x: s.record(s.integer()) },
      execute: (input) => void (saved = s.unseal(input)),
      respond: formFlow({ initial: () => ({ x }), view, redirect: '/' }),
    };
    const { send, serve } = inMemory({ endpoints: { edit } });
    await send('GET /');
    const body = new FormData();
    for (const pair of pairs) body.append(...pair);
    await serve(new Request('http://localhost/', { method: 'POST', body }));
    expect(saved).to.deep.equal({ x });
  });

  it('cannot make a key that JSON could not', async () => {
    const page = await one(s.anyJson(), { a: 'b' }, rowsOf('x'));
    const [{ name }] = page.form.hidden('x');
    const saved = await page.post([
      [name, '/x:typed:kept/__proto__:null /x/%25key-__proto__:escaped:null'],
    ]);
    expect(Object.keys(saved.x)).to.deep.equal(['%key-__proto__']);
  });

  it('is a SpecError for a name that the form does not have', async () => {
    expect((await rejection(one(s.text(), '', (form) => form.hidden('y')))).message).to.include(
      '"y"',
    );
  });

  it('cannot stop an earlier alternative from taking a value, which is a SpecError', async () => {
    // No request could have stored these.
    const shadowed = [
      [s.anyOf([s.line(), s.integer(), s.bigInteger()]), 41n],
      [s.embeddedJson(s.anyOf([s.line(), s.number(), s.bigInteger()])), 10n ** 20n],
      [s.embeddedJson(s.anyOf([s.line(), s.dateTime()])), new Date(0)],
    ];
    for (const [field, x] of shadowed) {
      const error = await rejection(one(field, x));
      expect(error).to.be.instanceOf(s.SpecError);
      expect(error.message).to.include('earlier alternative');
    }
  });

  it('that a value needs is a SpecError to leave out', async () => {
    const optional = { a: s.text(), b: s.integer().nullable().default(5) };
    const error = await rejection(openForm({ optional }, { b: null }, inputs('a')));
    expect(error.message).to.include('"b"').and.include('hidden()');
  });

  it('is written into a command as the value that it means', async () => {
    const commands = [];
    const spec = {
      advices: [commandLog((command) => commands.push(command))],
      optional: { a: s.text(), b: s.integer().nullable().default(5), c: s.text() },
    };
    await (await openForm(spec, { a: '', b: null, c: 'a\nb' }, inputs('a', 'b', 'c'))).save();
    expect(commands.map(({ data }) => data)).to.deep.equal([{ a: '', b: null, c: 'a\nb' }]);
  });

  it('is read from a multipart body, and is unexpected in JSON', async () => {
    const spec = { optional: { x: s.text() } };
    const pairs = pairsOf((await one(s.text(), null)).controls);
    const respond = formFlow({ view: ({ message }) => message, redirect: (x) => `/${x}` });
    const { serve } = inMemory({
      endpoints: { it: { ...spec, route: 'POST /', execute: ({ x }) => x, respond } },
    });
    const post = (body, headers) =>
      serve(new Request('http://a/', { method: 'POST', body, headers }));
    const multipart = new FormData();
    for (const pair of pairs) multipart.append(...pair);
    expect((await post(multipart)).headers.get('location')).to.equal('/null');
    const json = JSON.stringify(Object.fromEntries(pairs));
    expect((await post(json, { 'content-type': 'application/json' })).status).to.equal(422);
  });

  const WORDS = [
    'drawn',
    'unset',
    'withheld',
    'null',
    'empty',
    'list',
    'kept',
    'typed',
    'json',
    'escaped',
    'breaks=nr',
    'branch=1',
    'toString',
    '%',
  ];
  const KEYS = [
    'a',
    'b',
    'id',
    'name',
    'kind',
    'value',
    '0',
    '1',
    '__proto__',
    '%25key-__proto__',
    '%',
  ];
  const step = fc.tuple(fc.constantFrom(...KEYS), fc.subarray(WORDS, { maxLength: 3 }));
  const entry = fc.array(step, { minLength: 1, maxLength: 4 });

  it('that is forged gives only what JSON could give, and never a crash', () => {
    const holds = async (recipe, entries, texts) => {
      fc.pre(!/"map"|"embeddedJson"|"coerce"|"formBlanks"/.test(JSON.stringify(recipe)));
      const spec = build(recipe);
      const names = Object.keys({ ...spec.required, ...spec.optional });
      const draw = (form) => names.map((name) => [form.hidden(name), form.rows(name)]);
      const page = await openForm(spec, undefined, draw);
      const [{ name }] = names.length > 0 ? page.form.hidden(names[0]) : [{ name: 'none' }];
      const pairs = entries.flatMap((steps, index) => {
        const [first, ...others] = steps.map(([key]) => key);
        const marker = [
          name,
          steps.map(([key, words]) => `/${[key, ...words].join(':')}`).join(''),
        ];
        const input = [first + others.map((key) => `[${key}]`).join(''), texts[index]];
        return index < texts.length ? [marker, input] : [marker];
      });
      const saved = await page.post(pairs);
      if (saved) expect(s.ParsedInput.from(saved).tryValidate(spec)._tag).to.equal('Right');
      expect(Object.keys(Object.prototype)).to.deep.equal([]);
    };
    const texts = fc.array(fc.constantFrom('', '1', 'a', 'null', 'on', '{}'), { maxLength: 2 });
    return forAllAsync([anySpec(), fc.array(entry, { maxLength: 4 }), texts], holds, 200);
  });

  it('cannot name more places, or deeper ones, than a form could', async () => {
    const spec = { optional: { x: s.anyJson() }, limits: { parameters: 5, depth: 3, bytes: 200 } };
    const page = await openForm(spec, undefined, inputs('x'));
    const [{ name }] = page.form.hidden('x');
    expect(await page.post([[name, '/x:typed/a/b/c:null']])).to.deep.equal({ x: null });
    await page.post([[name, '/x/0:null /x/1:null /x/2:null /x/3:null /x/4:null']]);
    expect(page.reply.status).to.equal(413);
    await page.post([[name, `/x/${'k'.repeat(120)}/k:null`]]);
    expect(page.reply.status).to.equal(413);
  });
});

describe('a list of single values that is drawn as one input', () => {
  it('comes back whole, if it has a separator or at most one item', async () => {
    const joined = s.list(s.line(), { separator: ',' });
    for (const [field, x] of [
      [joined, ['a', 'b']],
      [joined, []],
      [joined, ['']],
      [s.list(s.line()), ['a']],
      [s.list(s.line()), []],
    ]) {
      expect(await (await one(field, x)).save()).to.deep.equal({ x });
    }
  });

  it('is not split into more rows than the limits have counted', async () => {
    const page = await one(s.list(s.integer(), { separator: ',' }), [1], rowsOf('x'));
    await page.post([['x', 'a,b,c']]);
    expect(page.form.rows('x')).to.deep.equal(['x[0]']);
  });

  it('is otherwise a SpecError that names rows()', async () => {
    for (const [field, x] of [
      [s.list(s.line()), ['a', 'b']],
      [s.list(s.line(), { separator: ',' }), ['a,b', 'c']],
      [s.anyJson(), [{ a: 1 }]],
    ]) {
      const error = await rejection(one(field, x));
      expect(error).to.be.instanceOf(s.SpecError);
      expect(error.message).to.include('"x"').and.include('rows()');
    }
  });
});

describe('a new form', () => {
  it('shows defaults, except in what may be left blank, and never a secret one', async () => {
    const sized = s.object({ optional: { size: s.integer().default(2) } });
    const spec = {
      required: { own: sized, rows: s.list(sized) },
      optional: {
        day: s.dateTime({ zone: 'Europe/Berlin' }).default('2026-01-01T00:00:00Z'),
        extra: sized,
        mapped: s.integer().map(String).default('1'),
        pin: s.text().secret().default('1234'),
        open: s.anyJson().default({ a: 1 }),
      },
    };
    const page = await openForm(
      spec,
      undefined,
      inputs('own[size]', 'rows[0][size]', 'extra[size]', 'day'),
    );
    expect({ ...page.form.values }).to.deep.equal({ 'own[size]': '2', day: '2026-01-01T01:00' });
    expect(await page.save()).to.deep.include({ own: { size: 2 }, rows: [], extra: null });
  });

  it('reads optional text that is left blank as absent, and required text as empty', async () => {
    const spec = { required: { a: s.text() }, optional: { b: s.text() } };
    expect(await (await openForm(spec, undefined, inputs('a', 'b'))).save()).to.deep.equal({
      a: '',
      b: null,
    });
  });

  it('takes ".5" for every kind of number that has a fraction', async () => {
    const required = {
      a: s.number(),
      b: s.decimal({ scale: 2 }),
      c: s.decimal(),
      d: s.decimal({ locale: 'de' }),
    };
    const page = await openForm({ required }, undefined, inputs(...Object.keys(required)));
    const saved = await page.save({ a: '.5', b: '.5', c: '-.5', d: ',5' });
    expect(saved).to.deep.equal({ a: 0.5, b: '0.50', c: '-0.5', d: '0.5' });
    expect(s.decimal().decode('.5')._tag).to.equal('Left');
  });

  it('offers no spare row past the max of its list', async () => {
    const counts = [];
    for (const x of [[], ['a', 'b'], ['a', 'b', 'c'], ['a', 'b', 'c', 'd']]) {
      const { form } = await one(s.list(s.line(), { max: 3 }), x, rowsOf('x'));
      counts.push(form.rows('x', { spare: 2 }).length);
    }
    expect(counts).to.deep.equal([2, 3, 3, 4]);
    const { form } = await one(s.record(s.line(), { max: 1 }), { a: 'a' }, rowsOf('x'));
    expect(form.rows('x', { spare: 1 })).to.deep.equal(['x[a]']);
  });
});
