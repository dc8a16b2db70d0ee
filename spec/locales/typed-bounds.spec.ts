import { expect } from 'chai';
import fc from 'fast-check';
import * as s from 'safe-input';
import { formFlow } from 'safe-input/engine';
import { readInput } from 'safe-input/fetch';
import * as exported from 'safe-input/locales';
import { inMemory } from '../support/engines.ts';
import { forAllAsync } from '../support/property.ts';

const { de } = exported;
const LANGUAGES = Object.keys(exported).filter((name) => name !== 'defineLocale');

const among = (...values) => fc.constantFrom(...values);
const locale = among(undefined, 'de', 'en-US', 'fr', 'de-CH', 'en-IN', 'ar-EG');
const zone = among(undefined, 'Europe/Berlin', 'America/St_Johns', 'Australia/Lord_Howe');
const thousandths = fc.integer({ min: -99_000_000, max: 99_000_000 }).map((n) => n / 1000);
const instant = fc.oneof(
  fc.date({ min: new Date('1850-01-01'), max: new Date('2100-01-01'), noInvalidDate: true }),
  // The clocks of Berlin go back in the second hour.
  among(new Date('2027-03-01T08:00:00Z'), new Date('2027-10-31T00:30:00Z')),
);

/** A field with a bound, and two texts that lie far below and far above it. */
const kind = (name, bound, options, beyond) =>
  fc.record({
    name: fc.constant(name),
    bound,
    options: fc.record(options),
    beyond: fc.constant(beyond),
  });
const FAR = ['-9000000000', '9000000000'];
const KINDS = fc.oneof(
  kind('integer', fc.oneof(thousandths, fc.integer()), { locale }, FAR),
  kind('number', fc.oneof(thousandths, among(1e-7, -2.5e-9)), { locale }, FAR),
  kind('number', among(1e21, -1.5e22, 2 ** 64), { locale }, ['-1e30', '1e30']),
  kind('decimal', thousandths.map(String), { locale, scale: among(undefined, 3) }, FAR),
  kind('decimal', among('1500.000', '-20.00'), { locale, scale: among(0, 1) }, FAR),
  kind('bigInteger', among('12345', '-5.0'), {}, FAR),
  kind(
    'date',
    instant.map((date) => date.toISOString().slice(0, 10)),
    { format: among(undefined, 'D.M.YYYY') },
    ['1000-01-01', '9000-01-01'],
  ),
  kind('time', among('09:00', '17:30:15'), {}, ['00:00', '23:59']),
  kind(
    'dateTime',
    instant.map((date) => date.toISOString()),
    { zone, format: among(undefined, 'unix', 'http') },
    ['1000-01-01T00:00:00Z', '9000-01-01T00:00:00Z'],
  ),
);

const inObject = (a) => s.object({ required: { a } });

/** Each gives a field for `x`, the name of the input, and any other inputs that it needs. */
const PLACES = {
  alone: (field) => [field, 'x'],
  row: (field) => [s.list(inObject(field)), 'x[0][a]'],
  alternative: (field) => [s.anyOf([s.oneOf(['none']), field]), 'x'],
  branch: (field) => [
    s.variant('by', { one: inObject(s.number({ locale: 'de' })), two: inObject(field) }),
    'x[a]',
    { 'x[by]': 'two' },
  ],
  'own words': (field) => {
    const [lower, upper] = ['From {min} on', 'Up to {max} only'];
    const messages = { too_small: lower, too_early: lower, too_big: upper, too_late: upper };
    return [field.messages(messages), 'x'];
  },
  embedded: (field) => [s.embeddedJson(field), 'x'],
};

/** A message's figure, without the numbers of its reasons. */
const boundIn = (message) => /-?\d(?:.*[\dZ])?/.exec(message.replace(/^.*\(2\)/, ''))?.[0];

function formOf(x, language, flow) {
  let form;
  const respond = formFlow({ view: (given) => void (form = given), redirect: '/', ...flow });
  const { send } = inMemory({
    endpoints: { it: { route: 'POST /', required: { x }, execute: () => 1, respond } },
    ...(language && { languages: { [language]: exported[language] } }),
  });
  return async (body) => {
    const { status } = await send('POST /', body, { 'accept-language': language ?? '' });
    return status === 303 ? undefined : form;
  };
}

