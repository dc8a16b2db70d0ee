import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { Engine, json } from 'safe-input/engine';
import { validInputs } from 'safe-input/testing';
import { z } from 'zod';
import { quotedIsoText } from '../../lib/validation/results/iso-text.ts';
import { inMemory } from '../support/engines.ts';
import { forAll, forAllAsync, sample } from '../support/property.ts';
import {
  ODD_NAMES,
  PLAIN_NAMES,
  anySpec,
  build,
  spoilt,
  unlessImpossible,
} from '../support/random-specs.ts';

const MISFIT = Symbol('misfit');
const wrapped = (value) =>
  new (class Wrapped {
    toJSON = () => value;
  })();

/** What is written, which must not depend on whether a callback sees the copy. */
async function written(returns, result, options) {
  const bodies = [];
  for (const respond of [json(), json({ headers: () => ({}) })]) {
    const { send } = inMemory({
      endpoints: { it: { route: 'GET /', returns, respond, execute: () => result } },
      ...options,
    });
    const { status, body } = await send('GET /');
    bodies.push(status === 500 ? MISFIT : body);
  }
  expect(bodies[0]).to.deep.equal(bodies[1]);
  return bodies[0];
}

function rows(returns, cases, options) {
  return async () => {
    for (const [result, wanted] of cases) {
      expect(await written(returns, result, options), fc.stringify(result)).to.deep.equal(wanted);
    }
  };
}

describe("a driver's value is converted, and never rounded, for", () => {
  it(
    'an integer',
    rows(s.integer({ max: 9 }), [
      ['3', 3],
      [3n, 3],
      ['3.00', 3],
      ['3.5', MISFIT],
      ['', MISFIT],
      ['007', MISFIT],
      ['10', MISFIT],
      [-(2n ** 60n), MISFIT],
    ]),
  );
  it(
    'a number',
    rows(s.number(), [
      ['1.50', 1.5],
      [wrapped('1e-7'), 1e-7],
      ['2.3333333333333333', 7 / 3],
      ['9007199254740993', MISFIT],
      ['1.00000000000000000001', MISFIT],
      ['9'.repeat(400), MISFIT],
    ]),
  );
  it(
    'a boolean',
    rows(s.boolean(), [
      [0, false],
      [1, true],
      [1n, true],
      ['1', true],
      ['0', false],
      ['', MISFIT],
      [2, MISFIT],
      ['true', MISFIT],
    ]),
  );
  it(
    'a decimal',
    rows(s.decimal({ scale: 2 }), [
      ['1.5000', '1.50'],
      [wrapped('1e+21'), `1${'0'.repeat(21)}.00`],
      [5n, '5.00'],
      ['1.005', MISFIT],
    ]),
  );
  it(
    'text',
    rows(s.text(), [
      [wrapped('65a1'), '65a1'],
      [Buffer.from('a'), MISFIT],
      [3, MISFIT],
    ]),
  );
  it(
    'a literal',
    rows(s.oneOf([1, 'a']), [
      ['1', 1],
      [2n, MISFIT],
    ]),
  );
  it(
    'any JSON',
    rows(s.anyJson(), [
      [{ at: [new Date(0)] }, { at: ['1970-01-01T00:00:00.000Z'] }],
      [[new Date(NaN)], MISFIT],
      [{ id: 2n ** 60n }, { id: '1152921504606846976' }],
      [
        [wrapped(true), wrapped(1n)],
        [true, '1'],
      ],
      [{ a: wrapped(NaN) }, MISFIT],
      [wrapped(Infinity), MISFIT],
      [wrapped('\ud800'), MISFIT],
    ]),
  );
  it(
    'an instant',
    rows(s.dateTime(), [
      ['2024-01-02 03:04:05.123+00', '2024-01-02T03:04:05.123Z'],
      ['2024-01-02 03:04:05-03:30', '2024-01-02T06:34:05.000Z'],
      ['1880-01-01 00:00:00-00:25:21', '1880-01-01T00:25:21.000Z'],
      ['2024-01-02 03:04:05', MISFIT],
      ['2024-02-30 03:04:05+00', MISFIT],
      ['1700000000', MISFIT],
    ]),
  );
  it(
    'seconds since 1970',
    rows(s.dateTime({ format: 'unix' }), [
      ['1700000000', '2023-11-14T22:13:20.000Z'],
      [1700000000n, '2023-11-14T22:13:20.000Z'],
      [wrapped('1700000000.500000'), '2023-11-14T22:13:20.500Z'],
      ['', MISFIT],
      [10n ** 30n, MISFIT],
    ]),
  );
  it(
    'a time of day',
    rows(s.time(), [
      [new Date('1970-01-01T09:30:00Z'), '09:30:00'],
      [new Date('1970-01-01T09:30:00.5Z'), MISFIT],
      [new Date('1970-01-02T00:00:00Z'), MISFIT],
      [new Date('1969-12-31T23:00:00Z'), MISFIT],
    ]),
  );
  it(
    'a duration',
    rows(s.duration(), [
      [{ days: 1, toISOString: () => 'P0Y0M1DT0H0M0S' }, 'P0Y0M1DT0H0M0S'],
      ['1 year 2 mons 3 days 100:05:06.5', 'P1Y2M3DT100H5M6.5S'],
      ['1 day', 'P1D'],
      ['00:00:00', 'PT0S'],
      ['1 day -02:00:00', MISFIT],
      ['', MISFIT],
    ]),
  );
  it(
    'a duration or a number, where an invalid date is neither',
    rows(s.anyOf([s.duration(), s.integer()]), [
      [Object.assign(new Date(NaN), { toJSON: () => 1 }), 1],
    ]),
  );
  it(
    'a union, only if no alternative takes it as it is',
    rows(s.anyOf([s.integer(), s.bigInteger()]), [['3', '3']]),
  );

  it(
    'a union, in which digits are a number before all else',
    rows(s.anyOf([s.boolean(), s.dateTime({ format: 'unix' }), s.integer()]), [
      ['1', 1],
      [17n, 17],
    ]),
  );

  for (const zone of ['Africa/Cairo', 'America/Los_Angeles', 'Pacific/Kiritimati']) {
    it(`a day, in ${zone}`, async () => {
      const { TZ } = process.env;
      process.env.TZ = zone;
      try {
        const days = [new Date(2026, 3, 24), new Date('2026-04-24')].map((day) => [
          day,
          '2026-04-24',
        ]);
        await rows(s.date(), [...days, [new Date(2026, 3, 24, 9, 30), MISFIT]])();
      } finally {
        if (TZ === undefined) delete process.env.TZ;
        else process.env.TZ = TZ;
      }
    });
  }
});

