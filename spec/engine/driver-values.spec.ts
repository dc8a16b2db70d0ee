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
      ['0.33333333333333333333', MISFIT],
    ]),
  );
  it(
    'a boolean',
    rows(s.boolean(), [
      [0, false],
      [1, true],
      [1n, true],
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
    ]),
  );
  it(
    'a union, only if no alternative takes it as it is',
    rows(s.anyOf([s.integer(), s.bigInteger()]), [['3', '3']]),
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
