import { expect } from 'chai';
import * as s from 'safe-input';
import { control, openForm } from '../../support/forms.ts';
import { rejection } from '../../support/requests.ts';

const stores = (x, json) =>
  s.unseal(
    new s.RawInput(`{"x":${json}}`, { contentType: 'application/json' })
      .parse()
      .validate({ required: { x } }),
  );

const open = (x, stored, name = 'x') =>
  openForm({ required: { x } }, stored, (form) => [control(form, name)]);

describe('a value that was sent as a number, since an earlier alternative takes its text', () => {
  const numbers = [
    ['a big integer', s.line(), s.bigInteger(), '41'],
    ['a long one', s.line(), s.bigInteger(), '-123456789012345678901234567890'],
    ['seconds since 1970', s.line(), s.dateTime({ format: 'unix' }), '1700000000.123'],
    ['milliseconds', s.line(), s.dateTime({ format: 'unix-ms' }), '1700000000123'],
    ['a decimal', s.embeddedJson(s.number()), s.decimal({ scale: 2 }), '1.50'],
    ['a decimal in a locale', s.embeddedJson(s.number()), s.decimal({ locale: 'de' }), '1.5'],
  ];
  const inObject = (field) => s.object({ required: { a: field } });
  const places = {
    'by itself': (a, b, json) => [s.anyOf([a, b]), json],
    'in a list': (a, b, json) => [s.list(s.anyOf([a, b])), `[${json}]`, 'x[0]'],
    'in one of two lists': (a, b, json) => [s.anyOf([s.list(a), s.list(b)]), `[${json}]`, 'x[0]'],
    'in one of two objects': (a, b, json) => [
      s.anyOf([inObject(a), inObject(b)]),
      `{"a":${json}}`,
      'x[a]',
    ],
    'in embedded JSON': (a, b, json) => [s.embeddedJson(s.anyOf([a, b])), `"${json}"`],
    'in a list in embedded JSON': (a, b, json) => [
      s.embeddedJson(s.anyOf([s.list(a), s.list(b)])),
      `"[${json}]"`,
    ],
  };

  for (const [place, put] of Object.entries(places)) {
    it(`comes back from an untouched form, ${place}`, async () => {
      for (const [kind, earlier, field, number] of numbers) {
        const [x, json, name] = put(earlier, field, number);
        const stored = stores(x, json);
        expect(await (await open(x, stored, name)).save(), kind).to.deep.equal(stored);
      }
    });
  }

  it('can be changed to another number, or to text', async () => {
    const page = await open(s.anyOf([s.line(), s.bigInteger()]), { x: 41n });
    expect(page.form.values.x).to.equal('41');
    expect(await page.save({ x: '42' })).to.deep.equal({ x: 42n });
    expect(await page.save({ x: 'many' })).to.deep.equal({ x: 'many' });
  });

  it('is shown as usual where no alternative takes its text', async () => {
    const field = s.anyOf([s.boolean(), s.dateTime({ format: 'unix' })]);
    expect((await open(field, { x: new Date(0) })).form.values.x).to.include('1970-01-01');
  });
});

const openGroup = (x, stored, keys, spec = {}) =>
  openForm({ ...spec, required: { x } }, { x: stored }, (form) =>
    keys.map((key) => control(form, `x[${key}]`)),
  );

describe('the other members of an object that needs such a number', () => {
  const members = [
    ['text that holds only digits', s.line(), '12'],
    ['a decimal with more digits than a number holds', s.decimal(), '0.12345678901234567890123'],
    ['a date whose format takes no number', s.dateTime({ format: 'http' }), new Date(0)],
  ];

  for (const [kind, b, value] of members) {
    it(`keep ${kind}`, async () => {
      const x = s.anyOf([s.line(), s.bigInteger()].map((a) => s.object({ required: { a, b } })));
      const stored = { a: 41n, b: value };
      expect(await (await openGroup(x, stored, ['a', 'b'])).save()).to.deep.equal({ x: stored });
    });
  }
});