describe('a result', () => {
  it('has its instants written as toISOString() would', () => {
    const [min, max] = ['0000-01-01T00:00:00.000Z', '9999-12-31T23:59:59.999Z'].map(Date.parse);
    const edges = fc.constantFrom(
      min,
      max,
      -1,
      0,
      ...['2000-02-29', '2100-03-01', '0000-02-29'].map(Date.parse),
    );
    forAll(
      [fc.oneof(edges, fc.integer({ min, max }))],
      (time) => expect(quotedIsoText(time)).to.equal(JSON.stringify(new Date(time))),
      5000,
    );
  });

  it('is the same written as text, by generated code too, as copied first, over random specs', () =>
    forAllAsync(
      [anySpec({ names: [...PLAIN_NAMES, ...ODD_NAMES], expressible: true }), fc.nat()],
      async (recipe, seed) => {
        const spec = build(recipe);
        const results = sample(unlessImpossible(() => validInputs(spec)).chain(spoilt), 6, seed);
        const rowsOf = async (respond) => {
          const execute = ({ at }) => Array(20).fill(results[at]);
          const it = {
            route: 'GET /:at',
            required: { at: s.integer() },
            returns: s.list(s.object(spec)),
            respond,
            execute,
          };
          const { send } = inMemory({ endpoints: { it } });
          return Promise.all(results.map(async (_, at) => (await send(`GET /${at}`)).body));
        };
        expect(await rowsOf(json())).to.deep.equal(await rowsOf(json({ headers: () => ({}) })));
      },
      60,
    ));

  it('has any text of any kind written as its copy would be', () => {
    const odd = fc.constantFrom(...'"\\\n\r\t\0\x7f\x85\u2028ë', '\ud800');
    const kinds = [
      [s.line({ max: 30 }), 'Some words'],
      [s.multiline(), 'Some more words, which are too many for the short way'],
      [s.email(), 'zoe@example.com'],
      [s.email({ international: true }), 'zoë@example.com'],
      [s.url(), 'https://example.com/a?b'],
      [s.duration(), 'P1D'],
      [s.ip(), '::1'],
      [s.decimal(), '1.5'],
      [s.date(), '2027-01-05'],
      [s.time(), '09:30'],
    ];
    return forAllAsync(
      [fc.constantFrom(...kinds), fc.nat(30), fc.string({ unit: odd, maxLength: 2 })],
      ([field, text], at, added) =>
        written(s.list(field), [text.slice(0, at) + added + text.slice(at)]).then(() => true),
      600,
    );
  });

  const future = s.object({
    required: { day: s.date({ min: 'today' }), at: s.dateTime({ min: 'now' }) },
  });
  it(
    'may have aged',
    rows(future, [
      [
        { day: '2001-01-01', at: new Date(0) },
        { day: '2001-01-01', at: '1970-01-01T00:00:00.000Z' },
      ],
    ]),
  );

  it(
    'may have keys that have aged, and runs no check on them',
    rows(s.record(s.integer(), { key: s.date({ min: 'today' }).check(() => false, 'no') }), [
      [{ '2001-01-01': 1 }, { '2001-01-01': 1 }],
      [{ soon: 1 }, MISFIT],
    ]),
  );

  it('is a 500 if it is circular, and is sent if it is only deep', async () => {
    const circular = {};
    Object.assign(circular, { self: circular, stream: new ReadableStream() });
    const deep = JSON.parse('['.repeat(200) + ']'.repeat(200));
    await rows(s.anyJson(), [
      [circular, MISFIT],
      [deep, deep],
    ])();
    expect(circular.stream.locked, 'it was cancelled').to.equal(true);
  });

  it("under misfits: 'report', is converted as if it broke no bound", async () => {
    const options = { misfits: 'report' };
    const before2000 = { max: new Date('2000-01-01') };
    for (const [returns, result, wanted] of [
      [s.dateTime({ format: 'unix', ...before2000 }), 1700000000, '2023-11-14T22:13:20.000Z'],
      [s.dateTime(before2000), '2024-01-02T04:00:00+01:00', '2024-01-02T03:00:00.000Z'],
      [s.dateTime({ format: 'unix' }), 1e15, MISFIT],
      [s.decimal({ scale: 2, max: '1' }), 4.5, '4.50'],
      [s.decimal({ scale: 2, above: '5' }), 4.5, '4.50'],
      [s.decimal({ scale: 2 }), 1.005, '1.005'],
      [s.bigInteger({ max: 1n }), 5, '5'],
      [s.integer({ max: 1 }), '5', 5],
      [s.number({ below: 1 }), '5.5', 5.5],
      [s.time({ min: '10:00' }), '09:30', '09:30:00'],
      [s.date({ format: 'DD.MM.YYYY', max: '2000-01-01' }), '02.01.2024', '2024-01-02'],
      [s.date({ max: '2000-01-01' }), new Date('2024-01-02'), '2024-01-02'],
    ]) {
      await rows(
        s.object({ required: { v: returns } }),
        [[{ v: result }, wanted === MISFIT ? MISFIT : { v: wanted }]],
        options,
      )();
    }
  });

  const narrow = s.object({ required: { id: s.integer() } });
  const wide = s.object({ required: { id: s.integer(), reviewers: s.list(s.text()) } });
  it(
    'cannot hide a bad member behind a narrower alternative',
    rows(s.anyOf([narrow, wide]), [
      [{ id: 1, reviewers: ['z', 5] }, MISFIT],
      [
        { id: 1, reviewers: ['z'] },
        { id: 1, reviewers: ['z'] },
      ],
      [{ id: 1, reviewers: null }, { id: 1 }],
    ]),
  );

  const view = (name, more) => s.object({ required: { view: s.oneOf([name]), ...more } });
  const views = s.anyOf([
    view('public', { name: s.text({ max: 1 }) }),
    view('own', { name: s.text(), key: s.text() }),
  ]);
  it(
    'keeps back the members of an alternative that it is not',
    rows(views, [
      [
        { view: 'public', name: 'a', key: 5 },
        { view: 'public', name: 'a' },
      ],
    ]),
  );

  it("under misfits: 'report', leaves a stream that is not declared to the callbacks", async () => {
    const it = {
      route: 'GET /',
      returns: s.object({ required: { email: s.email() } }),
      execute: () => ({ email: 'old', file: new Blob(['whole']).stream() }),
      respond: json({
        headers: async (_, { result }) => ({ note: await new Response(result.file).text() }),
      }),
    };
    const { send } = inMemory({ endpoints: { it }, misfits: 'report' });
    expect((await send('GET /')).headers.note).to.equal('whole');
  });

  it("under misfits: 'report', is filtered and sent, unless its types are wrong", async () => {
    const reported = [];
    const options = { misfits: 'report', onError: ({ message }) => reported.push(message) };
    const user = s.object({
      required: { email: s.email(), tags: s.list(s.oneOf(['a']), { max: 0 }) },
    });
    await rows(
      user,
      [
        [
          { email: 'old', tags: ['b'], hash: 'x' },
          { email: 'old', tags: ['b'] },
        ],
      ],
      options,
    )();
    expect(reported)
      .to.have.length(2)
      .and.satisfy(([message]) => message.includes('result.email must be'));
    await rows(
      user,
      [
        [{ email: { hash: 'x' }, tags: [] }, MISFIT],
        [{ tags: [] }, MISFIT],
      ],
      options,
    )();
    await rows(
      views,
      [
        [
          { view: 'public', name: 'long', key: 'x' },
          { view: 'public', name: 'long' },
        ],
      ],
      options,
    )();
  });

  it('of a class cannot be described by anything but a field', () => {
    for (const returns of [z.object({}), { required: { a: s.text() } }, { a: s.text() }]) {
      const endpoint = Object.assign(
        new (class Show {
          execute = () => 0;
        })(),
        { returns },
      );
      expect(() => new Engine({ endpoints: { endpoint } })).to.throw(s.SpecError, '"returns"');
    }
  });
});
