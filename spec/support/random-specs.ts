import fc from 'fast-check';
import * as s from 'safe-input';
import { encode } from 'safe-input/testing';

/** A recipe is a call as data, so that a failing spec can be read. */
const call = (name, ...parameters) =>
  fc.record({ name: fc.constant(name), given: fc.tuple(...parameters) });

export const PLAIN_NAMES = ['a', 'b', 'id', 'name', 'größe', 'first-name', 'x.y', '_z'];
export const ODD_NAMES = [
  ...['constructor', 'toString', 'valueOf', 'then', 'toJSON', 'length', 'hasOwnProperty'],
  ...['0', '17', '', ' ', '"', "'", '\\', '${a}', '*/', '\n', '\u2028', '"]; throw 1; //'],
  ...['#text', 'data', 'reading', 'v0', 'c0', 'a[b]', '😀'],
];

const optionally = (shape) => fc.record(shape, { requiredKeys: [] });
const range = (least, most) =>
  optionally({ min: fc.integer({ min: least, max: 2 }), max: fc.integer({ min: 2, max: most }) });
const among = (...values) => fc.constantFrom(...values);

const COUNTING_RULES = [
  { exactlyOne: ['a', 'b'] },
  { atLeastOne: ['a', 'b'] },
  { atLeastOne: ['a', 'b'], sent: true },
];

/** The fields whose every rule JSON Schema can express. */
const EXPRESSIBLE = [
  call('text', range(0, 6)),
  call('text', fc.constant({ pattern: /^[a-c]{1,3}\d?$/ })),
  call('integer', range(-5, 100)),
  call('number', range(-5, 100)),
  call('oneOf', fc.subarray(['a', 'b', '', '1', 0, 2.5, true], { minLength: 1 })),
  call('oneOf', among(['a', 1]), among({ labels: { a: { en: 'Ay', de: 'Ah' }, 1: 'One' } })),
  call('ip', optionally({ version: among(4, 6) })),
  ...[
    'boolean',
    'checkbox',
    'bigInteger',
    'email',
    'uuid',
    'url',
    'duration',
    'date',
    'dateTime',
  ].map((name) => call(name)),
  call('decimal'),
  call('email', fc.constant({ max: 20 })),
  call('url', fc.constant({ protocols: ['ftp'] })),
  call('url', optionally({ max: among(30), pattern: among(/example/) })),
  ...['integer', 'number'].map((name) =>
    call(name, optionally({ above: among(0, -0.5), below: among(7) })),
  ),
  call('time'),
  call('anyJson'),
];

/** These can only be optional members. */
const DEFAULTED = fc.oneof(
  ...[
    [call('integer'), 5],
    [call('checkbox'), true],
    [call('text'), null],
    [call('dateTime'), '2026-01-01T00:00:00Z'],
    [call('list', call('text')), ['a']],
  ].map(([field, value]) => field.map((recipe) => ({ ...recipe, default: [value] }))),
);

const locale = among('de', 'en-US', 'fr', 'en-IN', 'ar-EG');

const OTHERS = [
  call('line', range(0, 6)),
  call('text', fc.constant({ min: 20, max: 24, pattern: /^[a-f]+$/ })),
  call('email', fc.constant({ international: true })),
  call('url', fc.constant({ host: 'domain' })),
  call('line', fc.constant({ pattern: /^\d+$/ })),
  call('multiline', range(0, 6)),
  call('integer', fc.record({ locale })),
  call('number', fc.record({ locale })),
  call('decimal', optionally({ locale, scale: among(2, 3), min: among('-0.5'), max: among(2000) })),
  call('bigInteger', optionally({ min: among(-3), max: among('99999999999999999999') })),
  ...['decimal', 'bigInteger'].map((name) =>
    call(name, optionally({ above: among(0), below: among('7') })),
  ),
  call(
    'time',
    optionally({ min: among('09:00'), max: among('17:30:15'), offset: among('ignore') }),
  ),
  call(
    'dateTime',
    optionally({ format: among('iso8601', 'http', 'unix', 'unix-ms'), max: among('now') }),
  ),
  call('dateTime', fc.constant({ min: 'now' })),
  call('decimal', fc.record({ scale: fc.nat(3) })),
  call(
    'date',
    optionally({
      min: among('2020-02-29'),
      max: among('today', '2030-01-01'),
      format: among('D/M/YYYY'),
      zone: among('Australia/Sydney'),
      offset: among('ignore'),
    }),
  ),
  call(
    'dateTime',
    optionally({ min: among('2020-01-01T00:00:00Z'), zone: among('Europe/Berlin') }),
  ),
];

const HARMLESS = ['nullable', 'secret', 'named', 'describe', 'label'];

const CONTAINERS = /^(?:list|object|record|variant|recursive|patch)$/;