describe('the alternative that draws a stored value', () => {
  const narrow = s.object({ required: { a: s.integer() } });
  const wide = s.object({ required: { a: s.integer(), b: s.line() } });

  it('is the one that keeps most, where each must convert what a driver gave', async () => {
    const page = await openGroup(s.anyOf([narrow, wide]), { a: '1', b: 'z' }, ['a', 'b']);
    expect(await page.save()).to.deep.equal({ x: { a: 1, b: 'z' } });
  });

  it('sends a number, where the endpoint lets an earlier one drop the other members', async () => {
    const x = s.anyOf([
      s.object({ required: { a: s.line() } }),
      s.object({ required: { a: s.bigInteger(), b: s.line() } }),
    ]);
    const stored = { a: 41n, b: 'z' };
    const page = await openGroup(x, stored, ['a', 'b'], { unknown: 'ignore' });
    expect(await page.save()).to.deep.equal({ x: stored });
  });

  it('is none, where an earlier one would take the value without its optional file', async () => {
    const withFile = s.object({ required: { a: s.integer() }, optional: { scan: s.file() } });
    const stored = { a: 1, scan: new File(['text'], 'scan.txt') };
    const page = await openGroup(s.anyOf([narrow, withFile]), stored, ['a', 'scan']);
    expect(await page.save()).to.equal(undefined);
    expect(page.form.errors).to.have.keys('x');
  });

  it('is none, where another one takes a part of the value as a secret', async () => {
    const login = s.object({ required: { token: s.line().secret() } });
    const page = await openGroup(s.anyOf([login, s.record(s.line())]), { token: 'hunter2' }, [
      'token',
    ]);
    expect(JSON.stringify([page.form.values, page.controls])).not.to.include('hunter2');
  });

  it('stays the same when its only box is unticked', async () => {
    const x = s.anyOf([s.line(), s.checkbox()].map((a) => s.object({ required: { a } })));
    const page = await openForm({ optional: { x } }, { x: { a: true } }, (form) => [
      control(form, 'x[a]'),
    ]);
    expect(await page.save({ 'x[a]': [] })).to.deep.equal({ x: { a: false } });
  });
});

describe('embedded JSON in an untouched form', () => {
  it('keeps a key that JSON must escape', async () => {
    const stored = { x: { 'a "b" \\ c': 1 } };
    const page = await open(s.embeddedJson(s.record(s.integer())), stored);
    expect(await page.save()).to.deep.equal(stored);
  });

  it('does not write a decimal in its locale for a coerce() outside it', async () => {
    const page = await open(s.embeddedJson(s.decimal({ locale: 'de' })).coerce(), { x: '1.5' });
    expect(await page.save()).to.deep.equal({ x: '1.5' });
  });
});

