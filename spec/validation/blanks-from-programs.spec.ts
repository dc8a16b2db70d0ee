import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { encode, validInputs } from 'safe-input/testing';
import { forAll, sample } from '../support/property.ts';
import { anySpec, build, unlessImpossible } from '../support/random-specs.ts';
import { FORM, MULTIPART, brief, faults, parse, parts, read } from '../support/requests.ts';

const patch = (fields) => ({ optional: s.partial(fields) });
const patched = (body, v) => s.provided(parse(FORM, body).validate(patch({ v }))).v;
const address = s.object(patch({ street: s.text(), zip: s.integer() }));
const place = s.object({ optional: { note: s.text() } });

describe('a blank in a PATCH', () => {
  it('clears a map or a list only if it stands for the whole', () => {
    const [map, list] = [s.record(s.text()).nullable(), s.list(s.text()).nullable()];
    expect([patched('v=', map), patched('v=', list)]).to.deep.equal([null, null]);
    expect(patched('v[colour]=', map)).to.deep.equal({ colour: '' });
    expect(patched('v[colour]=', s.record(s.integer().nullable()).nullable())).to.deep.equal({
      colour: null,
    });
    expect([patched('v[]=', list), patched('v[0]=', list)]).to.deep.equal([[''], ['']]);
    expect(patched('v[]=', s.list(s.integer()).nullable())).to.deep.equal([]);
  });

  it('is an instruction where its field takes it, at any depth', () => {
    for (const v of [address, address.nullable(), s.anyOf([address, s.oneOf([''])])]) {
      expect(patched('v[street]=', v)).to.deep.equal({ street: '' });
    }
    const outer = s.object({ optional: { address, ...s.partial({ meta: s.record(s.text()) }) } });
    expect(patched('v[address][street]=', outer)).to.deep.equal({ address: { street: '' } });
    expect(patched('v[meta][a]=', outer)).to.deep.equal({ address: null, meta: { a: '' } });
    expect(patched('v[0][street]=', s.list(address))).to.deep.equal([{ street: '' }]);
  });

  it('leaves other groups absent', () => {
    expect([patched('v[zip]=', address), patched('v[note]=', place)]).to.deep.equal([
      undefined,
      undefined,
    ]);
  });

  it('goes to the alternative that names it, in either order', () => {
    for (const other of [address, s.list(s.text()), s.list(s.integer()), s.record(s.text())]) {
      for (const branches of [
        [other, s.oneOf([''])],
        [s.oneOf(['']), other],
      ]) {
        const v = s.anyOf(branches);
        expect([patched('v=', v), patched('v=', v.nullable())]).to.deep.equal(['', '']);
        expect(read(FORM, 'v=', { optional: { v } }).v).to.equal('');
        expect(patched('v[v]=', s.object({ optional: { v } }))).to.deep.equal({ v: '' });
      }
    }
  });
});

describe("blanks: 'keep'", () => {
  const keeping = s.formParser({ blanks: 'keep' });
  const spec = { optional: { place, rows: s.list(place) }, parsers: [keeping] };
  const wanted = { place: { note: '' }, rows: [{ note: '' }] };
  const body = 'place[note]=&rows[0][note]=';

  it('reads groups and rows as they were sent, in forms, parts and queries', () => {
    const inParts = parts(['name="place[note]"', ''], ['name="rows[0][note]"', '']);
    for (const parsed of [
      parse(FORM, body, { parser: keeping }),
      parse(MULTIPART, inParts, { parser: s.multipartParser({ blanks: 'keep' }) }),
      parse(FORM, '').with({ method: 'GET', query: body }),
      s.ParsedInput.from(new URLSearchParams(body), { blanks: 'keep' }),
    ]) {
      expect(s.unseal(parsed.validate(spec))).to.deep.equal(wanted);
    }
    expect(read(FORM, body, spec)).to.deep.equal({ place: null, rows: [] });
  });

  it('gives the value of the same data as JSON, over random specs with their text emptied', () => {
    const emptied = (value) => {
      if (typeof value !== 'object') return typeof value === 'string' ? '' : value;
      const entries = Object.entries(value).map(([key, item]) => [key, emptied(item)]);
      return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
    };
    const text = fc.constant({ name: 'text', given: [] });
    const { group } = fc.letrec((tie) => ({
      inner: fc.oneof(
        { maxDepth: 3 },
        text,
        tie('group'),
        fc
          .tuple(fc.constantFrom('list', 'record', 'patch'), tie('inner'))
          .map(([name, item]) => ({ name, given: [item] })),
      ),
      group: fc
        .record({
          required: fc.record({ a: tie('inner') }),
          optional: fc.record({ b: tie('inner') }),
        })
        .map((table) => ({ name: 'object', given: [table] })),
    }));
    const ofText = group.map((v) => [{ optional: { v } }, emptied]);
    forAll(
      [
        fc.oneof(
          ofText,
          anySpec().map((recipe) => [recipe, (data) => data]),
        ),
        fc.nat(),
      ],
      ([recipe, change], seed) => {
        const own = build(recipe);
        for (const data of sample(
          unlessImpossible(() => validInputs(own, { formats: ['form'] })),
          5,
          seed,
        ).map(change)) {
          const form = parse(FORM, encode(own, data, 'form').body, { parser: keeping });
          expect(s.unseal(form.validate(own)), fc.stringify(data)).to.deep.equal(
            s.unseal(s.ParsedInput.from(data).validate(own)),
          );
        }
      },
    );
  });
});

describe('a form with a radio button', () => {
  const pay = s.variant('by', {
    card: s.object({ required: { no: s.text({ min: 1 }) } }),
    bank: s.object({
      required: { iban: s.text(), holder: s.object({ required: { name: s.text() } }) },
    }),
  });
  const spec = { required: { pay } };
  const body = 'pay[by]=card&pay[no]=42&pay[iban]=&pay[holder][name]=';

  it('may send the blank inputs of the other branches, and no others', () => {
    expect(read(FORM, body, spec).pay).to.deep.equal({ by: 'card', no: '42' });
    expect(faults(FORM, `${body}x`, spec)).to.deep.equal(['pay.holder unexpected']);
    expect(faults(FORM, `${body}&pay[x]=`, spec)).to.deep.equal(['pay.x unexpected']);
  });

  it('is not what a program sends', () => {
    const { left } = parse(FORM, body, { parser: s.formParser({ blanks: 'keep' }) }).tryValidate(
      spec,
    );
    expect(brief(left)).to.deep.equal(['pay.iban unexpected', 'pay.holder unexpected']);
  });
});
