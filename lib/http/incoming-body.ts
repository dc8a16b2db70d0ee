import { headerKey } from '../binding/headers.js';
import { ignoredInBody } from '../binding/ignored-pairs.js';
import { namesSoughtIn } from '../binding/placement.js';
import { planOf, type Plan } from '../binding/plan.js';
import type { InputError } from '../errors/input-error.js';
import { bodyErrors, requestErrors } from '../errors/request-errors.js';
import { plainValue } from '../parsers/annotated.js';
import { Body } from '../parsers/body.js';
import { findParser, noParserFor, sizeLimitOf } from '../parsers/choose.js';
import { parseContentType, type ContentType } from '../parsers/content-type.js';
import { DEFAULT_LIMITS } from '../parsers/limits.js';
import { largestTextBody } from '../parsers/multipart/parser.js';
import type { Parser } from '../parsers/parser.js';
import { NOTHING, type Tree } from '../parsers/tree.js';
import type { Uploads } from '../pipeline/input-spec.js';
import { parsersOf } from '../pipeline/parsers-of.js';
import { RawInput, parseBody } from '../pipeline/raw-input.js';
import { uploadsOf } from '../pipeline/settings.js';
import type { Sources } from '../pipeline/sources.js';
import type { Spec } from '../pipeline/spec.js';
import { andThen, type Awaitable } from '../support/awaitable.js';
import { codingsIn, decompressed, decompressedIfNeeded } from './decompress.js';
import { treeOfParsedBody } from './parsed-body.js';
import { headerMapOf, type HttpRequest } from './request.js';
import { canStream, receiveUploads } from './uploads.js';

/** What a spec asks of a body. */
export interface BodyConfig {
  readonly spec: Spec;
  readonly parsers: readonly Parser[];
  readonly plan: Plan;
  readonly uploads: Uploads | undefined;
}

const configs = new WeakMap<Spec, BodyConfig>();

export function bodyConfigOf(spec: Spec): BodyConfig {
  let config = configs.get(spec);
  if (config === undefined) {
    config = { spec, plan: planOf(spec), parsers: parsersOf(spec), uploads: uploadsOf(spec) };
    configs.set(spec, config);
  }
  return config;
}

/** The bytes, decompressed and verified; undefined if there are too many; or their tree. */
export type Received = Uint8Array | undefined | Tree;

/** What `verify` is told beside the request. */
export interface MatchedRoute {
  /** It throws for a parameter that cannot be decoded. */
  readonly path: () => Sources['path'];
  readonly services: unknown;
}

/** Whether reading the body could only give NOTHING, as for most GETs. */
export function needsNoReading(request: HttpRequest, { spec, plan }: BodyConfig): boolean {
  if (request.mayHaveBody || spec.verify) return false;
  return request.header('content-type') === undefined && !refusalOfHead(request, plan);
}

export type BodyReader = Pick<IncomingBody, 'read' | 'parse'>;

export const NOTHING_TO_READ: BodyReader = { read: () => NOTHING, parse: () => NOTHING };

/** One request's body on its way in: `read()` it, and give the result to `parse()`. */
export class IncomingBody {
  private readonly contentType: string | undefined;
  private readonly encoding: string | undefined;
  private readonly type: ContentType;
  private readonly parser: Parser | undefined;
  private readonly bound: Bound;
  private readonly alreadyRead: boolean;

  constructor(
    private readonly request: HttpRequest,
    private readonly config: BodyConfig,
    private readonly route: MatchedRoute,
    /** Whether its caller is sure to be refused. Nothing is stored then, and no more than `bytes` is read. */
    private readonly willBeRefused = false,
  ) {
    this.contentType = request.header('content-type');
    this.encoding = request.header('content-encoding');
    this.type = parseContentType(this.contentType ?? '');
    this.parser = findParser(this.type.mediaType, config.parsers);
    this.bound = boundFor(this.parser, this.type, config.plan);
    // A compressed body is inflated in memory, so it does not get the larger limit that the disk allows.
    if (config.uploads && codingsIn(this.encoding ?? '').length > 0) {
      const size = Math.min(this.bound.size, DEFAULT_LIMITS.multipartBytes);
      if (size < this.bound.size) this.bound = { ...this.bound, size, shown: size };
    }
    const { bytes } = config.plan.limits;
    if (willBeRefused && bytes < this.bound.size) this.bound = { limit: 'bytes', size: bytes };
    this.alreadyRead = request.alreadyRead();
  }

