import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { Engine, formFlow } from 'safe-input/engine';
import { checkEngine, validInputs } from 'safe-input/testing';
import { z } from 'zod';
import { inMemory } from '../../support/engines.ts';
import { forAllAsync, sample } from '../../support/property.ts';
import { anySpec, build, unlessImpossible } from '../../support/random-specs.ts';

/** Opens an edit form. `save()` sends it back as it is, and gives what `execute` got. */
async function open(spec, stored) {
  const seen = {};
  const edit = {
    ...spec,
    route: 'POST /edit',
    execute: (input) => void (seen.saved = s.unseal(input)),
    respond: formFlow({
      initial: () => stored,
      view: (form) => void (seen.form = form),
      redirect: '/',
    }),
  };
  const { send, reported } = inMemory({ endpoints: { edit } });
  await send('GET /edit');
  const { form } = seen;
  const post = async (pairs) => {
    await send('POST /edit', pairs);
    return seen;
  };
  const save = async () => {
    const pairs = Object.entries(form.lists).flatMap(([name, all]) =>
      all.map((one) => [name, one]),
    );
    return (await post(pairs)).saved;
  };
  return { form, save, post, error: reported[0] };
}

const one = (field, x) => open({ optional: { x: field } }, { x });
const berlin = s.dateTime({ zone: 'Europe/Berlin' });
const REPEATED = new Date('2026-10-25T00:30:00Z');

/** A form has one way to say null, nothing, and an empty text, list or map. */
function withoutBlanks(value) {
  if (value === null || value === '') return undefined;
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== 'object') return value;
  const parts = Object.entries(value).map(([key, part]) => [key, withoutBlanks(part)]);
  const kept = Array.isArray(value) ? parts : parts.filter(([, part]) => part !== undefined);
  return kept.length === 0 ? undefined : Object.fromEntries(kept);
}

