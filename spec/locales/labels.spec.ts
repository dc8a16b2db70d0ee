import { Writable } from 'node:stream';
import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { runCli } from 'safe-input/cli';
import { formFlow } from 'safe-input/engine';
import * as exported from 'safe-input/locales';
import { invalidInputs, validInputs } from 'safe-input/testing';
import { inMemory } from '../support/engines.ts';
import { forAll, sample } from '../support/property.ts';
import { anySpec, build, spoilt, unlessImpossible } from '../support/random-specs.ts';

const { de, en } = exported;
const LANGUAGES = Object.keys(exported).filter((name) => name !== 'defineLocale');

const errorOf = (spec, data) => s.ParsedInput.from(data).tryValidate(spec).left;

/** Gives the form that a POST shows again, or the one that a GET shows. */
async function shown(spec, body, language) {
  let form;
  const respond = formFlow({ view: (given) => void (form = given), redirect: '/' });
  const { send } = inMemory({
    endpoints: { it: { ...spec, route: 'POST /', execute: () => 1, respond } },
    ...(language && { languages: { de, en } }),
  });
  await send(body ? 'POST /' : 'GET /', body, { 'accept-language': language ?? '' });
  return form;
}

describe("a locale's messages for random specs", () => {
  const names = ['raw_one', 'raw_two', 'raw_three'];
  const FOR_PROGRAMS = /raw_|[„«“‘「]\s?[ab]\b|\^|\\d|\$\/|\/example\/|(?:image|application)\//;

  it('hold no pattern, no media type, and no name or option that has a label', () => {
    const codes = new Set();
    const labelled = (field, { name }) =>
      name === 'oneOf' ? s.oneOf(['b'], { labels: { b: 'Bee' } }) : field;
    const holds = (recipe, seed, language) => {
      fc.pre(!JSON.stringify(recipe).includes('"messages"'));
      const spec = build(recipe, (field, own) => labelled(field, own).label('Thing'));
      const inputs = unlessImpossible(() =>
        fc.oneof(
          invalidInputs(spec).map(({ data }) => data),
          validInputs(spec).chain(spoilt),
        ),
      );
      for (const error of sample(inputs, 12, seed).flatMap((data) => errorOf(spec, data) ?? [])) {
        // These are about a key that has no field there, also in one alternative, and quote it.
        if (error.issues.some(({ message }) => /is not (?:expected|a valid key)/.test(message))) {
          continue;
        }
        const { detail, errors } = error.toProblem({ messages: exported[language] });
        expect([detail, ...errors.map((one) => one.detail)].join('\n')).not.to.match(FOR_PROGRAMS);
        for (const { code } of errors) codes.add(code);
      }
    };
    forAll([anySpec({ names, files: true }), fc.nat(), fc.constantFrom(...LANGUAGES)], holds, 700);
    expect([...codes]).to.include.members(['pattern', 'one_of', 'at_least_one']);
  });
});

describe('a rule', () => {
  const optional = {
    phone: s.line().label({ en: 'Telephone', de: 'Telefon' }),
    mail: s.lazy(() => s.line().label('E-Mail')),
    fax: s.line(),
  };
  const spec = (more) => ({ optional, rules: [{ atLeastOne: ['fax', 'phone', 'mail'], ...more }] });

  it('names its fields by their labels in a locale, also if it has a code of its own', () => {
    for (const more of [{}, { code: 'no_contact' }]) {
      const { errors } = errorOf(spec(more), {}).toProblem({ messages: de });
      expect(errors[0].detail).to.match(/^Bitte .*: „fax“, „Telefon“ und „E-Mail“$/);
      expect(errors[0].params).to.deep.equal({ fields: ['fax', 'phone', 'mail'] });
    }
  });

  it('does so in any form, and keeps the names for a program', async () => {
    expect((await shown(spec(), {})).errors.mail).to.include('one of fax, Telephone, E-Mail');
    const own = spec({ code: 'no_contact' });
    expect((await shown(own, {})).errors.mail).to.include('one of fax, Telephone, E-Mail');
    expect(errorOf(spec(), {}).fieldErrors().mail).to.include('one of fax, phone, mail');
  });

  it('does so in a form where exactly one must be given', async () => {
    const form = await shown({ optional, rules: [{ exactlyOne: ['phone', 'mail'] }] }, {});
    expect(form.errors.mail).to.include('one of Telephone, E-Mail, of which exactly one');
  });

  it('keeps a message of its own', async () => {
    for (const language of [undefined, 'de']) {
      const form = await shown(spec({ message: 'Say how to reach you' }), {}, language);
      expect(form.errors.mail).to.equal('Say how to reach you');
    }
  });
});