  read(): Awaitable<Received> {
    const parsedBody = this.request.parsedBody();
    const refusal = refusalOfHead(this.request, this.config.plan);
    if (refusal) {
      // As with a body that is too large, the sender may finish, so that it gets to read the reply.
      return andThen(parsedBody ? undefined : this.request.readBody(0), () => {
        throw refusal;
      });
    }
    if (parsedBody) return this.adopted(parsedBody);
    const spooled = this.config.uploads && this.spooled(this.config.uploads);
    if (spooled) return spooled;
    const sent = this.request.readBody(this.bound.size);
    const isPlain = this.encoding === undefined && !this.config.spec.verify;
    return isPlain ? sent : this.unpacked(sent);
  }

  parse(bytes: Received): Tree {
    const { parser, bound, type } = this;
    const { parsers, plan } = this.config;
    if (bytes === undefined) {
      throw parser
        ? requestErrors.limit(bound.limit, bound.shown ?? plan.limits[bound.limit])
        : noParserFor(type.mediaType, parsers);
    }
    if (!ArrayBuffer.isView(bytes)) return bytes;
    if (bytes.length === 0 && type.mediaType === '') return NOTHING;
    return parseBody(
      new Body(bytes, this.contentType, plan.limits, ignoredInBody(plan)),
      parsers,
      parser,
    );
  }

  /** Undefined for a body that must be read into memory after all. */
  private spooled({ directory }: Uploads): Promise<Received> | undefined {
    const { request, parser, bound, config, contentType = '', encoding = '' } = this;
    if (parser === undefined || !canStream(parser) || codingsIn(encoding).length > 0) {
      return undefined;
    }
    const spool = request.spool?.(directory);
    return (
      spool &&
      receiveUploads(spool, parser, contentType, config.plan, this.willBeRefused ? 0 : bound.size)
    );
  }

  private async adopted(parsedBody: () => unknown): Promise<Received> {
    const { parser, bound, type, request, config } = this;
    if (parser === undefined || Number(request.header('content-length')) > bound.size) {
      return undefined;
    }
    return treeOfParsedBody(await parsedBody(), type.mediaType, parser, config.plan);
  }

  private async unpacked(sent: Awaitable<Uint8Array | undefined>): Promise<Uint8Array | undefined> {
    const { request, contentType, encoding } = this;
    const { method, url } = request;
    const { spec, plan } = this.config;
    let bytes = await sent;
    if (bytes !== undefined && bytes.length > 0 && encoding !== undefined) {
      bytes = await (this.alreadyRead
        ? decompressedIfNeeded(bytes, encoding, request.header('content-length'), this.bound.size)
        : decompressed(bytes, encoding, this.bound.size));
    }
    if (bytes === undefined || !spec.verify) return bytes;
    const { path, services } = this.route;
    const params = asText(path());
    const raw = new RawInput(bytes, { contentType, limits: plan.limits });
    const headers = headerMapOf(request);
    const verdict: unknown = await spec.verify(raw, { method, url, headers, params, services });
    if (verdict !== true) throw bodyErrors.unverified();
    return bytes;
  }
}

/** For headers which say that the bytes are not the content: they are a part of it, or still encoded. */
function refusalOfHead(request: HttpRequest, plan: Plan): InputError | undefined {
  const codings = request.header('transfer-encoding');
  if (codings !== undefined && codingsIn(codings).some((coding) => coding !== 'chunked')) {
    return bodyErrors.transferEncoding();
  }
  if (request.method !== 'PUT' || request.header('content-range') === undefined) return undefined;
  const isRead = namesSoughtIn(plan, 'header').some((name) => headerKey(name) === 'content-range');
  return isRead ? undefined : bodyErrors.partialPut();
}

/** Express gives a wildcard as a list of segments, and the engine as they were sent. */
function asText(parameters: Sources['path'] = {}): Record<string, string> {
  return Object.fromEntries(
    Object.entries(parameters)
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => [name, [plainValue(value)].flat().join('/')]),
  );
}

/** How many bytes to take, and the limit to name if there are more. */
interface Bound {
  readonly limit: 'bytes' | 'multipartBytes';
  readonly size: number;
  /** The figure to name, if it is not the limit's own. */
  readonly shown?: number;
}

function boundFor(
  parser: Parser | undefined,
  type: ContentType,
  { limits, takesFiles }: Plan,
): Bound {
  if (parser === undefined || sizeLimitOf(type.mediaType, parser) === 'bytes') {
    return { limit: 'bytes', size: limits.bytes };
  }
  const forText = takesFiles ? Infinity : largestTextBody(parser, type, limits);
  return forText < limits.multipartBytes
    ? { limit: 'bytes', size: forText }
    : { limit: 'multipartBytes', size: limits.multipartBytes };
}
