import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect } from 'chai';
import { FORM, JSON_TYPE, MULTIPART, XML, latin1, parts, times } from '../support/requests.ts';

const ZOE = { name: 'Zoë', age: 30 };
const JSON_BODY = JSON.stringify(ZOE);
const TOO_BIG = JSON.stringify({ name: 'x'.repeat(2000) });

const post = (type, body, headers) => ['POST /users', { type, body, headers }];
const encoded = (encoding, body) => post(JSON_TYPE, body, { 'content-encoding': encoding });
const upload = (content) => [
  'POST /files',
  {
    type: MULTIPART,
    body: parts(['name="title"', 'é'], ['name="file"; filename="表.txt"', content]),
  },
];
const signed = (type, body, signedText = body) => [
  'POST /hooks',
  { type, body, headers: { 'x-hex': Buffer.from(signedText).toString('hex') } },
];
const note = (body, headers) => ['POST /notes', { type: MULTIPART, body, headers }];
export const asBytes = (text) => Buffer.from(text).toString('latin1');
const found = (changes) => ({ id: '7', tags: [], key: null, sid: null, ...changes });

/** By what it shows: a request, and the result or else the status, error code and issue codes. */
export const table = {
  JSON: [post(JSON_TYPE, JSON_BODY), ZOE],
  'a form': [post(FORM, 'name=Zo%C3%AB&age=30'), ZOE],
  XML: [post(XML, '<u age="30"><name>Zoë</name></u>'), ZOE],
  'a legacy charset': [post(`${JSON_TYPE}; charset=iso-8859-1`, latin1(JSON_BODY)), ZOE],
  'one byte a chunk': [
    post(
      JSON_TYPE,
      [...Buffer.from(JSON_BODY)].map((byte) => Buffer.of(byte)),
    ),
    ZOE,
  ],
  gzip: [encoded('gzip', gzipSync(JSON_BODY)), ZOE],
  deflate: [encoded('deflate', deflateSync(JSON_BODY)), ZOE],
  'deflate without its wrapper': [encoded('deflate', deflateRawSync(JSON_BODY)), ZOE],
  brotli: [encoded('BR', brotliCompressSync(JSON_BODY)), ZOE],
  'an upload': [upload('hi'), { title: 'é', name: '表.txt', text: 'hi' }],
  'a path and a query': [
    ['GET /users/a%20%C3%A9?tags=x&tags[]=y'],
    found({ id: 'a é', tags: ['x', 'y'] }),
  ],
  'a path that is decoded once': [['GET /users/%2541'], found({ id: '%41' })],
  'a header and a cookie': [
    ['GET /users/7', { headers: { 'X-API-Key': 'k', cookie: 'a=1; sid=s%21' } }],
    found({ key: 'k', sid: 's!' }),
  ],
  'raw UTF-8 in a header and a cookie': [
    ['GET /users/7', { headers: { 'x-api-key': asBytes('表'), cookie: asBytes('sid=Zoë%21') } }],
    found({ key: '表', sid: 'Zoë!' }),
  ],
  'Latin-1 in a header': [
    ['GET /users/7', { headers: { 'x-api-key': 'Zoë' } }],
    found({ key: 'Zoë' }),
  ],
  'a list of one coding': [encoded(', identity, gzip,', gzipSync(JSON_BODY)), ZOE],
  'multipart text without a file field': [
    note(parts(['name="a"', 'x'.repeat(999)])),
    { a: 'x'.repeat(999) },
  ],
  'a signed body': [signed(JSON_TYPE, '{ "n": 1 }\n'), { n: 1 }],

  'several faults': [
    post(JSON_TYPE, '{"age":"30","x":1}'),
    '422 multiple required type unexpected',
  ],
  'no body': [post(undefined, ''), '422 missing required'],
  'an empty JSON body': [post(JSON_TYPE, ''), '422 missing required'],
  'an unknown query key': [['GET /users/7?tag=x'], '422 unexpected unexpected'],
  'a malformed query': [['GET /users/7?tags=%E9'], '400 parse bad_bytes'],
  'malformed JSON': [post(JSON_TYPE, '{"name":'), '400 parse syntax'],
  'a repeated key': [post(JSON_TYPE, '{"name":"a","name":"b"}'), '400 parse repeated_key'],
  'an array': [post(JSON_TYPE, '[]'), '400 format shape'],
  'cut gzip': [encoded('gzip', gzipSync(JSON_BODY).subarray(0, -4)), '400 parse bad_compression'],
  'bytes after deflate': [
    encoded('deflate', Buffer.concat([deflateSync(JSON_BODY), Buffer.from('x')])),
    '400 parse bad_compression',
  ],
  'a wrong signature, before parsing': [signed(JSON_TYPE, '{', '{}'), '401 unverified unverified'],
  'a declared length past the limit': [post(JSON_TYPE, TOO_BIG), '413 limit limit'],
  'a stream past the limit': [
    post(
      JSON_TYPE,
      times(200, () => ' '.repeat(10_000)),
    ),
    '413 limit limit',
  ],
  'a gzip bomb': [encoded('gzip', gzipSync(' '.repeat(500_000))), '413 limit limit'],
  'a brotli bomb': [encoded('br', brotliCompressSync(TOO_BIG)), '413 limit limit'],
  'an upload past the limit': [upload('x'.repeat(5000)), '413 limit limit'],
  'a large file that no field would take': [
    note(parts(['name="f"; filename="f"', 'x'.repeat(9000)])),
    '413 limit limit',
  ],
  'a compressed one': [
    note(brotliCompressSync('-'.repeat(9000)), { 'content-encoding': 'br' }),
    '413 limit limit',
  ],
  'two codings': [encoded('gzip, gzip', gzipSync(gzipSync(JSON_BODY))), '415 unsupported encoding'],
  'two types': [post(`${JSON_TYPE}; a=b, text/plain`, JSON_BODY), '415 unsupported media_type'],
  'an unknown type': [post('text/plain', JSON_BODY), '415 unsupported media_type'],
  'a malformed type': [post('json', JSON_BODY), '415 unsupported media_type'],
  'no type': [post(undefined, JSON_BODY), '415 unsupported media_type'],
  'a type that the endpoint left out': [signed(FORM, 'n=1'), '415 unsupported media_type'],
  'an unknown charset': [post(`${FORM}; charset=x`, 'name=a'), '415 unsupported charset'],
  'an unknown encoding': [encoded('compress', JSON_BODY), '415 unsupported encoding'],
};

export function answerIn({ status, headers, body }) {
  if (status === 200) return body;
  expect(headers['content-type']).to.equal('application/problem+json');
  return [status, body.code, ...body.errors.map(({ code }) => code)].join(' ');
}