describe('a stored value of anyOf()', () => {
  const object = (required) => s.object({ required });
  const saved = async (x, stored, name) => (await (await open(x, { x: stored }, name)).save())?.x;

  it('is not put in a list when a driver gives it in a type of its own', async () => {
    const given = [
      [s.integer(), '3', 3],
      [s.boolean(), 1, true],
      [s.dateTime(), '1970-01-01T00:00:00Z', new Date(0)],
    ];
    for (const [field, stored, meant] of given) {
      expect(await saved(s.anyOf([field, s.list(field)]), stored)).to.deep.equal(meant);
    }
  });

  it('is not put in a list inside an object either', async () => {
    const x = s.anyOf([object({ a: s.integer() }), object({ a: s.list(s.integer()) })]);
    expect(await saved(x, { a: '3' }, 'x[a]')).to.deep.equal({ a: 3 });
  });

  it('keeps its only member, where an earlier alternative has none', async () => {
    const patch = s.object({ optional: s.partial({ a: s.line(), on: s.checkbox() }) });
    const stored = { a: undefined, on: false };
    const page = await openGroup(s.anyOf([s.object({}), patch]), stored, ['a', 'on']);
    expect(await page.save()).to.deep.equal({ x: stored });
  });

  it('keeps its alternative although it lacks an optional member', async () => {
    const withId = (id) => s.object({ required: { id }, optional: { note: s.line() } });
    const x = s.anyOf([withId(s.integer()), withId(s.line())]);
    for (const id of ['12', 12]) {
      const page = await open(x, { x: { id } }, 'x[id]');
      expect(await page.save()).to.deep.equal({ x: { id, note: null } });
    }
  });

  describe('whose type is marked, with only the marker of its list drawn', () => {
    const row = s.object({ optional: s.partial({ note: s.text({ min: 0 }), n: s.integer() }) });
    const withId = (id) => s.object({ required: { id, rows: s.list(row) } });
    const x = s.anyOf([withId(s.integer()), withId(s.line())]);
    const stored = stores(x, '{"id":"12","rows":[{},{"n":1},{"note":"a","n":2}]}');
    const names = [0, 1, 2].flatMap((at) => [`x[rows][${at}][note]`, `x[rows][${at}][n]`]);
    const openList = () =>
      openForm({ required: { x } }, stored, (form) => [
        control(form, 'x[id]'),
        { hidden: form.hidden('x[rows]') },
        ...names.map((name) => ({ ...control(form, name), hidden: [] })),
      ]);

    it('gains no member from a blank input, and keeps a row that has none', async () => {
      const page = await openList();
      expect(await page.save()).to.deep.equal(stored);
    });

    it('has the empty text where a person clears one', async () => {
      const page = await openList();
      expect(await page.save({ 'x[rows][2][note]': '' })).to.deep.equal(
        stores(x, '{"id":"12","rows":[{},{"n":1},{"note":"","n":2}]}'),
      );
    });
  });

  it('does not go to an alternative whose bound is the clock, or whose check refuses it', async () => {
    const json = s.embeddedJson(s.dateTime());
    for (const other of [s.dateTime({ min: 'now' }), s.dateTime().check(() => false, 'never')]) {
      expect(await saved(s.anyOf([json, other]), new Date(0))).to.deep.equal(new Date(0));
    }
  });

  it('is shown and refused if it is out of bounds', async () => {
    const amount = s.anyOf([s.number({ locale: 'de', min: 10 })]);
    const page = await open(s.anyOf([s.oneOf(['all']), amount]), { x: 1.234 });
    expect([page.form.values.x, await page.save()]).to.deep.equal(['1,234', undefined]);
    const x = s.anyOf([object({ b: s.line() }), object({ a: s.integer({ max: 5 }), b: s.line() })]);
    const group = await openGroup(x, { a: 12, b: 'z' }, ['a', 'b']);
    expect([group.form.values['x[a]'], await group.save()]).to.deep.equal(['12', undefined]);
  });

  it('goes to an alternative that takes it, before one that would if it were in bounds', async () => {
    expect(await saved(s.anyOf([s.line({ max: 1 }), s.integer()]), '12')).to.equal(12);
  });

  it('may need a number in one member and a string in another', async () => {
    const others = [
      [s.decimal(), '1.50'],
      [s.anyOf([s.integer(), s.bigInteger()]), 5n],
    ];
    for (const [b, value] of others) {
      const x = s.anyOf([s.line(), s.bigInteger()].map((a) => object({ a, b })));
      expect(await saved(s.embeddedJson(x), { a: 1n, b: value })).to.deep.equal({
        a: 1n,
        b: value,
      });
    }
  });

  it('is a number where a check refuses what an earlier alternative makes of its text', async () => {
    const x = s.anyOf([s.line(), s.bigInteger()]).check((one) => one === 4n, 'is not four');
    expect(await saved(x, 4n)).to.equal(4n);
  });

  it("is a time on its zone's clock where an earlier alternative takes the longer spelling", async () => {
    const x = s.anyOf([s.line({ min: 20 }), s.dateTime({ zone: 'Europe/Berlin' })]);
    for (const field of [x, s.embeddedJson(x)]) {
      expect(await saved(field, new Date(0))).to.deep.equal(new Date(0));
    }
  });

  it('may be the null that embedded JSON holds', async () => {
    const json = s.embeddedJson(s.integer().nullable());
    for (const x of [json, s.anyOf([s.boolean(), s.embeddedJson(s.line()), json])]) {
      expect(await saved(x, null)).to.equal(null);
    }
    expect(await saved(s.anyOf([s.line({ min: 1 }), json]), null)).to.equal(undefined);
  });

  it('may have an empty list of files, which another alternative could not hold', async () => {
    const files = s.object({ required: { a: s.line() }, optional: { scans: s.list(s.file()) } });
    const page = await openGroup(s.anyOf([files, s.record(s.line())]), { a: 'z', scans: [] }, [
      'a',
    ]);
    expect((await page.save()).x.a).to.equal('z');
  });

  it('is not drawn as "null" if it is NaN', async () => {
    const page = await open(s.anyOf([s.line(), s.number()]), { x: NaN });
    expect(page.form.values.x).to.equal('NaN');
  });

  describe('that holds itself', () => {
    const nested = (depth, wrap, value = 1) =>
      depth === 0 ? value : nested(depth - 1, wrap, wrap(value));
    let reads = 0;
    const leaf = s.integer().check(() => ++reads < 20_000 || expect.fail('Too slow'), 'never');
    const tree = s.lazy(() => s.anyOf([leaf, s.list(tree), s.record(tree)]));
    const sum = s.lazy(() =>
      s.anyOf([leaf, ...['neg', 'abs'].map((op) => object({ a: sum, op: s.oneOf([op]) }))]),
    );
    beforeEach(() => (reads = 0));

    it('is not spelled once for each way to reach it', async () => {
      const deep = [
        [tree, nested(20, (a) => ({ a }))],
        [tree, nested(20, (a) => [a])],
        [sum, nested(20, (a) => ({ a, op: 'abs' }))],
      ];
      for (const [field, value] of deep) {
        const page = await openForm({ required: { x: field } }, { x: value }, (form) =>
          Object.keys(form.values).map((name) => control(form, name)),
        );
        expect(await page.save()).to.deep.equal({ x: value });
      }
    });

    it('is a SpecError if it is cyclic', async () => {
      const cycle = { op: 'abs' };
      cycle.a = cycle;
      for (const field of [tree, sum]) {
        expect((await rejection(open(field, { x: cycle }))).message).to.include('cyclic');
      }
    });

    it('may do so through embedded JSON', async () => {
      const x = s.lazy(() => s.anyOf([s.integer(), s.embeddedJson(x)]));
      expect(await saved(x, 5)).to.equal(5);
    });
  });
});
