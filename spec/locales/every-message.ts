// Real requests that between them draw every sentence from a locale.
import * as s from 'safe-input';
import { Engine, authorize } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';

const BERLIN = { zone: 'Europe/Berlin' };
const FORM = 'application/x-www-form-urlencoded';
const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';
const COUNTS = [1, 2, 5, 21];

const sent = (body, type, more) => ({ body, headers: { 'content-type': type, ...more } });
const json = (data) => sent(JSON.stringify(data), 'application/json');
const multipart = (...pairs) => ({
  body: pairs.reduce((body, pair) => (body.append(...pair), body), new FormData()),
});
const upload = (type, size = 4) => new File([new Uint8Array(size)], 'upload', { type });

const withField = (x, request) => [{ required: { x } }, request];
const typed = (x, text) => withField(x, { body: new URLSearchParams({ x: text }) });
const given = (x, value) => withField(x, json({ x: value }));
const chosen = (options, file) => withField(s.file(options), multipart(['x', file]));
const refused = (request, limits) => [{ optional: { x: s.line(), f: s.file() }, limits }, request];

const contact = (rule) => [
  {
    optional: { raw_phone: s.line().label('Tel.'), raw_mail: s.email().label('E-Mail') },
    rules: [{ [rule]: ['raw_phone', 'raw_mail'] }],
  },
  json({}),
];
const missing = (count) => [
  { required: Object.fromEntries(Array.from({ length: count }, (_, n) => [`x${n}`, s.line()])) },
  json({}),
];
const noTypes = (...names) => names.map((name) => given(s[name](), [[]]));

