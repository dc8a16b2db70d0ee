import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { CommandError, Engine } from 'safe-input/engine';
import { encode, validInputs } from 'safe-input/testing';
import { forAll, sample } from '../support/property.ts';
import { anySpec, build, unlessImpossible } from '../support/random-specs.ts';
import { FORM, XML, brief, parse, read } from '../support/requests.ts';

const asForm = (field) => field.coerce({ blanks: 'form' });
const address = s.object({
  required: { city: s.line({ min: 1 }) },
  optional: { floor: s.integer() },
});

function asState(tree) {
  if (typeof tree !== 'object') return tree;
  const entries = Object.entries(tree).map(([key, value]) => [key, asState(value)]);
  return '0' in tree ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

function outcome(field, data) {
  const { value, issues } = field['~standard'].validate(data);
  return issues?.map(({ path, code }) => `${path.join('.')} ${code}`) ?? s.unseal(value);
}

describe(".coerce({ blanks: 'form' })", () => {
  const spec = s.object({ optional: { address } });

  it('reads a blank group as absent, which .coerce() alone does not', () => {
    const data = { address: { city: '', floor: ' ' } };
    expect(outcome(asForm(spec), data)).to.deep.equal({ address: null });
    expect(outcome(asForm(spec).coerce(), data)).to.deep.equal({ address: null });
    expect(outcome(s.object({ optional: { address: asForm(address) } }), data)).to.deep.equal({
      address: null,
    });
    expect(outcome(spec.coerce(), data)).to.deep.equal(['address.city required']);
    expect(outcome(asForm(spec), { address: { city: '', floor: 2 } })).to.deep.equal([
      'address.city required',
    ]);
    expect(() => spec.coerce({ blanks: 'absent' })).to.throw(s.SpecError, 'blanks');
  });

  it('counts as blank what a browser would not have sent', () => {
    const optional = {
      box: s.checkbox(),
      radio: s.oneOf(['a']),
      tags: s.list(s.text()),
      flag: s.boolean(),
    };
    const group = s.object({ required: { city: s.line({ min: 1 }) }, optional });
    const form = asForm(s.object({ optional: { group, pay: s.variant('by', { group }) } }));
    const state = { city: '', radio: null, tags: [] };
    const data = { group: { ...state, box: false }, pay: { ...state, box: false, by: null } };
    expect(outcome(form, { pay: { by: null, flag: false } })).to.deep.equal(['pay.by one_of']);
    expect(outcome(form, data)).to.deep.equal({ group: null, pay: null });
    for (const filled of [{ box: true }, { flag: false }]) {
      expect(outcome(form, { group: { ...state, ...filled } })).to.deep.equal([
        'group.city required',
      ]);
    }
  });

  it('gives a blank to the alternative that names it', () => {
    const tags = s.anyOf([s.list(s.text()), s.oneOf([''])]);
    expect(outcome(asForm(s.object({ optional: { tags } })), { tags: '' })).to.deep.equal({
      tags: '',
    });
  });

  it('leaves XML, and a form whose blanks are kept, as they are', () => {
    const note = s.object({ optional: { text: s.text() } });
    const whole = { optional: { note: asForm(note) } };
    expect(read(XML, '<o><note><text/></note></o>', whole)).to.deep.equal({ note: { text: '' } });
    const kept = parse(FORM, 'note[text]=', { parser: s.formParser({ blanks: 'keep' }) });
    expect(kept.validate(whole).note.text).to.equal('');
  });

  it('does not judge the blanks of a command again', async () => {
    const group = asForm(s.object({ optional: { box: s.checkbox() } }));
    const engine = new Engine({ endpoints: { it: { optional: { group }, execute: s.unseal } } });
    const command = engine.command('it', { group: { box: 'off' } });
    expect(await engine.replay(command)).to.deep.equal({ group: { box: false } });
  });

  it('writes no command that another alternative would take on a replay', () => {
    const group = s.object({ optional: { box: s.checkbox() } });
    const strict = asForm(s.object({ required: { rows: s.list(group, { min: 1 }) } }));
    const lenient = s.object({ required: { rows: s.list(group) } }).map(() => 'second');
    const it = { required: { v: s.anyOf([strict, lenient]) }, execute: s.unseal };
    const engine = new Engine({ endpoints: { it } });
    expect(() => engine.command('it', { v: { rows: [{ box: false }] } })).to.throw(CommandError);
  });

  it('gives the verdict of the posted form, over random specs with some inputs left blank', () => {
    const blanked = (pairs, chosen) =>
      new URLSearchParams(
        [...pairs].map(([name, value]) => [name, chosen.next().value ? '' : value]),
      );
    forAll([anySpec(), fc.nat(), fc.infiniteStream(fc.boolean())], (recipe, seed, chosen) => {
      // These read numeric keys or repeated names, where a form's state would have an array.
      fc.pre(!/"(?:record|rest|anyJson|anyOf|separator)"/.test(JSON.stringify(recipe)));
      const spec = build(recipe);
      const valid = unlessImpossible(() => validInputs(spec, { formats: ['form'] }));
      for (const data of sample(valid, 5, seed)) {
        const posted = s.ParsedInput.from(
          blanked(new URLSearchParams(encode(spec, data, 'form').body), chosen),
        );
        const inMemory = outcome(asForm(s.object(spec)), asState(posted.unvalidated));
        const { left, right } = posted.tryValidate(spec);
        expect(inMemory, JSON.stringify(posted.unvalidated)).to.deep.equal(
          left ? brief(left) : s.unseal(right),
        );
      }
    });
  });
});

describe("a parser with blanks: 'keep'", () => {
  const rows = { required: { rows: s.list(address).from('document') } };
  const table = { mediaTypes: ['text/plain'], textual: true, parse: () => [{ city: '' }] };
  const verdict = (parser, body = '.') => {
    const { left, right } = parse('text/plain', body, { parser }).tryValidate(rows);
    return left ? brief(left) : right.rows;
  };

  it('has a row of empty cells reported, and not left out', () => {
    expect(verdict({ ...table, blanks: 'keep' })).to.deep.equal(['0.city required']);
    expect(verdict(table)).to.deep.equal([]);
  });

  it('must be spelled rightly', () => {
    expect(() => verdict({ ...table, blanks: 'kepp' })).to.throw(s.SpecError, 'blanks');
  });

  it('may be a copy of a built-in one', () => {
    expect(verdict({ ...s.formParser(), blanks: 'keep' }, '0[city]=')).to.deep.equal([
      '0.city required',
    ]);
  });
});
