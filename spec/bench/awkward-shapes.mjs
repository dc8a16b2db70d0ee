// Each shape is a content type, a spec, and a function from a size in bytes to a body of that size.
import * as s from 'safe-input';
import { z } from 'zod';

export const JSON_TYPE = 'application/json';
export const FORM = 'application/x-www-form-urlencoded';
export const XML = 'application/xml';
export const MULTIPART = 'multipart/form-data; boundary=B';

export const [SMALL, LARGE] = [90_000, 900_000];
// Linear time gives 10, and quadratic time 100.
const WORST_GROWTH = 30;
// Below this, what is measured is the system mapping fresh memory for one long string.
const NEGLIGIBLE_MS = 10;

export const isLinear = (largeMs, smallMs) =>
  largeMs / smallMs <= WORST_GROWTH || largeMs < NEGLIGIBLE_MS;

const OTHER_NAMES = Array.from({ length: 8000 }, (_, index) => `other${index}=`).join('&');

/** Or else only the small body would have all its names in the cache. */
export function forgetNames() {
  new s.RawInput(OTHER_NAMES, { contentType: FORM }).parse();
}

/** Joins pieces until they come to about `size` bytes. */
function filled(size, piece, separator = '') {
  const pieces = [];
  for (let length = 0; length < size; length += pieces.at(-1).length + separator.length) {
    pieces.push(piece(pieces.length));
  }
  return pieces.join(separator);
}

export const part = (head, content = 'x') =>
  `--B\r\nContent-Disposition: form-data; ${head}\r\n\r\n${content}\r\n`;
export const nested = (depth, open, core, close) => open.repeat(depth) + core + close.repeat(depth);

const only = (v) => ({ required: { v } });
const anything = only(s.anyJson());
const rows = only(s.list(s.object({ required: { n: s.integer() } })));
const textOrNested = s.lazy(() =>
  s.anyOf([
    s.integer(),
    s.date(),
    s.text(),
    s.object({ optional: { v: textOrNested }, unknown: 'ignore' }),
  ]),
);
const json = (spec, value) => [JSON_TYPE, spec, (size) => `{"v":${value(size)}}`];
const jsonList = (spec, item) => json(spec, (size) => `[${filled(size, item, ',')}]`);
const jsonText = (field, text) => json(only(field), (size) => JSON.stringify(text(size)));
const xml = (spec, content) => [XML, spec, (size) => `<r>${content(size)}</r>`];
const multipart = (spec, parts) => [MULTIPART, spec, (size) => `${parts(size)}--B--`];

/** The same near misses as a preamble, and as a file. */
function withBoundary(boundary, nearMisses) {
  const body = (size) => {
    const file = part('name="v"; filename="f"', nearMisses(size / 2));
    return `${nearMisses(size / 2)}\r\n${file.replace('B', boundary)}--${boundary}--`;
  };
  return [MULTIPART.replace(/B$/, boundary), only(s.file()), body];
}

const longKeyOverRows = (size) =>
  `{"${'k'.repeat(size / 56)}":[${filled(size * 0.98, () => '{"a":1}', ',')}]}`;

// Padded, so that a megabyte stays within 10,000 parameters.
const padded = (text) => String(text).padEnd(100, '+');
const form = (spec, pair) => [FORM, spec, (size) => filled(size, pair, '&')];

const wrapper = (name) => s.object({ required: { a: s.lazy(() => union), [name]: s.checkbox() } });
const union = s.anyOf([s.integer(), wrapper('b'), wrapper('c'), wrapper('d')]);
const chain = s.object({ optional: { a: s.lazy(() => chain) } });
const declared = Array.from({ length: 200 }, (_, index) => [`shipping_address_${index}`, s.text()]);
const wide = { optional: Object.fromEntries(declared), limits: { issues: Infinity } };

const twenty = (field) =>
  Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`f${n}`, field]));
