// Every field type, modifier and source beside Zod's equivalent, in a request with ten of it.
import assert from 'node:assert/strict';
import { parseCookie } from 'cookie';
import querystring from 'fast-querystring';
import * as s from 'safe-input';
import { z } from 'zod';
import { MODIFIERS, TYPES } from './field-rows.mjs';
import { figure, printTable, race, raceAsync } from './measure.mjs';

const MOST = 1.25;
const QUICKLY = { rounds: 21, roundMs: 8, warmUpMs: 150 };
const NAMES = [
  'id',
  'title',
  'owner',
  'status',
  'kind',
  'region',
  'label',
  'score',
  'note',
  'group',
];
const JSON_BODY = { contentType: 'application/json' };
const FORM_BODY = { contentType: 'application/x-www-form-urlencoded' };

const tenOf = (value) => Object.fromEntries(NAMES.map((name) => [name, value]));
const bytesOf = (data) => Buffer.from(JSON.stringify(data));

function inJson([field, schema, value]) {
  const [spec, zod] = [{ optional: tenOf(field) }, z.strictObject(tenOf(schema))];
  const body = bytesOf(tenOf(value));
  return {
    ours: () => new s.RawInput(body, JSON_BODY).parse().validate(spec),
    zod: () => zod.parse(JSON.parse(body.toString())),
  };
}

const TEXTS = tenOf('42');
const PAIRS = String(new URLSearchParams(TEXTS));
const COOKIES = PAIRS.replaceAll('&', '; ');
const FORM = Buffer.from(PAIRS);
const zCounts = z.object(tenOf(z.coerce.number().int()));

function from(source, sources, theirs, schema = zCounts) {
  const spec = { required: tenOf(s.integer().from(source)) };
  return {
    ours: () => new s.RawInput('').parse().with(sources).validate(spec),
    zod: () => schema.parse(theirs()),
  };
}

/** A source that is one value. */
function whole(source, [field, schema, value], parse = () => value) {
  const spec = { required: { it: field.from(source) } };
  const [body, sources] = source === 'document' ? [bytesOf(value), {}] : ['', { [source]: value }];
  return {
    ours: () => new s.RawInput(body, JSON_BODY).parse().with(sources).validate(spec),
    zod: () => ({ it: schema.parse(parse(body)) }),
  };
}

function sourceRows() {
  const counts = { required: tenOf(s.integer()) };
  const ten = [s.object(counts), z.object(tenOf(z.int())), tenOf(42)];
  return {
    'a form body': {
      ours: () => new s.RawInput(FORM, FORM_BODY).parse().validate(counts),
      zod: () => zCounts.parse(querystring.parse(FORM.toString())),
    },
    query: from('query', { query: PAIRS }, () => querystring.parse(PAIRS)),
    path: from('path', { path: TEXTS }, () => TEXTS),
    header: from('header', { header: TEXTS }, () => TEXTS),
    cookie: from('cookie', { cookie: COOKIES }, () => parseCookie(COOKIES)),
    env: from('env', { env: TEXTS }, () => TEXTS),
    context: from('context', { context: ten[2] }, () => ten[2], ten[1]),
    user: whole('user', ten),
    ip: whole('ip', TYPES['ip, version 4']),
    document: whole('document', ten, (body) => JSON.parse(body.toString())),
  };
}

function fileRow() {
  const files = tenOf(new File(['x'], 'a.png', { type: 'image/png' }));
  const spec = { required: tenOf(s.file({ maxBytes: 9, types: ['image/png'] })) };
  const zod = z.strictObject(tenOf(z.file().max(9).mime('image/png')));
  const parsed = s.ParsedInput.from(files);
  return { ours: () => parsed.validate(spec), zod: () => zod.parse(files) };
}

function lookupRow() {
  const find = async (id) => ({ id });
  const spec = { required: tenOf(s.integer().lookup(find)) };
  const zod = z.strictObject(tenOf(z.int().transform(find)));
  const body = bytesOf(tenOf(7));
  return {
    ours: () => new s.RawInput(body, JSON_BODY).parse().validateAsync(spec),
    zod: () => zod.parseAsync(JSON.parse(body.toString())),
  };
}

const sentValues = (result) =>
  Object.entries(s.unseal(result)).filter(([, value]) => value !== null);

export async function benchFields(isChosen) {
  const inBodies = Object.entries({ ...TYPES, ...MODIFIERS }).map(([name, row]) => [
    name,
    inJson(row),
  ]);
  const all = [
    ...inBodies,
    ['file', fileRow()],
    ['.lookup()', lookupRow()],
    ...Object.entries(sourceRows()),
  ];
  const rows = [];
  for (const [name, runners] of all.filter(([name]) => isChosen(name))) {
    assert.deepEqual(sentValues(await runners.ours()), sentValues(await runners.zod()), name);
    const { ours, zod } = await (name === '.lookup()' ? raceAsync : race)(runners, QUICKLY);
    rows.push([
      name,
      figure(ours.time),
      figure(zod.time),
      zod.ratio.toFixed(2),
      zod.ratio > MOST ? 'ABOVE' : '',
    ]);
  }
  if (rows.length === 0) return;
  console.log(`\nFields, modifiers and sources, in µs for ten. Target: at most ${MOST} × Zod`);
  printTable([['', 'ours', 'Zod', 'ours / Zod', ''], ...rows]);
}
