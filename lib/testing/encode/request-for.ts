import { placesOf } from '../../binding/placement.js';
import type { Plan } from '../../binding/plan.js';
import { readsQuery, tokensOf, type Route } from '../../binding/route.js';
import { isBodySource } from '../../description/places.js';
import { headerMapOf, type HttpRequest } from '../../http/request.js';
import { findParser } from '../../parsers/choose.js';
import { isBuiltIn, type Parser } from '../../parsers/parser.js';
import { isPlainObject, type PlainObject } from '../../support/plain.js';
import { encodeFor } from './encode.js';
import { FORMATS, type Format } from './spelling.js';

const MEDIA_TYPES: Readonly<Record<Format, string>> = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  xml: 'application/xml',
  multipart: 'multipart/form-data',
};

export const CLIENT_IP = '192.0.2.1';

export function takesBody(plan: Plan): boolean {
  return plan.shape.members.some((member) =>
    placesOf(plan, member, plan.route?.method).some(({ source }) => isBodySource(source)),
  );
}

/** Of the formats that we can write, those that the endpoint reads. A query is a form. */
export function formatsOf(plan: Plan, parsers: readonly Parser[], takesFile: boolean): Format[] {
  if (!takesBody(plan)) return ['form'];
  // `encode` writes a file that is the whole body under this name.
  if (takesFile) return ['multipart'];
  return FORMATS.filter((format) => {
    const parser = findParser(MEDIA_TYPES[format], parsers);
    return parser !== undefined && isBuiltIn(parser);
  });
}

function textsIn(source: unknown): [string, string][] {
  const entries = isPlainObject(source) ? Object.entries(source) : [];
  return entries.map(([name, value]) => [name, String(value)]);
}

/** The request that sends the data to the endpoint's route. */
export function requestFor(
  plan: Plan,
  route: Route,
  data: PlainObject,
  format: Format,
  root: string | undefined,
): HttpRequest {
  const { body, contentType, sources } = encodeFor(plan, data, format, root);
  const hasBody = takesBody(plan) && !(readsQuery(route.method) && route.method !== 'DELETE');
  const whole = typeof body === 'string' ? new TextEncoder().encode(body) : body;
  const bytes = hasBody ? whole : new Uint8Array();
  const cookie = textsIn(sources?.cookie)
    .map(([name, value]) => `${name}=${encodeURIComponent(value)}`)
    .join('; ');
  const query =
    typeof sources?.query === 'string' && sources.query !== '' ? `?${sources.query}` : '';
  return {
    method: route.method,
    url: pathFor(plan, route, new Map(textsIn(sources?.path))) + query,
    headers: {
      ...(hasBody && { 'content-type': contentType, 'content-length': String(bytes.length) }),
      ...(cookie && { cookie }),
      ...Object.fromEntries(
        textsIn(sources?.header).map(([name, text]) => [name.toLowerCase(), text]),
      ),
    },
    header(name) {
      return headerMapOf(this)[name];
    },
    mayHaveBody: true,
    ip: CLIENT_IP,
    alreadyRead: () => false,
    parsedBody: () => undefined,
    readBody: (limit) => (bytes.length > limit ? undefined : bytes),
  };
}

function pathFor({ shape }: Plan, route: Route, values: ReadonlyMap<string, string>): string {
  // The text of each open group, which is undefined once it lacks a parameter.
  const groups: (string | undefined)[] = [''];
  const add = (text: string | undefined): void => {
    const start = groups.pop();
    groups.push(start === undefined || text === undefined ? undefined : start + text);
  };
  for (const token of tokensOf(route.path)) {
    if (token.kind === 'text') add(token.text);
    else if (token.kind === 'open') groups.push('');
    else if (token.kind === 'close') add(groups.pop() ?? '');
    else {
      const member = shape.members.find(({ name }) => name === token.name);
      const isFiller = member === undefined && !token.optional;
      const value = values.get(token.name ?? '') ?? (isFiller ? '1' : undefined);
      let text = value === undefined ? undefined : encodeURIComponent(value);
      if (token.catchesAll) text = text?.replaceAll('%2F', '/');
      if (member?.field.shape.kind === 'list') text = text?.replaceAll('%2C', ',');
      add(text ?? (token.optional ? '' : undefined));
    }
  }
  return groups[0] ?? '';
}