/** By topic: an endpoint and the request that it refuses. */
const CASES = {
  'Names and kinds': [
    missing(1),
    withField(s.file(), multipart()),
    refused(json({ other: 1 })),
    [{ optional: { name: s.line() } }, json({ nmae: 1 })],
    refused(sent('{"x":1}', FORM)),
    [{ optional: { x: s.line().from('query') }, required: { y: s.line() } }, json({ x: 1, y: '' })],
    withField(s.line(), sent('x=1&x=2', FORM)),
    withField(s.line(), multipart(['x', upload('text/plain')])),
    given({ '~standard': { version: 1, vendor: 'any', validate: () => ({ issues: [] }) } }, 1),
    ...noTypes('text', 'integer', 'number', 'decimal', 'boolean', 'file'),
    ...[s.list(s.line()), s.object({}), s.embeddedJson(s.line())].map((x) => given(x, 1)),
    ...['integer', 'date', 'time', 'dateTime', 'duration', 'email', 'url', 'uuid', 'ip'].map(
      (name) => typed(s[name](), '?'),
    ),
    ...[4, 6].map((version) => typed(s.ip({ version }), '?')),
    typed(s.email(), 'zoë@example.com'),
    typed(s.email(), 'a b@example.com'),
    typed(s.oneOf(['raw_s', 'raw_m', 'L'], { labels: { raw_s: 'S', raw_m: 'M' } }), 'x'),
  ],
  Text: [
    ...COUNTS.map((min) => given(s.text({ min }), '')),
    ...COUNTS.map((max) => given(s.text({ max }), 'x'.repeat(30))),
    typed(s.line({ pattern: /^\d{5}$/ }), 'x'),
    given(s.text(), '\ud800'),
    given(s.multiline(), 'a\0b'),
    given(s.line(), 'a\nb'),
  ],
  Numbers: [
    typed(s.number({ min: 1234.5, locale: 'de' }), '0'),
    ...[{ min: 12345.5 }, { max: -1 }, { above: 0 }, { below: 0 }].map((range) =>
      given(s.number(range), 0),
    ),
    typed(s.integer(), '9'.repeat(20)),
    given(s.bigInteger(), 1e300),
    given(s.bigInteger(), '9'.repeat(1001)),
    ...[0, 1, 2, 5].map((scale) => typed(s.decimal({ scale }), '0.123456')),
    typed(s.decimal({ scale: 0 }), '?'),
  ],
  'Dates and times': [
    typed(s.date(), '2027-02-30'),
    ...[typed, given].flatMap((send) => [
      send(s.date({ min: '2027-03-01' }), '2000-01-01'),
      send(s.date({ max: '1999-11-08' }), '2000-01-01'),
      send(s.time({ min: '09:00' }), '08:30'),
      send(s.dateTime({ min: '2027-03-01T08:00:00Z', ...BERLIN }), '2027-03-01T08:30'),
    ]),
    typed(s.date({ min: 'today' }), '2000-01-01'),
    typed(s.date({ max: 'today' }), '9000-01-01'),
    typed(s.dateTime(BERLIN), '2027-03-28T02:30'),
    typed(s.dateTime(BERLIN), '2027-10-31T02:30'),
  ],
  Files: [
    ...[500, 20_000, 2 ** 20].map((maxBytes) => chosen({ maxBytes }, upload('', maxBytes + 1))),
    ...[
      ['image/*'],
      ['image/*', 'application/pdf'],
      ['audio/*', 'video/*', 'text/*'],
      ['image/jpeg', 'image/png', DOCX, 'application/vnd.oasis.opendocument.text'],
    ].map((types) => chosen({ types }, upload('font/woff'))),
    chosen({ types: ['image/*', 'application/pdf'], sniff: true }, upload('image/png')),
  ],
  'Groups and lists': [
    contact('exactlyOne'),
    contact('atLeastOne'),
    ...COUNTS.map((min) => given(s.list(s.integer(), { min }), [])),
    ...COUNTS.map((max) => given(s.list(s.integer(), { max }), Array(30).fill(1))),
    given(s.list(s.integer(), { unique: true }), [1, 1]),
    given(s.record(s.integer(), { key: s.line({ max: 2 }) }), { abc: 1 }),
    given(s.anyOf([s.integer(), s.email()]), true),
    given(s.embeddedJson(s.line()), '{'),
    given(
      s.integer().lookup(() => undefined),
      1,
    ),
  ],
  'Whole requests': [
    refused(sent('{"x":', 'application/json')),
    refused(sent('--', 'multipart/form-data; boundary=b')),
    refused(sent('{"x":1,"x":2}', 'application/json')),
    refused(sent('{"__proto__":1}', 'application/json')),
    refused(sent('x=%ff', FORM)),
    refused(sent('x=1&x[a]=1', FORM)),
    refused(sent('x=1', FORM, { 'content-encoding': 'gzip' })),
    refused(sent('x=1', FORM, { 'content-encoding': 'other' })),
    refused(sent('x=1', FORM, { 'content-length': '9' })),
    [{ route: 'PUT /' }, { method: 'PUT', headers: { 'content-range': 'bytes 0-1/9' } }],
    [
      { route: 'POST /:x', required: { x: s.integer() } },
      { ...json({ x: 2 }), path: '/1' },
    ],
    refused(sent('x=1', `${FORM}; charset=other`)),
    refused(sent('x', 'font/woff')),
    refused(json([])),
    refused(json({ x: 'x'.repeat(2 ** 20) })),
    refused(json({ x: [[[]]] }), { depth: 2 }),
    refused(sent('a&b&c', FORM), { parameters: 2 }),
    refused(multipart(['f', upload('')], ['f', upload('')]), { files: 1 }),
    [{ parsers: [] }, json({})],
    [{ verify: () => false }, json({})],
    [{ advices: [authorize()] }, {}],
    [{ advices: [authorize(() => false)] }, { headers: { user: 'zoe' } }],
    [{ route: 'POST /elsewhere' }, {}],
    [{}, { method: 'PUT' }],
    [{ execute: () => Promise.reject(new Error('It broke')) }, {}],
  ],
  Summaries: [
    missing(6),
    missing(7),
    missing(10),
    [{ ...missing(3)[0], limits: { issues: 2 } }, json({})],
  ],
};

async function messageFor(locale, [endpoint, { path = '/', ...request }], isSummary) {
  const engine = new Engine({
    endpoints: { it: { route: 'POST /', execute: () => 1, ...endpoint } },
    languages: { en: locale },
    onError: () => undefined,
  });
  const serve = handler(engine, { caller: ({ headers }) => ({ user: headers.get('user') }) });
  const reply = await serve(new Request(`http://localhost${path}`, { method: 'POST', ...request }));
  const { detail, errors: [first] = [] } = await reply.json();
  const code = first?.code ?? String(reply.status);
  return { code, message: isSummary ? detail : (first?.detail ?? detail) };
}

/** Each message that the locale gives, with its topic and its issue's code or its status. */
export async function everyMessage(locale) {
  const found = [];
  for (const [topic, cases] of Object.entries(CASES)) {
    for (const one of cases) {
      found.push({ topic, ...(await messageFor(locale, one, topic === 'Summaries')) });
    }
  }
  return found;
}
