import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { CommandError, Engine, commandLog, logging } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';
import { validInputs } from 'safe-input/testing';
import { forAllAsync, sample } from '../support/property.ts';
import {
  anySpec,
  build,
  parsedSpellings,
  spellings,
  spoilt,
  unlessImpossible,
  withSources,
} from '../support/random-specs.ts';
import {
  FORM,
  JSON_TYPE,
  brief,
  faults,
  parse,
  read,
  refusal,
  times,
} from '../support/requests.ts';

const placed = anySpec().chain((recipe) => fc.oneof(fc.constant(recipe), withSources(recipe)));
const dataFor = (spec, seed) =>
  sample(unlessImpossible(() => validInputs(spec)).chain(spoilt), 6, seed);

async function outcome(parsed, spec) {
  const { left, right } = await parsed.tryValidateAsync(spec);
  return left ? left.issues : s.unseal(right);
}

describe('over random specs, no outcome is changed by', () => {
  // A record's key and a variant's tag, which have no list of modifiers, cannot be mapped.
  const isKey = (recipe) => recipe.name !== 'object' && !recipe.modifiers;
  const wrappers = {
    'lazy()': (field) => s.lazy(() => field),
    'an identity map': (field, recipe) =>
      isKey(recipe) || recipe.default ? field : field.map((x) => x),
    'a check that always passes': (field) => field.check(() => true, 'is wrong'),
    '.named()': (field) => field.named('Wrapped'),
    '.describe()': (field) => field.describe('Wrapped.'),
  };
  for (const [name, wrap] of Object.entries(wrappers)) {
    it(name, () =>
      forAllAsync(
        [placed, fc.nat(), fc.infiniteStream(fc.boolean())],
        async (recipe, seed, coins) => {
          const spec = build(recipe);
          const wrapped = build(recipe, (field, own) =>
            coins.next().value ? wrap(field, own) : field,
          );
          for (const parsed of dataFor(spec, seed).flatMap((data) => parsedSpellings(spec, data))) {
            const sent = fc.stringify(parsed.unvalidated);
            expect(await outcome(parsed, wrapped), sent).to.deep.equal(await outcome(parsed, spec));
          }
        },
        80,
      ),
    );
  }

  it('the advices that record', () =>
    forAllAsync(
      [anySpec(), fc.nat()],
      async (recipe, seed) => {
        let seen = [];
        const watched = (field) => field.check((value) => seen.push(s.unseal(value)) > 0, '');
        const spec = { ...build(recipe, watched), route: 'POST /', execute: (input) => input };
        const answer = async (advices, { body, contentType }) => {
          let failure;
          const engine = new Engine({
            endpoints: { spec },
            advices,
            onError: (error) => (failure = error),
          });
          const init = { method: 'POST', body, headers: { 'content-type': contentType } };
          seen = [];
          const reply = await handler(engine)(new Request('http://localhost/', init));
          return failure ?? { status: reply.status, body: await reply.text(), seen };
        };
        for (const sent of dataFor(spec, seed).flatMap((data) => spellings(spec, data))) {
          const plain = await answer([], sent);
          expect(await answer([logging(() => undefined)], sent), sent.body).to.deep.equal(plain);
          const logged = await answer([commandLog(() => undefined)], sent);
          if (!(logged instanceof CommandError)) {
            expect(logged.body, sent.body).to.equal(plain.body);
          }
        }
      },
      40,
    ));
});

describe('behind lazy()', () => {
  const late = (field) => s.lazy(() => field);
  const german = s.number({ locale: 'de' });

  it('a default, a checkbox and a cleared field are what they are without it', () => {
    const optional = {
      n: late(s.integer().default(5)),
      box: late(s.checkbox()),
      ...s.partial({ bio: late(s.text().nullable()) }),
    };
    expect(read(FORM, 'bio=', { optional })).to.deep.equal({ n: 5, box: false, bio: null });
    expect(faults(JSON_TYPE, '{"box":null}', { optional })).to.deep.equal(['box type']);
  });

  it('a required field stays required, whatever its default', () => {
    expect(faults(FORM, '', { required: { n: late(s.integer().default(5)) } })).to.deep.equal([
      'n required',
    ]);
  });

  it('a field may be a branch, a key, or have a source', () => {
    const required = {
      pay: s.variant('by', { cash: late(s.object({})) }),
      map: s.record(s.text(), { key: late(s.integer()) }),
      page: late(s.integer().from('query')),
    };
    const input = parse(FORM, 'pay[by]=cash&map[01]=a')
      .with({ query: 'page=2' })
      .validate({ required });
    expect(s.unseal(input)).to.deep.equal({ pay: { by: 'cash' }, map: { 1: 'a' }, page: 2 });
  });

  it('a field is not needed until the first use', () => {
    const spec = s.endpoint({
      route: 'POST /:id',
      required: {
        a: s.list(s.lazy(() => later).nullable(), { separator: ';' }),
        b: s.lazy(() => later).trim(),
      },
    });
    const later = s.integer();
    expect(read(FORM, 'a=1;2&b=3', spec)).to.deep.equal({ a: [1, 2], b: 3 });
  });

  for (const item of [late(german), s.anyOf([german]), s.anyOf([late(german)])]) {
    it(`or in a union (${item.name}), a German number keeps its comma`, () => {
      const separated = () =>
        read(FORM, 'v=1,5', { required: { v: s.list(item, { separator: ',' }) } });
      expect(separated).to.throw(s.SpecError, 'separator');
      const spec = { required: { v: s.list(item).from('header') } };
      expect(
        parse(FORM, '')
          .with({ header: { v: '1,5' } })
          .validate(spec).v,
      ).to.deep.equal([1.5]);
    });
  }

  it('or in a union, the sender cannot pick the properties that .into() writes', () => {
    class User {
      isAdmin = false;
    }
    const named = s.object({ required: { name: s.text() } });
    const into = (field) =>
      read(JSON_TYPE, '{"v":{"name":"a"}}', { required: { v: field.into(User, 'properties') } });
    for (const open of [s.record(s.anyJson()), s.anyJson(), s.embeddedJson(s.anyJson())]) {
      for (const field of [late(open), s.anyOf([named, open]), s.anyOf([late(s.anyOf([open]))])]) {
        expect(() => into(field)).to.throw(s.SpecError, 'declared names');
      }
    }
    expect({ ...into(s.anyOf([late(named), s.integer()])).v }).to.deep.equal({
      isAdmin: false,
      name: 'a',
    });
  });
});

