import { planOf, type Plan } from '../binding/plan.js';
import { InputError, withStack } from '../errors/input-error.js';
import { assertKnownOptions } from '../errors/options.js';
import { refusals } from '../errors/request-faults.js';
import { Body } from '../parsers/body.js';
import { findParser, noParserFor, sizeLimitOf } from '../parsers/choose.js';
import { parseContentType, type ContentType } from '../parsers/content-type.js';
import { largestTextBody } from '../parsers/multipart/parser.js';
import type { Parser } from '../parsers/parser.js';
import type { Tree } from '../parsers/tree.js';
import { parsersOf } from '../pipeline/endpoint.js';
import type { RequestHead, SafeInput } from '../pipeline/input-spec.js';
import { parsedInput } from '../pipeline/parsed-input.js';
import { RawInput, parseBody } from '../pipeline/raw-input.js';
import { SOURCE_NAMES, type Sources } from '../pipeline/sources.js';
import type { Spec } from '../pipeline/spec.js';
import { runtime } from '../support/runtime.js';
import { decompressed, decompressedIfNeeded } from './decompress.js';
import { queryOf } from './paths.js';

/** A request from any server. */
export interface HttpRequest extends RequestHead {
  readonly ip: string | undefined;
  /** Whether something else read the body first, and so may have decompressed it. */
  readonly secondHand: () => boolean;
  /** Gives the bytes, or undefined as soon as there are more than `limit` of them. */
  readonly readBody: (limit: number) => Promise<Uint8Array | undefined>;
}

/** Sources to add to the request's own or to replace them, and the services for lookups. */
export interface ReadOptions extends Sources {
  readonly services?: unknown;
}

/** Reads, decompresses, verifies and parses a body under the spec's limits. */
export async function receiveBody(
  request: HttpRequest,
  spec: Spec,
  parsers: readonly Parser[],
  plan: Plan,
): Promise<Tree> {
  const { method, url, headers } = request;
  const { limits } = plan;
  const { 'content-type': contentType, 'content-encoding': encoding } = headers;
  const type = parseContentType(contentType ?? '');
  const parser = findParser(type.mediaType, parsers);
  const { limit, size } = boundFor(parser, type, plan);
  const secondHand = request.secondHand();
  let bytes = await request.readBody(size);
  if (bytes !== undefined && bytes.length > 0 && encoding !== undefined) {
    bytes = await (secondHand
      ? decompressedIfNeeded(bytes, encoding, headers['content-length'], size)
      : decompressed(bytes, encoding, size));
  }
  if (bytes === undefined) {
    throw parser ? refusals.limit(limit, limits[limit]) : noParserFor(type.mediaType, parsers);
  }
  if (spec.verify) {
    const raw = new RawInput(bytes, { contentType, limits });
    const verdict: unknown = await spec.verify(raw, { method, url, headers });
    if (verdict !== true) throw refusals.unverified();
  }
  return parseBody(new Body(bytes, contentType, limits), parsers, parser);
}

/** How many bytes to take, and the limit to blame for more. */
function boundFor(
  parser: Parser | undefined,
  type: ContentType,
  { limits, takesFiles }: Plan,
): { limit: 'bytes' | 'multipartBytes'; size: number } {
  if (parser === undefined || sizeLimitOf(type.mediaType, parser) === 'bytes') {
    return { limit: 'bytes', size: limits.bytes };
  }
  const forText = takesFiles ? Infinity : largestTextBody(parser, type, limits);
  return forText < limits.multipartBytes
    ? { limit: 'bytes', size: forText }
    : { limit: 'multipartBytes', size: limits.multipartBytes };
}

export async function readRequest<S extends Spec>(
  request: HttpRequest,
  spec: S,
  options: ReadOptions,
): Promise<SafeInput<S>> {
  assertKnownOptions('readInput()', options, [...SOURCE_NAMES, 'services']);
  const { services, ...given } = options;
  const plan = planOf(spec);
  const body = await receiveBody(request, spec, parsersOf(spec), plan).catch((error: unknown) => {
    throw error instanceof InputError ? withStack(error) : error;
  });
  const { method, url, headers: header, ip } = request;
  const own = { method, query: queryOf(url), header, ip, env: runtime.process?.env };
  return parsedInput(body, plan.limits).with(own).with(given).validateAsync(spec, services);
}