describe("a bound in a form's message", () => {
  it('is accepted by that input', async () => {
    const holds = async ({ name, bound, options, beyond }, side, place, language) => {
      const field = s[name]({ ...options, [['min', 'max'][side]]: bound });
      const [x, input, others] = PLACES[place](field);
      const isString = place === 'embedded' && name !== 'integer' && name !== 'number';
      const post = formOf(x, language);
      const type = (text) => post({ ...others, [input]: isString ? `"${text}"` : text });
      const refused = await type(beyond[side]);
      const typed = boundIn(refused.errors[input]);
      expect(refused.message).to.include(typed);
      expect((await type(typed))?.message, refused.message).to.equal(undefined);
    };
    const places = among(...Object.keys(PLACES));
    await forAllAsync([KINDS, among(0, 1), places, among(undefined, ...LANGUAGES)], holds, 600);
  });

  const said = async (x, text, language = 'de', flow) =>
    (await formOf(x, language, flow)({ x: text })).errors.x;

  it('is the very bound, and not some other value that is taken', async () => {
    const berlin = { zone: 'Europe/Berlin' };
    const cases = [
      [s.number({ min: 0.5 }), '0', '0.5'],
      [s.number({ min: 1234.5, locale: 'de' }), '0', '1234,5'],
      [s.number({ above: 1.234, locale: 'de' }), '0', '1,234'],
      [s.number({ below: -1.234, locale: 'de' }), '0', '-1,234'],
      [s.integer({ min: 0.5 }), '0', '1'],
      [s.integer({ max: -0.5 }), '0', '-1'],
      [s.decimal({ min: '1.50', scale: 2 }), '0', '1.50'],
      [s.decimal({ min: '100', scale: 0 }), '0', '100'],
      [s.time({ min: '09:00' }), '08:30', '09:00'],
      [s.date({ min: '2027-03-01' }), '2020-01-01', '2027-03-01'],
      [
        s.dateTime({ min: '2027-03-01T08:00:00Z', ...berlin }),
        '2027-03-01T08:30',
        '2027-03-01 09:00',
      ],
      [s.dateTime({ min: '2027-03-01T08:00:00Z' }), '2027-03-01T07:00:00Z', '2027-03-01T08:00:00Z'],
    ];
    for (const [x, text, bound] of cases) {
      for (const language of ['de', null]) {
        expect(boundIn(await said(x, text, language))).to.equal(bound);
      }
    }
  });

  it("is so in a responder's own messages, whose functions still get the params", async () => {
    const x = s.number({ min: 0.5, locale: 'de' });
    const worded = (too_small) => said(x, '0', null, { messages: { too_small } });
    expect(await worded('From {min} on')).to.equal('From 0,5 on');
    expect(await worded(({ params, message }) => `${params.min * 2} ${message}`)).to.equal(
      '1 must be at least 0,5',
    );
    expect(await said(x, '0', null, { messages: de })).to.equal(
      'Der Wert muss mindestens 0,5 sein',
    );
  });

  it("leaves a check's own message alone, whatever its code", async () => {
    const x = s.number().check(() => false, 'is too cheap', 'too_small');
    expect(await said(x, '1', null)).to.equal('is too cheap');
  });

  it('is so in a locale for any text, and written for reading where it was sent as JSON', async () => {
    const required = {
      x: s.number({ min: 12345.5 }),
      at: s.dateTime({ min: '2027-03-01T08:00:00Z', zone: 'Europe/Berlin' }),
    };
    const data = { x: 0, at: '2020-01-01T00:00:00Z' };
    const refusal = (body, headers) =>
      readInput(new Request('http://localhost', { method: 'POST', body, headers }), {
        required,
      }).catch((error) => error);
    const ofForm = await refusal(new URLSearchParams(data));
    const ofJson = await refusal(JSON.stringify(data), { 'content-type': 'application/json' });
    expect(Object.values(ofForm.fieldErrors({ messages: de })).map(boundIn)).to.deep.equal([
      '12345.5',
      '2027-03-01 09:00',
    ]);
    const { x, at } = ofJson.fieldErrors({ messages: de });
    expect(x).to.include('12.345,5');
    expect(at).to.match(/1\. März 2027.*09:00:00 MEZ/);
    expect(ofForm.toProblem()).to.deep.equal(ofJson.toProblem());
  });
});

describe('a time that happens twice', () => {
  it('gets an input that can take the offset which its message asks for', async () => {
    const post = formOf(s.dateTime({ zone: 'Europe/Berlin' }), 'de');
    const form = await post({ x: '2027-10-31T02:30' });
    expect(form.input('x')).to.include({ type: 'text', value: '2027-10-31T02:30' });
    expect(await post({ x: /\d{4}-\S+/.exec(form.errors.x)[0] })).to.equal(undefined);
    expect((await post({ x: '2027-03-28T02:30' })).input('x').type).to.equal('datetime-local');
  });
});