/** Few names, so that members often share one. */
function placedInXml(field) {
  const places = optionally({
    name: among('a', 'id', 'Other'),
    namespace: among('urn:a', 'urn:b', ''),
    attribute: fc.boolean(),
  });
  return fc.tuple(field, places).map(([recipe, { attribute, ...xml }]) => {
    const isText = !CONTAINERS.test(recipe.name) && recipe.name !== 'anyOf';
    return { ...recipe, xml: { ...xml, attribute: attribute && isText } };
  });
}

export function anySpec({ names = PLAIN_NAMES, expressible = false, files = false } = {}) {
  const modifiers = expressible
    ? HARMLESS
    : [...HARMLESS, 'trim', 'nullify', 'coerce', 'formBlanks', 'map', 'check', 'messages'];
  const { table } = fc.letrec((tie) => {
    const field = tie('field');
    const listOptions = fc
      .tuple(range(0, 4), optionally({ separator: among(','), element: among('item') }))
      .map(([bounds, others]) => ({ ...bounds, ...others }));
    const objects = call('object', tie('table'));
    const containers = fc.oneof(
      call('list', field, listOptions),
      objects,
      call('record', field),
      call('variant', fc.constant('kind'), fc.record({ one: objects, two: objects })),
      call(
        'record',
        field,
        fc
          .tuple(range(0, 4), call('text', fc.constant({ max: 3 })))
          .map(([bounds, key]) => ({ ...bounds, key })),
      ),
      call(
        'variant',
        among('kind', 'xsi:type'),
        fc.record({ one: objects }),
        fc.record({ otherwise: objects }),
      ),
      call(
        'variant',
        among('xsi:type', '#namespace'),
        fc.record({ '{urn:a}One': objects, '{urn:b}One': objects }),
      ),
      call(
        'variant',
        fc.constant('on'),
        fc.record({ true: objects, false: objects }),
        fc.record({ tag: call('boolean') }),
      ),
      call(
        'variant',
        fc.constant('v'),
        fc.record({ 1: objects }),
        fc.record({ tag: call('integer'), otherwise: objects }, { requiredKeys: ['tag'] }),
      ),
      call(
        'object',
        fc.tuple(tie('table'), field).map(([table, rest]) => ({ ...table, rest })),
      ),
      call(
        'object',
        fc
          .tuple(field, field, among(...COUNTING_RULES))
          .map(([a, b, rule]) => ({ optional: { a, b }, rules: [rule] })),
      ),
      call('anyOf', fc.array(field, { minLength: 1, maxLength: 3 })),
      call('recursive', field),
      ...(expressible
        ? []
        : [
            call('embeddedJson', field),
            call('list', field, fc.constant({ unique: true })),
            call('patch', field),
          ]),
    );
    const scalars = fc.oneof(
      ...EXPRESSIBLE,
      ...(expressible ? [] : OTHERS),
      ...(files
        ? [
            call('file', optionally({ maxBytes: fc.nat(9), types: among(['image/*']) })),
            call('file', fc.constant({ types: ['image/*', 'application/pdf'], sniff: true })),
          ]
        : []),
    );
    const member = fc.oneof(
      { arbitrary: fc.tuple(among(...names), field, fc.boolean()), weight: 6 },
      { arbitrary: fc.tuple(among(...names), placedInXml(field), fc.boolean()), weight: 2 },
      fc.tuple(among(...names), DEFAULTED, fc.constant(false)),
    );
    const members = fc.uniqueArray(member, {
      selector: ([name]) => name,
      maxLength: 4,
    });
    const only = (list, wanted) =>
      Object.fromEntries(list.filter(([, , required]) => required === wanted));
    return {
      field: fc
        .tuple(
          fc.oneof({ maxDepth: 3, depthIdentifier: 'field' }, scalars, containers),
          fc.oneof(fc.constant([]), fc.subarray(modifiers, { maxLength: 2 })),
        )
        .map(([recipe, chosen]) => ({ ...recipe, modifiers: chosen })),
      table: fc
        .tuple(
          members,
          optionally({ unknown: among('ignore', 'reject'), ignore: among(['stray']) }),
        )
        .map(([list, rest]) => ({
          required: only(list, true),
          optional: only(list, false),
          ...rest,
        })),
    };
  });
  return table;
}

const PLACES = ['query', 'path', 'header', 'cookie', 'body', 'query:a', 'body:a'];

/** The same spec on a route, with some of its fields in other places. */
export function withSources({ required, optional, ...rest }) {
  const placesFor = (name) => {
    // A spec is refused if no header, cookie or query could have the name.
    const possible = PLAIN_NAMES.includes(name) ? PLACES : ['path', 'body', 'query:a', 'body:a'];
    return fc.option(fc.shuffledSubarray(possible, { minLength: 1, maxLength: 2 }), { freq: 2 });
  };
  const placed = (fields) =>
    fc
      .tuple(...Object.keys(fields).map(placesFor))
      .map((chosen) =>
        Object.fromEntries(
          Object.entries(fields).map(([name, field], index) => [
            name,
            { ...field, from: chosen[index] },
          ]),
        ),
      );
  return fc
    .record({
      route: among('GET /', 'POST /', 'PUT /:name'),
      required: placed(required),
      optional: placed(optional),
    })
    .map((changes) => ({ ...rest, ...changes }));
}