describe('features that meet', () => {
  it('equal items in embedded JSON have a lookup and an issue each', async () => {
    const item = s.anyOf([s.text().lookup(() => null), s.embeddedJson(s.integer())]);
    const spec = { required: { a: s.embeddedJson(s.anyOf([s.list(item), s.boolean()])) } };
    const sent = s.ParsedInput.from({ a: JSON.stringify(times(3, () => 'x')) });
    const { left } = await sent.tryValidateAsync(spec);
    expect(brief(left)).to.deep.equal(times(3, (index) => `a.${index} not_found`));
  });

  it('a map does not make null and absent, or a number and its text, one item', () => {
    const row = s.object({
      optional: s.partial({
        x: s
          .text()
          .nullable()
          .map((x) => x),
      }),
    });
    const either = s.anyOf([s.text(), s.bigInteger()]).map((x) => x);
    const required = { a: s.list(row, { unique: true }), b: s.list(either, { unique: true }) };
    expect(read(JSON_TYPE, '{"a":[{"x":null},{}],"b":["1",1]}', { required }).b).to.deep.equal([
      '1',
      1n,
    ]);
    const plain = s.object({ optional: { x: s.text() } }).map(() => new Map());
    const spec = { required: { a: s.list(plain, { unique: true }) } };
    expect(faults(JSON_TYPE, '{"a":[{"x":null},{}]}', spec)).to.deep.equal(['a.1 duplicate']);
  });

  it("recording does not run an earlier alternative's check or rule again", async () => {
    const calls = [];
    const refuse = (value) => calls.push(s.unseal(value)) < 0;
    const ruled = s.object({
      required: { n: s.integer() },
      rules: [{ fields: ['n'], test: refuse, message: '' }],
    });
    const required = {
      v: s.anyOf([s.integer().check(refuse, ''), s.integer()]),
      w: s.anyOf([ruled, s.record(s.integer())]),
    };
    const commands = [];
    const advices = [logging(() => undefined), commandLog(({ data }) => commands.push(data))];
    const engine = new Engine({
      endpoints: { a: { route: 'POST /', required, execute: () => 0 } },
      advices,
    });
    const body = new URLSearchParams('v=3&w[n]=4');
    await handler(engine)(new Request('http://localhost/', { method: 'POST', body }));
    expect(calls).to.deep.equal([3, { n: 4 }]);
    expect(commands).to.deep.equal([{ v: 3, w: { n: 4 } }]);
  });

  it('a rule or a check may return a sealed object', () => {
    const place = s.object({ required: { zip: s.text() } }).check((own) => own, '');
    const rules = [{ fields: ['place'], test: (values) => values.place, message: '' }];
    expect(read(FORM, 'place[zip]=1', { required: { place }, rules })).to.deep.equal({
      place: { zip: '1' },
    });
  });

  it("a field words its own check's code, and not that of a field inside it", () => {
    const taken = s.text().check(() => false, 'is wrong', 'duplicate');
    const message = (v) => refusal(() => parse(FORM, 'v=a').validate({ required: { v } })).message;
    expect(message(taken.messages({ duplicate: 'is taken' }))).to.equal('v is taken');
    expect(message(s.list(taken).messages({ duplicate: 'is repeated' }))).to.equal('v.0 is wrong');
  });

  it('no two errors share their params', () => {
    const spec = { required: { v: s.oneOf(['a']) } };
    const params = () => refusal(() => parse(FORM, 'v=b').validate(spec)).issues[0].params;
    params().options = ['changed'];
    expect(params()).to.deep.equal({ options: ['a'] });
  });

  it('a copy of a parser keeps its dotted names in the query', () => {
    const parsers = [{ ...s.formParser({ dots: true }), mediaTypes: ['text/plain'] }];
    const spec = { parsers, required: { a: s.record(s.text()) } };
    expect(parse(FORM, '').with({ method: 'GET', query: 'a.b=1' }).validate(spec).a).to.deep.equal({
      b: '1',
    });
  });
});