describe('an edit form with no markers that is saved untouched', () => {
  it('changes nothing, or else is a SpecError, over random specs', async () => {
    const counts = { saved: 0, refused: 0, unspellable: 0 };
    await forAllAsync(
      [anySpec(), fc.nat()],
      async (recipe, seed) => {
        // A secret is never shown.
        const has = (name) => JSON.stringify(recipe).includes(`"${name}"`);
        fc.pre(!has('secret') && !(has('embeddedJson') && has('map')));
        const spec = build(recipe);
        for (const data of sample(
          unlessImpossible(() => validInputs(spec)),
          4,
          seed,
        )) {
          const stored = s.unseal(s.ParsedInput.from(data).validate(spec));
          // What is stored for embedded JSON is its value, and not its text.
          const { save, error } = await open(spec, has('embeddedJson') ? stored : data);
          if (error) expect(error.message).to.match(/^The value that "initial" gives for "/);
          const saved = error ? undefined : await save();
          counts[error ? 'unspellable' : saved ? 'saved' : 'refused']++;
          if (!saved) continue;
          expect(withoutBlanks(saved), fc.stringify(data)).to.deep.equal(withoutBlanks(stored));
        }
      },
      200,
    );
    expect(counts.saved, JSON.stringify(counts)).to.be.above(
      3 * (counts.refused + counts.unspellable),
    );
  });

  const ID = { toJSON: () => 'abc' };
  const kept = {
    'a checkbox stored as 0': [s.checkbox(), 0, false],
    'a checkbox stored as 1': [s.checkbox(), 1, true],
    'an optional false': [s.boolean(), false],
    'false beside a default of true': [s.boolean().default(true), false],
    'an ISO string': [berlin, '2026-06-01T10:00:00Z', new Date('2026-06-01T10:00:00Z')],
    'a repeated hour': [berlin, REPEATED],
    'text beside a local number': [s.anyOf([s.number({ locale: 'de' }), s.line()]), 'n.a.'],
    'a local number beside text': [s.anyOf([s.number({ locale: 'de' }), s.line()]), 1.5],
    'a whole number as a string': [s.integer(), '3', 3],
    'an id with toJSON': [s.line(), ID, 'abc'],
    'null in a list': [s.list(s.integer().nullable()), [1, null, 2]],
  };
  for (const [name, [field, stored, wanted = stored]] of Object.entries(kept)) {
    it(`keeps ${name}`, async () => {
      const { save } = await one(field, stored);
      expect((await save()).x).to.deep.equal(wanted);
    });
  }

  it('keeps a day whose midnight the clocks skip', async () => {
    const { TZ } = process.env;
    process.env.TZ = 'Africa/Cairo';
    try {
      expect((await one(s.date(), new Date(2026, 3, 24))).form.values.x).to.equal('2026-04-24');
    } finally {
      if (TZ === undefined) delete process.env.TZ;
      else process.env.TZ = TZ;
    }
  });

  const unspellable = {
    'the row of a lookup': [s.integer().lookup((id) => ({ id })), { id: 1 }],
    'text that would come back as a number': [s.anyOf([s.integer(), s.line()]), '12'],
    'an item that holds the separator': [s.list(s.line(), { separator: ',' }), ['a,b']],
    'null beside a default': [s.integer().nullable().default(5), null],
    'a number in anyJson()': [s.anyJson(), { a: 1 }],
    'a key with a bracket': [s.record(s.line()), { 'a]': 'b' }],
    "another library's object": [z.object({ a: z.string() }), { a: 'b' }],
    'a row that a narrower alternative would leave out': [
      s.anyOf([s.object({}), s.object({ required: { author: s.integer() } })]),
      { author: { id: 1 } },
    ],
    'an invalid Date': [berlin, new Date(NaN)],
  };
  for (const [name, [field, stored]] of Object.entries(unspellable)) {
    it(`is a SpecError for ${name}`, async () => {
      const { error } = await one(field, stored);
      expect(error).to.be.instanceOf(s.SpecError);
      expect(error.message).to.include('for "x');
    });
  }

  it('shows data outside a bound, also in embeddedJson, and runs no map', async () => {
    const small = s.integer({ max: 5 }).map(() => expect.fail('It was mapped'));
    const { form } = await open(
      { required: { a: small, b: s.embeddedJson(s.object({ required: { n: small } })), c: small } },
      { a: 9, b: { n: 9, hidden: 1 }, c: 1 },
    );
    expect({ ...form.values }).to.deep.equal({ a: '9', b: '{"n":9}', c: '1' });
  });

  it('gives a repeated hour to a text input only', async () => {
    const { form } = await one(berlin, REPEATED);
    expect(form.input('x')).to.include({ type: 'text', value: REPEATED.toISOString() });
    expect(() => form.values.x).to.throw(s.SpecError, '"x" happens twice');
  });
});

describe("a form's input()", () => {
  const text = { type: 'text' };
  const cases = [
    [s.line(), 'a', { ...text, value: 'a' }],
    [
      s.line({ min: 2, max: 5, pattern: /a/ }),
      'aa',
      { ...text, value: 'aa', minlength: '2', required: true },
    ],
    [s.multiline(), 'a', { value: 'a' }],
    [s.text(), 'a\nb', { value: 'a\nb' }],
    [s.text({ min: 1 }).secret(), 'a', { type: 'password', required: true }],
    [
      s.integer({ min: 1, max: 9 }),
      3,
      { type: 'number', value: '3', min: '1', max: '9', step: '1', required: true },
    ],
    [s.integer(), 'x', { ...text, value: 'x', required: true }],
    [
      s.decimal({ scale: 2 }),
      '1.50',
      { type: 'number', value: '1.50', step: 'any', required: true },
    ],
    [
      s.number({ locale: 'de', min: 0 }),
      1.5,
      { ...text, value: '1,5', inputmode: 'decimal', required: true },
    ],
    [s.number({ locale: 'de' }), -1, { ...text, value: '-1', required: true }],
    [s.checkbox(), true, { type: 'checkbox', value: 'on', checked: true }],
    [s.checkbox(), false, { type: 'checkbox', value: 'on' }],
    [s.email(), 'a@b.de', { type: 'email', value: 'a@b.de', required: true }],
    [s.email(), 'a@ü.de', { ...text, value: 'a@ü.de', required: true }],
    [
      s.email({ international: true }),
      'a@b.de',
      { ...text, value: 'a@b.de', inputmode: 'email', required: true },
    ],
    [
      s.date({ min: '2000-01-01', max: 'today' }),
      undefined,
      { type: 'date', value: '', min: '2000-01-01', required: true },
    ],
    [s.time(), '10:00:30', { type: 'time', value: '10:00:30', step: 'any', required: true }],
    [
      berlin,
      new Date(0),
      { type: 'datetime-local', value: '1970-01-01T01:00', step: 'any', required: true },
    ],
    [s.dateTime(), new Date(0), { ...text, value: '1970-01-01T00:00:00.000Z', required: true }],
    [
      s.file({ types: ['image/*'] }),
      undefined,
      { type: 'file', accept: 'image/*', required: true },
    ],
    [s.list(s.file()), undefined, { type: 'file', multiple: true }],
    [s.oneOf(['a']), 'a', { value: 'a', required: true }],
    [s.list(s.oneOf(['a'])), ['a'], { multiple: true }],
  ];
  for (const [index, [field, x, wanted]] of cases.entries()) {
    it(`describes ${field.name}, case ${index}`, async () => {
      const { form } = await open({ required: { x: field } }, { x });
      expect(form.input('x')).to.deep.equal({ name: 'x', ...wanted });
    });
  }

  const row = s.object({ required: { n: s.integer().label('Amount') } });
  const spec = {
    required: { own: row, lines: s.list(row), tags: s.list(s.line()).label('Tags') },
    optional: { extra: row, size: s.oneOf(['s', 'm']) },
  };

  it('requires nothing inside a row or an optional group, which may be left blank', async () => {
    const { form } = await open(spec, {});
    const names = ['own[n]', 'lines[0][n]', 'extra[n]', 'size'];
    expect(names.filter((name) => form.input(name).required)).to.deep.equal(['own[n]']);
  });

  it('comes with the rows that were stored or sent, and their labels', async () => {
    const { form, post } = await open(spec, { lines: [{ n: 1 }, { n: 2 }], tags: ['a', 'b'] });
    expect(form.rows('lines')).to.deep.equal(['lines[0]', 'lines[1]']);
    expect(form.rows('tags').map((name) => form.input(name).value)).to.deep.equal(['a', 'b']);
    expect(['lines[7][n]', 'tags[1]', 'size'].map(form.label)).to.deep.equal([
      'Amount',
      'Tags',
      'size',
    ]);
    const again = (await post({ 'lines[0][n]': '', 'lines[4][n]': 'x' })).form;
    const inputs = again.rows('lines').map((name) => again.input(`${name}[n]`));
    expect(inputs.map((input) => [input.value, input['aria-invalid']])).to.deep.equal([
      ['', undefined],
      ['x', 'true'],
    ]);
  });

  it('comes with no row that it would refuse, and with spare rows after the last', async () => {
    const { post } = await open(spec, {});
    const sent = { 'lines[a][n]': '1', 'lines[01][n]': '1', 'lines[2][n]': '1' };
    const { form } = await post(sent);
    expect(form.rows('lines', { spare: 2 })).to.deep.equal(['lines[2]', 'lines[3]', 'lines[4]']);
    expect(form.rows('tags', { spare: 1 })).to.deep.equal(['tags[0]']);
  });

  it('can be drawn for each row, whatever is sent in any format', async () => {
    const view = (form) =>
      JSON.stringify([
        form.rows('lines', { spare: 1 }).map((name) => form.input(`${name}[n]`)),
        form.rows('byKey').map((name) => [form.label(name), form.input(`${name}[n]`)]),
        form.rows('tags').map(form.input),
      ]);
    const edit = {
      required: { ...spec.required, byKey: s.record(row) },
      route: 'POST /',
      execute: () => 1,
      respond: formFlow({ view, redirect: '/' }),
    };
    const counts = await checkEngine(new Engine({ endpoints: { edit } }), { seed: 1, runs: 400 });
    expect(counts.edit.returned).to.equal(400);
  });

  it('comes with options, among which is always the value that is held', async () => {
    const options = async (size) => (await open(spec, { size })).form.options('size');
    const [blank, small, medium] = ['', 's', 'm'].map((value) => ({ value }));
    const selected = true;
    expect(await options(null)).to.deep.equal([{ ...blank, selected }, small, medium]);
    expect(await options('xl')).to.deep.equal([blank, small, medium, { value: 'xl', selected }]);
  });

  it('keeps the stored order in a multi-select', async () => {
    const { form } = await one(s.list(s.oneOf(['a', 'b', 'c'])), ['c', 'a']);
    expect(form.options('x').map(({ value }) => value)).to.deep.equal(['c', 'b', 'a']);
  });

  it('offers the tags of a variant, and requires nothing of its branches', async () => {
    const pay = s.variant('by', {
      card: s.object({ required: { n: s.integer() } }),
      cash: s.object({}),
    });
    const { form } = await open({ required: { pay } }, { pay: { by: 'card', n: 1 } });
    expect(form.options('pay[by]').map(({ value }) => value)).to.include.members(['card', 'cash']);
    expect(form.input('pay[n]')).to.include({ type: 'number' }).and.not.have.property('required');
  });

  it('refuses a name that the form does not have', async () => {
    const { form } = await open(spec, {});
    expect(() => form.input('own[m]')).to.throw(s.SpecError, '"own[m]"');
  });
});