const listOf = (field, options) => only(s.list(field, options));
const tree = s.object({ optional: { n: s.integer(), v: s.list(s.lazy(() => tree)) } });
const mapped = s.anyOf([
  s.integer().map(String),
  s.list(
    s.lazy(() => mapped),
    { unique: true },
  ),
]);
const santiago = listOf(s.dateTime({ zone: 'America/Santiago' }));
const day = (time) => `"${new Date(time).toISOString().slice(0, 10)}"`;
const DAY_MS = 86_400_000;

/** The first Sunday after the 1st of September, whose midnight Chile skips. */
function skippedDay(year) {
  const second = new Date(Date.UTC(year, 8, 2));
  return day(second.getTime() + ((7 - second.getUTCDay()) % 7) * DAY_MS);
}

export const SHAPES = {
  'JSON rows': jsonList(rows, (n) => `{"n":${n}}`),
  'JSON many keys': json(
    only(s.record(s.integer())),
    (size) => `{${filled(size, (n) => `"k${n}":1`, ',')}}`,
  ),
  'JSON long key': json(rows, (size) => `[{"${'k'.repeat(size)}":1}]`),
  'JSON long keys of one length': json(
    anything,
    (size) => `{${filled(size, (n) => `"${String(n).padStart(17_000, 'k')}":1`, ',')}}`,
  ),
  'JSON index keys': jsonList(anything, () => '{"1000":1}'),
  'JSON small index keys': jsonList(anything, () => '{"16":1}'),
  'JSON index keys beside members': jsonList(
    listOf(s.object({ rest: s.integer() })),
    () => '{"1000":1}',
  ),
  'JSON lookups': jsonList(listOf(s.integer().lookup(async (id) => id)), () => '1'),
  'JSON lists of lookups': jsonList(
    listOf(s.list(s.integer().lookup(async (id) => id))),
    () => `[${Array(400).fill(1)}]`,
  ),
  'JSON failed lookups': jsonList(listOf(s.integer().lookup(async () => null)), () => '1'),
  'JSON rows for Zod': jsonList(listOf(s.field(z.object({ n: z.number() }))), (n) => `{"n":${n}}`),
  'JSON embedded rows': jsonList(listOf(s.embeddedJson(s.object({}))), () => '"{}"'),
  'JSON deep nesting': jsonList(anything, () => nested(29, '[', '', ']')),
  'JSON keys inside text': jsonList(anything, () => '"\\":"'),
  'JSON long numbers': jsonList(only(s.list(s.number())), (n) => `0.1234567890123456789${n}`),
  'JSON long key over many rows': json(only(s.line({ max: 20 })), longKeyOverRows),
  'JSON long key over open rows': json(anything, longKeyOverRows),
  'JSON empty rows': jsonList(listOf(s.object({ optional: twenty(s.text()) })), () => '{}'),
  'JSON rows of defaults': jsonList(
    listOf(s.object({ optional: twenty(s.integer().default(0)) })),
    () => '{}',
  ),
  'JSON rows of secret lists': jsonList(
    listOf(
      s.object({
        optional: Object.fromEntries(
          [...'abcdefgh'].map((name) => [name, s.list(s.text().secret()).default([])]),
        ),
      }),
    ),
    () => '{}',
  ),
  'JSON rows of dates': jsonList(
    listOf(s.object({ optional: twenty(s.dateTime().default(new Date(0))) })),
    () => '{}',
  ),
  'JSON small numbers': jsonList(listOf(s.integer()), () => '1'),
  'JSON rows with few members': jsonList(
    listOf(s.object({ optional: { a: s.text(), ...twenty(s.integer().default(0)) } })),
    (n) => (n % 2 ? '{}' : `{"f${n % 20}":1,"a":""}`),
  ),
  'JSON chosen options': jsonList(listOf(s.oneOf(['a', 'b'])), (n) => `"${n}"`),
  'JSON second alternatives': jsonList(listOf(s.anyOf([s.text(), s.integer()])), String),
  'JSON nested unique lists': jsonList(listOf(mapped), (n) => nested(28, '[', n, ']')),
  'JSON days': jsonList(santiago, (n) => day(n * DAY_MS)),
  'JSON skipped midnights': jsonList(santiago, (n) => skippedDay(2030 + (n % 7900))),
  'JSON issues': jsonList(rows, () => '{}'),
  'JSON nested anyOf': jsonList(only(s.list(union)), () => nested(25, '{"a":', '1', ',"d":true}')),
  'JSON lazy': jsonList(only(s.list(chain)), () => nested(25, '{"a":', '{}', '}')),
  'JSON near-miss names': [
    JSON_TYPE,
    wide,
    (size) => `{${filled(size, (n) => `"shiping_address_${n}":1`, ',')}}`,
  ],
  'form rows': form(rows, (n) => `v[${n}][n]=${padded(n)}`),
  'form nested rows': form(listOf(tree), (n) => `v[${n}][v][0][n]=${padded(n)}`),
  'form marked rows': form(
    rows,
    (n) => `v[${n}][n]=${padded(n)}&_safe_input=/v:list/${n}:drawn/n:drawn${padded('')}`,
  ),
  'form chosen options': form(listOf(s.oneOf(['a', 'b'])), (n) => `v=${padded(n)}`),
  'form many keys': form(anything, (n) => `v[k${n}]=${padded('')}`),
  'form long key': [FORM, anything, (size) => `v[${'k'.repeat(size)}]=1`],
  'form huge indexes': form(rows, (n) => `v[${4e9 - n * 1000}][n]=${padded(n)}`),
  'form deep nesting': form(anything, (n) => `v[${n}]${'[1000]'.repeat(29)}=1`),
  'form near-miss names': form(wide, (n) => `shiping_address_${n}=${padded('')}`),
  'form stray percents': [FORM, anything, (size) => `v=${filled(size, () => '%%41')}`],
  'form separators': [
    FORM,
    only(s.list(s.integer(), { separator: ',' })),
    (size) => `v=${filled(size, String, ',')}`,
  ],
  'JSON many options': jsonList(
    only(
      s.list(s.anyOf([s.oneOf(Array.from({ length: 3000 }, (_, n) => `Zürich ${n}`)), s.text()])),
    ),
    (n) => `"Zu\u0308rich ${n % 6000}"`,
  ),
  'XML rows': xml(rows, (size) => filled(size, (n) => `<v><n>${n}</n></v>`)),
  'XML empty elements': xml(anything, (size) => filled(size, () => '<v/>')),
  'XML many names': xml(anything, (size) => `<v>${filled(size, (n) => `<k${n}/>`)}</v>`),
  'XML many attributes': xml(anything, (size) => `<v ${filled(size, (n) => `k${n}="1"`, ' ')}/>`),
  'XML long name': xml(anything, (size) => `<v><${'k'.repeat(size)}/></v>`),
  'XML space in a tag': xml(
    anything,
    (size) => `<v a="1"${' '.repeat(size)}b="2"${' '.repeat(size / 10)}/>`,
  ),
  'XML one name in many namespaces': xml(
    { ...only(s.list(s.text())), unknown: 'ignore' },
    (size) => `<v/>${filled(size, (n) => `<v xmlns="u${n}"/>`)}`,
  ),
  'XML many declared namespaces': xml(anything, (size) => {
    const declarations = filled(size / 2, (n) => `xmlns:p${n}="u${n}"`, ' ');
    return `<v ${declarations}>${filled(size / 2, (n) => `<p${n}:k p${n}:k=""/>`)}</v>`;
  }),
  'XML namespaces far out': xml(anything, (size) => {
    const inner = filled(size, (n) => `<p:k${n % 50} xmlns:q="u"/>`);
    return `<v xmlns:p="u">${nested(28, '<v xmlns:q="w">', inner, '</v>')}</v>`;
  }),
  'XML long namespaces': xml(anything, (size) => {
    const [a, b] = [1, 2].map((end) => 'u'.repeat(size / 4) + end);
    return `<p:v xmlns:p="${a}" xmlns="${b}">${filled(size / 2, () => '<p:v><p:k/><k/></p:v>')}</p:v>`;
  }),
  'XML stated namespaces': xml(
    only(
      s.list(
        s.variant('xsi:type', {
          '{u}T': s.object({
            required: { '#namespace': s.text(), n: s.text().xml({ name: 'k', namespace: 'u' }) },
            ignore: ['{w}k'],
          }),
        }),
      ),
    ),
    (size) =>
      filled(size, (n) => `<v xmlns:p${n}="u" xsi:type="p${n}:T"><p${n}:k/><k xmlns="w"/></v>`),
  ),
  'XML ignored mixed text': xml(
    { optional: {}, ignore: ['v'] },
    (size) => `<v>${filled(size, () => 'a<b/>')}</v>`,
  ),
  'XML nested anyOf': xml(only(textOrNested), (size) =>
    nested(
      30,
      '<v>',
      filled(size, (n) => `<k${n}/>`),
      '</v>',
    ),
  ),
  'XML deep nesting': xml(anything, (size) => filled(size, () => nested(15, '<v>', '', '</v>'))),
  'XML references and comments': xml(
    anything,
    (size) => `<v>${filled(size, () => '&#65;<!--c--><?p?><![CDATA[x]]>')}</v>`,
  ),
  'multipart parts': multipart(rows, (size) =>
    filled(size, (n) => part(`name="v[${n}][n]"`, String(n).padEnd(60))),
  ),
  'multipart near boundaries': multipart(only(s.file()), (size) =>
    part(
      'name="v"; filename="f"',
      filled(size, () => '\r\n--'),
    ),
  ),
  'multipart boundary of dashes': withBoundary(`${'-'.repeat(199)}x`, (size) => '-'.repeat(size)),
  'multipart boundary that repeats': withBoundary(`${'--a'.repeat(66)}b`, (size) =>
    filled(size, () => '--a'),
  ),
  'multipart boundary of one letter': withBoundary('a'.repeat(200), (size) =>
    filled(size, () => `\r\n--${'a'.repeat(199)}`),
  ),
  'multipart long headers': multipart(anything, (size) =>
    filled(size, () => part(`name="v"${filled(9000, (n) => `; p${n}=1`)}`)),
  ),
  'near-miss email': jsonText(s.email(), (size) => `${filled(size, () => 'a.')}@`),
  'near-miss url': jsonText(s.url(), (size) => `http://${filled(size / 2, () => 'é.')} `),
  'long url': jsonText(s.url(), (size) => `http://a.example/${filled(size, () => 'a/../')}`),
  'near-miss uuid': jsonText(s.uuid(), (size) => 'a'.repeat(size)),
  'near-miss ip': jsonText(s.ip(), (size) => filled(size, () => '1:')),
  'near-miss duration': jsonText(
    s.duration(),
    (size) => `P${'1'.repeat(size / 2)}YT${'1'.repeat(size / 2)}`,
  ),
  'near-miss date': jsonText(s.date({ format: 'D.M.YYYY' }), (size) => '1'.repeat(size)),
  'near-miss dateTime': jsonText(
    s.dateTime({ zone: 'UTC' }),
    (size) => `2026-01-01T00:00:00.${'1'.repeat(size)}x`,
  ),
  'near-miss bigInteger': jsonText(s.bigInteger(), (size) => `${'9'.repeat(size)}x`),
  'long bigInteger': jsonText(s.bigInteger(), (size) => '9'.repeat(size)),
  'many bigIntegers': jsonList(only(s.list(s.bigInteger())), () => `"${'9'.repeat(1000)}"`),
  'near-miss number': jsonText(s.number().coerce(), (size) => `${'0'.repeat(size)}x`),
  'long decimal': jsonText(s.decimal(), (size) => `${'0'.repeat(size)}.5`),
};

/** Valid shapes with many values, for the cost of recording them. */
export const RECORDED = [
  'JSON rows',
  'JSON many keys',
  'JSON deep nesting',
  'JSON empty rows',
  'JSON rows of defaults',
  'JSON rows with few members',
  'JSON rows of secret lists',
  'JSON rows of dates',
  'JSON small numbers',
  'JSON second alternatives',
  'JSON nested anyOf',
  'JSON nested unique lists',
  'JSON lazy',
  'JSON days',
  'form rows',
  'XML rows',
];