describe('the labels of oneOf()', () => {
  const labels = { free: { en: 'Free', de: 'Kostenlos' }, 2: 'Two', null: 'None' };
  const plan = s.oneOf(['free', 2, 'constructor', null], { labels });

  it("are in a form's options, in its language", async () => {
    const form = await shown({ optional: { plan } }, undefined, 'de');
    expect(form.options('plan')).to.deep.equal([
      { value: '', label: 'None', selected: true },
      { value: 'free', label: 'Kostenlos' },
      { value: '2', label: 'Two' },
      { value: 'constructor' },
    ]);
  });

  it('are there for a list and for alternatives, and for what was sent', async () => {
    const plans = s.list(s.anyOf([s.oneOf(['pro'], { labels: { pro: 'Pro' } }), plan]));
    const body = ['free', 'pro', 'x', 'free'].map((value) => ['plans', value]);
    const options = (await shown({ required: { plans } }, body)).options('plans');
    const chosen = options.filter(({ selected }) => selected);
    expect(chosen.map(({ label }) => label)).to.deep.equal(['Free', 'Pro', undefined, 'Free']);
  });

  it("are in a locale's message and in a form's, while a program is told the options", async () => {
    const error = errorOf({ required: { plan } }, { plan: 'x' });
    const [entry] = error.toProblem({ messages: de }).errors;
    expect(entry.detail).to.equal('Bitte wählen Sie „Kostenlos“, „Two“, „constructor“ oder „None“');
    expect(entry.params.options).to.deep.equal(['free', 2, 'constructor', null]);
    expect(error.fieldErrors().plan).to.equal('must be one of "free", 2, "constructor", null');
    const own = plan.messages({ one_of: 'Pick {options}' });
    const { errors } = await shown({ required: { plan, own } }, { plan: 'x', own: 'x' });
    expect(errors.plan).to.equal('must be one of "Free", "Two", "constructor", "None"');
    expect(errors.own).to.equal('Pick Free, Two, constructor, None');
  });

  it("are in a form's language for a message of the field's own", async () => {
    const own = plan.messages({ one_of: 'Nur {options}' });
    const { errors } = await shown({ required: { own } }, { own: 'x' }, 'de');
    expect(errors.own).to.equal('Nur Kostenlos, Two, constructor, None');
  });

  it('go by the tag that a locale is listed under', async () => {
    const x = s.oneOf(['a'], { labels: { a: { de: 'Januar', 'de-AT': 'Jänner' } } });
    const { send } = inMemory({
      endpoints: { it: { route: 'POST /', required: { x }, execute: () => 1 } },
      languages: { 'de-AT': de },
    });
    const { body } = await send('POST /', { x: 'b' }, { 'accept-language': 'de-AT' });
    expect(body.detail).to.equal('x: Bitte wählen Sie „Jänner“');
  });

  it('come from the first alternative that labels an option', async () => {
    const x = s.anyOf(['First', 'Second'].map((a) => s.oneOf(['a'], { labels: { a } })));
    expect((await shown({ required: { x } })).options('x')[1].label).to.equal('First');
  });

  it("are in a form's message about a record's key", async () => {
    const x = s.record(s.line(), { key: s.oneOf(['free'], { labels: { free: 'Free' } }) });
    expect((await shown({ required: { x } }, { 'x[a]': 'b' })).message).to.include('"Free"');
  });

  it('can be given for an enum', async () => {
    const size = s.oneOf({ Small: 0, 0: 'Small' }, { labels: { 0: 'S' } });
    expect((await shown({ required: { size } })).options('size')[1]).to.include({ label: 'S' });
  });

  it('name the branches of a variant that declare their tag', async () => {
    const branch = (name, label) =>
      s.object({
        required: { by: s.oneOf([name], { labels: { [name]: label } }).label('Method') },
      });
    const pay = s.variant('by', { card: branch('card', 'Card'), cash: branch('cash', 'Cash') });
    const form = await shown({ required: { pay } }, { 'pay[by]': 'x' }, 'en');
    expect(form.options('pay[by]').map(({ label }) => label)).to.deep.equal([
      undefined,
      'Card',
      'Cash',
      undefined,
    ]);
    expect(form.label('pay[by]')).to.equal('Method');
    expect(form.message).to.equal('Method: Choose “Card” or “Cash”');
  });

  it('must be text, for options that it has', () => {
    const wrong = [{ b: 'B' }, { a: 1 }, { a: {} }, ['A'], 'A'].map((one) => ({ labels: one }));
    for (const options of [...wrong, { label: { a: 'A' } }]) {
      expect(() => s.oneOf(['a'], options)).to.throw(s.SpecError, 'oneOf()');
    }
  });
});

