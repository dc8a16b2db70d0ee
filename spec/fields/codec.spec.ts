import { type } from 'arktype';
import { expect } from 'chai';
import * as t from 'io-ts';
import { PathReporter } from 'io-ts/lib/PathReporter.js';
import * as s from 'safe-input';
import * as v from 'valibot';
import { z } from 'zod';
import { JSON_TYPE, brief, faults, fromJson, read, refusal } from '../support/requests.ts';

const only = (field) => ({ required: { v: field } });

describe('a field as an io-ts codec', () => {
  it('is a Type that decodes, guards and encodes', () => {
    const age = s.integer({ min: 13 });
    expect(age).to.be.instanceOf(t.Type);
    expect(age.decode(13)).to.deep.equal({ _tag: 'Right', right: 13 });
    expect([age.is(13), age.is(12), age.encode(13)]).to.deep.equal([true, false, 13]);
  });

  it("works inside io-ts's own combinators, with its errors in their context", () => {
    const codec = t.type({ ages: s.list(s.integer({ min: 13 })) });
    const result = codec.decode({ ages: [20, 7] });
    expect(result.left[0].context.map(({ key }) => key)).to.deep.equal(['', 'ages', '1']);
    expect(PathReporter.report(result)).to.deep.equal(['must be at least 13']);
  });
});

describe('an io-ts codec as a field', () => {
  it('has its errors at the right paths, through unions and wrappers', () => {
    const item = t.intersection([t.type({ a: t.string }), t.partial({ b: t.number })]);
    const codec = t.readonly(t.type({ l: t.array(t.union([item, t.null])) }));
    const error = refusal(() => fromJson({ v: { l: [null, { b: 'x' }] } }, only(codec)));
    expect(error.missing).to.deep.equal(['v.l.1.a']);
    expect(error.invalid).to.include('v.l.1.b');
  });

  it('reports the keys that t.strict would strip', () => {
    const spec = only(t.strict({ a: t.number }));
    const body = '{"v":{"a":1,"b":2}}';
    expect(faults(JSON_TYPE, body, spec)).to.deep.equal(['v.b unexpected']);
    expect(read(JSON_TYPE, body, { ...spec, unknown: 'ignore' }).v).to.deep.equal({ a: 1 });
  });

  it('is given no NaN and no inherited property', () => {
    expect(s.ParsedInput.from({ v: NaN }).tryValidate(only(t.number))._tag).to.equal('Left');
    const spec = only(t.partial({ toString: t.string }));
    expect(read(JSON_TYPE, '{"v":{}}', spec).v).to.deep.equal({});
  });

  it('has its errors capped', () => {
    const error = refusal(() => fromJson({ v: Array(500).fill(1) }, only(t.array(t.string))));
    expect([error.issues.length, error.truncated]).to.deep.equal([100, true]);
  });

  it('takes modifiers through field()', () => {
    const optional = {
      v: s
        .field(t.string)
        .default('a')
        .map((text) => text.toUpperCase()),
    };
    expect(fromJson({}, { optional }).v).to.equal('A');
  });
});

describe('a Standard Schema as a field', () => {
  const schemas = {
    Zod: z.object({ tags: z.array(z.number()) }),
    Valibot: v.object({ tags: v.array(v.number()) }),
    ArkType: type({ tags: 'number[]' }),
  };
  for (const [library, schema] of Object.entries(schemas)) {
    it(`takes a schema from ${library}, and keeps the value out of its messages`, () => {
      const spec = only(s.field(schema).map(({ tags }) => tags.length));
      expect(fromJson({ v: { tags: [5, 6] } }, spec).v).to.equal(2);
      const error = refusal(() => fromJson({ v: { tags: [1, 'hunter2'] } }, spec));
      expect(brief(error)).to.deep.equal(['v.tags.1 schema']);
      expect(error.message).to.include('number').and.not.include('hunter2');
      expect(faults(JSON_TYPE, '{"v":{}}', spec)).to.deep.equal(['v.tags required']);
    });
  }

  it('tells a key that was stripped from one that was renamed', () => {
    const renaming = only(s.field(z.object({ a: z.number() }).transform(({ a }) => ({ b: a }))));
    expect(read(JSON_TYPE, '{"v":{"a":1}}', renaming).v).to.deep.equal({ b: 1 });
    expect(faults(JSON_TYPE, '{"v":{"a":1,"c":2}}', renaming)).to.deep.equal(['v.c unexpected']);
  });

  it('refuses an asynchronous schema', () => {
    const spec = only(s.field(z.string().refine(async () => false)));
    expect(() => fromJson({ v: 'x' }, spec)).to.throw(s.SpecError, '.lookup()');
  });

  it('answers 422 where Zod would compare or throw', () => {
    const refusing = z.string().transform(() => {
      throw new s.InvalidValue('is taken', 'taken');
    });
    expect(faults(JSON_TYPE, '{"v":"x"}', only(s.field(refusing)))).to.deep.equal(['v taken']);
    for (const schema of [z.string().min(2), z.array(z.string()).max(2), z.coerce.string()]) {
      for (const length of [{}, [{}], { toString: 1, valueOf: 1 }]) {
        expect(refusal(() => fromJson({ v: { length } }, only(s.field(schema)))).status).to.equal(
          422,
        );
      }
    }
  });

  it('lets any other exception of a Zod transform through', () => {
    const spec = only(s.field(z.string().transform(() => JSON.parse('{'))));
    expect(() => fromJson({ v: 'x' }, spec)).to.throw(SyntaxError);
  });

  it('reports what a later alternative of a union strips', () => {
    const unions = [
      z.union([z.object({ id: z.string(), limit: z.number() }), z.object({ id: z.string() })]),
      v.union([v.object({ id: v.string(), limit: v.number() }), v.object({ id: v.string() })]),
      t.union([t.strict({ id: t.string, limit: t.number }), t.strict({ id: t.string })]),
    ];
    for (const union of unions) {
      const spec = only(s.field(union));
      const body = '{"v":{"id":"x","limit":"ten"}}';
      expect(faults(JSON_TYPE, body, spec)).to.deep.equal(['v.limit unexpected']);
      expect(fromJson({ v: { id: 'x', limit: 1 } }, spec).v).to.deep.equal({ id: 'x', limit: 1 });
    }
  });

  it('reports the items that a tuple strips', () => {
    for (const pair of [t.tuple([t.number, t.number]), v.tuple([v.number(), v.number()])]) {
      expect(faults(JSON_TYPE, '{"v":[1,2,3]}', only(s.field(pair)))).to.deep.equal([
        'v.2 unexpected',
      ]);
    }
  });

  it('does not report what a transform has used up', () => {
    const login = z.object({ a: z.string(), again: z.string().optional() });
    const confirmed = only(s.field(login.transform(({ a }) => ({ a }))));
    expect(fromJson({ v: { a: 'x', again: 'x' } }, confirmed).v).to.deep.equal({ a: 'x' });
    const distinct = only(s.field(z.array(z.number()).transform((all) => [...new Set(all)])));
    expect(fromJson({ v: [1, 2, 1] }, distinct).v).to.deep.equal([1, 2]);
  });
});