const MODIFIERS = {
  trim: (field, { name }) => (CONTAINERS.test(name) ? field : field.trim()),
  formBlanks: (field) => field.coerce({ blanks: 'form' }),
  named: (field) => field.named('Thing'),
  label: (field) => field.label({ en: 'Thing', de: 'Ding' }),
  describe: (field) => field.describe('A thing.', { deprecated: true }),
  map: (field) => field.map((value) => ({ mapped: textual(s.unseal(value)) })),
  messages: (field) => field.messages({ required: 'is lacking', too_long: 'is past {max}' }),
  check: (field) => field.check((value) => value !== 'a' && value !== 7, 'is unlucky'),
};

/** A map's own result is not ours to write as JSON, so it holds no bigint. */
export function textual(value) {
  return JSON.parse(
    JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${item}n` : item)),
  );
}

function recursive(value) {
  const node = s.object({ required: { value }, optional: { next: s.lazy(() => node) } });
  return node;
}

function list(item, options) {
  try {
    const field = s.list(item, options);
    // Behind lazy(), the mistake shows on first use.
    field['~standard'].validate([]);
    return field;
  } catch {
    // A locale has the comma for itself.
    return s.list(item, { ...options, separator: ';' });
  }
}

const patch = (value) => s.object({ optional: s.partial({ value, flag: s.checkbox() }) });

/**
 * Turns the recipes in a generated spec into fields. `wrap` is given each field, and its recipe,
 * before and after each of its modifiers.
 */
export function build(recipe, wrap = (field) => field) {
  const inner = (one) => build(one, wrap);
  if (Array.isArray(recipe)) return recipe.map(inner);
  if (typeof recipe !== 'object' || recipe instanceof RegExp) return recipe;
  if (typeof recipe.name !== 'string') {
    return Object.fromEntries(Object.entries(recipe).map(([key, value]) => [key, inner(value)]));
  }
  const changes = [
    ...(recipe.from ? [(field) => field.from(...recipe.from)] : []),
    ...(recipe.xml ? [(field) => field.xml(recipe.xml)] : []),
    ...(recipe.default ? [(field) => field.default(...recipe.default)] : []),
    ...(recipe.modifiers ?? []).map(
      (name) => (field) => MODIFIERS[name]?.(field, recipe) ?? field[name](),
    ),
  ];
  const field = { ...s, recursive, patch, list }[recipe.name](...inner(recipe.given));
  return changes.reduce((changed, change) => wrap(change(changed), recipe), wrap(field, recipe));
}

/** The data as a body and sources, in each format that can spell it. */
export function spellings(spec, data) {
  return ['json', 'form', 'xml'].flatMap((format) => {
    try {
      return encode(spec, data, format);
    } catch (error) {
      if (error instanceof s.SpecError) return [];
      throw error;
    }
  });
}

/** The same, parsed. */
export function parsedSpellings(spec, data) {
  return spellings(spec, data).flatMap(
    ({ body, contentType, sources = {} }) =>
      new s.RawInput(body, { contentType }).tryParse().right?.with(sources) ?? [],
  );
}

/** Runs a generator of ours, and skips the spec if the generator says why it cannot serve it. */
export function unlessImpossible(generate) {
  try {
    return generate();
  } catch (error) {
    fc.pre(!(error instanceof s.SpecError && error.message.startsWith('Cannot generate')));
    throw error;
  }
}

const STRAYS = [
  ...[null, true, false, 0, -0, 1, 2.5, 7, -6, 101, 2 ** 53, [], {}, [1], ['a', 'b'], { a: 1 }],
  ...[
    '',
    ' ',
    'a',
    '1',
    '1.',
    '.5',
    '007',
    '2.50',
    'true',
    'on',
    '😀',
    '😀😀😀😀',
    'abcdefg',
    'a@b.de',
  ],
  ...[
    '2026-02-28',
    '2026-02-30',
    '2026-02-28T00:00:00Z',
    '::1',
    '1.2.3.4',
    'P1D',
    'http://a.example',
  ],
];

/** The data, with up to two values replaced, taken away or added, anywhere inside. */
export function spoilt(data) {
  const change = fc.tuple(fc.nat(), fc.option(among(...STRAYS), { nil: undefined }));
  return fc.array(change, { maxLength: 2 }).map((changes) => {
    const copy = structuredClone(data);
    for (const [choice, value] of changes) {
      const places = [...placesIn(copy)];
      const [owner, key] = places[choice % places.length];
      if (value !== undefined) owner[key] = structuredClone(value);
      else if (Array.isArray(owner)) owner.splice(key, 1);
      else Reflect.deleteProperty(owner, key);
    }
    return copy;
  });
}

function* placesIn(container) {
  for (const [key, value] of Object.entries(container)) {
    yield [container, key];
    if (typeof value === 'object' && value !== null) yield* placesIn(value);
  }
  yield [container, Array.isArray(container) ? container.length : 'stray'];
}