describe('a summary', () => {
  it('names a field with no label by the nearest label around it, in a locale', () => {
    const line = s.object({ required: { count: s.integer() } });
    const required = { lines: s.list(line).label('Zeilen'), rest: s.record(line).label('Rest') };
    const error = errorOf({ required }, { lines: [{ count: 1 }, {}], rest: { a: {} } });
    expect(error.toProblem({ messages: de }).detail.match(/\w+ \(.*?\)/g)).to.deep.equal([
      'Zeilen (2, count)',
      'Rest (a, count)',
    ]);
    expect(error.message).to.equal('lines.1.count is required; rest.a.count is required');
  });

  const address = (city) => ({
    required: { address: s.object({ required: { city } }).label('Adresse') },
  });

  it('does so for a field with a message of its own', () => {
    const error = errorOf(address(s.integer().messages({ type: 'Nein' })), {
      address: { city: [] },
    });
    expect(error.toProblem({ messages: de }).detail).to.equal('Adresse (city): Nein');
  });

  it('escapes a key that it names after such a label', () => {
    const error = errorOf(address(s.line()), { address: { city: 'Ulm', 'a\nb': 1 } });
    expect(error.toProblem({ messages: de }).detail).to.match(/^Adresse \(a\\\w+b\): /);
  });

  it('names the flag on the command line, and not a label around it', async () => {
    const { engine } = inMemory({
      endpoints: { it: { ...address(s.integer()), execute: () => 1 } },
      languages: { de },
    });
    let printed = '';
    const stderr = new Writable({
      write(chunk, _, done) {
        printed += chunk;
        done();
      },
    });
    await runCli(engine, ['--address.city', 'x'], { language: 'de', stderr });
    expect(printed).to.match(/^address\.city: Bitte/);
  });

  it('gives options and the fields of a rule on the command line as they must be typed', async () => {
    const plan = s.oneOf(['free'], { labels: { free: 'Gratis' } });
    const it = {
      optional: { plan, either: s.anyOf([plan]), tel: s.line().label('Telefon'), fax: s.line() },
      rules: [{ atLeastOne: ['tel', 'fax'] }],
      execute: () => 1,
    };
    const { engine } = inMemory({ endpoints: { it }, languages: { de } });
    let printed = '';
    const stderr = { write: (text) => void (printed += text) };
    await runCli(engine, ['it', '--plan', 'x', '--either', 'x'], { language: 'de', stderr });
    expect(printed.match(/„.*?“/g)).to.deep.equal(['„free“', '„free“', '„tel“', '„fax“']);
  });

  it("names a variant's typed tag by its label, if no branch has that value", () => {
    const x = s.variant('by', { 1: s.object({}) }, { tag: s.integer().label('Art') });
    const error = errorOf({ required: { x } }, { x: { by: 2 } });
    expect(error.toProblem({ messages: de }).detail).to.match(/^Art: /);
  });

  it('puts a mark between a label and a whole sentence', async () => {
    const zip = (message) => ({
      required: {
        zip: s
          .line()
          .label('Zip')
          .check(() => false, message),
      },
    });
    const joined = {
      'must have five digits': 'Zip must have five digits',
      'är fel': 'Zip är fel',
      'Enter five digits': 'Zip: Enter five digits',
      五桁にしてください: 'Zip: 五桁にしてください',
      '5 digits, please': 'Zip: 5 digits, please',
    };
    for (const [message, summary] of Object.entries(joined)) {
      expect(errorOf(zip(message), { zip: '1' }).message).to.equal(summary);
    }
    const form = await shown(zip('must have five digits'), { zip: '1' }, 'en');
    expect(form.message).to.equal('Zip: must have five digits');
  });
});
