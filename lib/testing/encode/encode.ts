import { isUnplaced, placesOf } from '../../binding/placement.js';
import { planOf, type Plan } from '../../binding/plan.js';
import { readsQuery } from '../../binding/route.js';
import { describing, type Description, type Member } from '../../description/description.js';
import { objectShape } from '../../description/object-shape.js';
import { isBodySource, isServerSource } from '../../description/places.js';
import { assertOption } from '../../errors/options.js';
import { abilitiesOf } from '../../parsers/parser.js';
import { adopt } from '../../parsers/tree.js';
import type { Sources } from '../../pipeline/sources.js';
import type { Spec } from '../../pipeline/spec.js';
import { isFile } from '../../support/built-ins.js';
import { isList, isPlainObject, put, type PlainObject } from '../../support/plain.js';
import { bytesOf } from './files.js';
import { inLocalSpelling } from './localize.js';
import { FORMATS, Unspellable, textOf, type Format } from './spelling.js';
import { writeForm, writeMultipart } from './write-form.js';
import { writeXml } from './write-xml.js';

/** A request as a client would send it. */
export interface Encoded<Body = string | Uint8Array> {
  /** Text, or bytes for multipart. */
  readonly body: Body;
  /** The Content-Type header. */
  readonly contentType: string;
  /** For `parsed.with()`. Present only if the spec takes fields from outside the body. */
  readonly sources?: Sources;
}

const DEEPEST = 1000;

/**
 * Writes data, keyed by field name, as a client would send it. It need not be valid.
 * Throws a SpecError for what the format cannot spell, such as null in a form.
 */
export function encode(
  spec: Spec,
  data: unknown,
  format: 'json' | 'form' | 'xml',
  options?: { readonly root?: string },
): Encoded<string>;
export function encode(
  spec: Spec,
  data: unknown,
  format: Format,
  options?: { readonly root?: string },
): Encoded;
export function encode(
  spec: Spec,
  data: unknown,
  format: Format,
  { root = rootOf(spec) }: { readonly root?: string } = {},
): Encoded {
  assertOption(FORMATS.includes(format), `encode() writes ${FORMATS.join(', ')}`);
  return encodeFor(planOf(spec), adopt(data, DEEPEST), format, root);
}

/** A name that the spec's XML parser takes for the root element. */
export function rootOf({ parsers = [] }: Pick<Spec, 'parsers'>): string | undefined {
  return parsers.flatMap((parser) => abilitiesOf(parser).roots ?? [])[0];
}

export function encodeFor(plan: Plan, data: unknown, format: Format, root = 'input'): Encoded {
  assertOption(isPlainObject(data), 'encode() takes an object keyed by field name');
  const { body, field, sources } = distribute(plan, data, format);
  const written =
    isFile(body) && format === 'multipart'
      ? { body: bytesOf(body), contentType: body.type }
      : writeBody(body, field, format, root);
  return { ...written, ...(sources && { sources }) };
}

function writeBody(data: unknown, field: Description, format: Format, root: string): Encoded {
  switch (format) {
    case 'json':
      return { body: JSON.stringify(data, jsonValue), contentType: 'application/json' };
    case 'form':
      return { body: writeForm(data), contentType: 'application/x-www-form-urlencoded' };
    case 'xml':
      return { body: writeXml(root, field, data), contentType: 'application/xml' };
    case 'multipart': {
      const { body, boundary } = writeMultipart(data);
      return { body, contentType: `multipart/form-data; boundary=${boundary}` };
    }
  }
}

function jsonValue(key: string, value: unknown): unknown {
  if (isFile(value)) throw new Unspellable('json', [key], 'a file');
  if (typeof value === 'number' && !Number.isFinite(value)) {
    throw new Unspellable('json', [key], String(value));
  }
  return typeof value === 'bigint' ? String(value) : value;
}

/** Puts each field in the first place from which a client can supply it. */
function distribute(
  plan: Plan,
  data: PlainObject,
  format: Format,
): { body: unknown; field: Description; sources: Sources | undefined } {
  const method = plan.route?.method;
  const body: PlainObject = {};
  const query: PlainObject = {};
  const texts = {
    path: new Map<string, string>(),
    header: new Map<string, string>(),
    cookie: new Map<string, string>(),
  };
  const inBody: Member[] = [];
  let whole: { body: unknown; field: Description } | undefined;
  for (const [key, given] of Object.entries(data)) {
    const member = plan.shape.members.find(({ name }) => name === key);
    const place =
      member && placesOf(plan, member, method).find(({ source }) => !isServerSource(source));
    const { source = readsQuery(method) ? 'query' : 'body', name = key } = place ?? {};
    const isTyped = format === 'json' && isBodySource(source);
    const value = isTyped ? given : inLocalSpelling(member?.field, given);
    if (member && source === 'document') whole = { body: value, field: member.field };
    else if (source === 'path' || source === 'header' || source === 'cookie') {
      texts[source].set(name, oneText(value, member, source));
    } else put(source === 'query' ? query : body, name, value);
    if (member && source === 'body') inBody.push({ ...member, name });
  }
  const field = describing(objectShape(inBody));
  const sources = {
    method,
    query: writeForm(query),
    path: Object.fromEntries(texts.path),
    header: Object.fromEntries(texts.header),
    cookie: Object.fromEntries(texts.cookie),
  };
  return {
    body,
    field,
    ...whole,
    sources: isUnplaced(plan) && !readsQuery(method) ? undefined : sources,
  };
}

function oneText(value: unknown, member: Member | undefined, source: string): string {
  const shape = member?.field.shape;
  const usual = source === 'cookie' ? undefined : ',';
  const separator = shape?.kind === 'list' ? (shape.separator ?? usual) : undefined;
  const values = isList(value) && (separator !== undefined || value.length === 1) ? value : [value];
  return values.map((item) => textOf(item, 'form', [member?.name ?? ''])).join(separator);
}
